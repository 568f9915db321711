/** Users' text through the built command into real servers, and back out of them. */
import { connectAsync } from 'mqtt';
import { describe, expect, onTestFinished, test } from 'vitest';
import { expand, queriesOf } from '../dashboards/grafana.js';
import { lineshaft, scratch, startLineshaft } from '../support/cli.js';
import { closing } from '../support/closing.js';
import { listen, natsServer } from '../support/nats.js';
import { hasServer, startInflux, startMosquitto } from '../support/servers.js';
import { expectDone, expectRefused, files, PRINTED, TEXT, UNIT } from './support.js';

const ONE_LINE = TEXT.replace('\n', ' ');

async function overMqtt() {
  const { url } = await closing(startMosquitto());
  const client = await connectAsync(url);
  onTestFinished(() => client.endAsync(true));
  const heard: { subject: string; content: any }[] = [];
  client.on('message', (subject, data) => data.length > 0 && heard.push({ subject, content: JSON.parse(`${data}`) }));
  await client.subscribeAsync('#');
  return { url, heard };
}

async function overNats() {
  const { url } = await natsServer();
  return { url, ...(await listen(url)) };
}

for (const [flag, server, open, mark] of [
  ['--mqtt', 'mosquitto', overMqtt, '/'],
  ['--nats', 'nats-server', overNats, '.'],
] as const)
  describe.skipIf(!hasServer(server))(server, () => {
    test("text stays in the payload, and a command's id comes back as it was sent", async () => {
      const { url, heard } = await open();
      const of = (leaf) =>
        heard.filter(({ subject }) => subject === ['lineshaft', 'constructor', leaf].join(mark)).map((m) => m.content);
      startLineshaft(['live', 'twin.json', flag, url, '--allow-commands'], { cwd: scratch(files()) });
      await expect.poll(() => of('event').map(({ message }) => message), { timeout: 15_000 }).toContain(PRINTED);
      expect(of('description')[0]).toMatchObject({ description: TEXT, unit: UNIT });
      const send = (...args) => lineshaft(['send', 'constructor', flag, url, '--json', ...args]);
      for (const id of [TEXT, '__proto__'])
        expect((await send('--set', 'toString=7', '--id', id)).json).toMatchObject({ id, ok: true });
      for (const command of [{ set: { valueOf: 1 } }, { fault: TEXT }])
        expect.soft((await send(JSON.stringify(command))).json, JSON.stringify(command)).toMatchObject({ ok: false });
      expectRefused(await send('{"set":{"__proto__":1}}'), /__proto__: cannot be a name/);
      expect(heard.filter(({ subject }) => !/^lineshaft.constructor.\w+$/.test(subject))).toEqual([]);
    });

    test('the name of a twin that is sent to is one level, and no wildcard', async () => {
      const { url, heard } = await open();
      const cwd = scratch({ 'belt.csv': 'time,enc3\n0,0\n0.02,100\n' });
      expectDone(await lineshaft(['feed', 'belt.csv', flag, url, '--twin', TEXT], { cwd }));
      await expect.poll(() => heard.length).toBeGreaterThan(0);
      expect(heard[0].subject.split(mark).map(decodeURIComponent)).toEqual(['lineshaft', TEXT, 'samples']);
      const wildcard = encodeURIComponent(`a${mark}${mark === '/' ? '#' : '>'}`);
      expectRefused(await lineshaft(['feed', 'belt.csv', '--to', `${url}/${wildcard}`], { cwd }), /wildcard/);
    });

    test("a feed's topic may be written with escapes, in any alphabet", async () => {
      const { url, heard } = await open();
      const cwd = scratch({ 'belt.csv': 'time,enc3\n0,0\n0.02,100\n' });
      const topic = `lineshaft${mark}säge@"1",$=<`;
      expectDone(await lineshaft(['feed', 'belt.csv', '--to', `${url}/${encodeURIComponent(topic)}`], { cwd }));
      await expect.poll(() => heard[0]?.subject).toBe(topic);
    });
  });

test.skipIf(!hasServer('nats-server'))('no text reaches a key or a stream name in NATS', async () => {
  const { url } = await natsServer();
  const cwd = scratch(files());
  const fleet = (...args) => lineshaft(['fleet', ...args, '--nats', url, '--json'], { cwd });
  expectDone(await fleet('add', 'twin.json'));
  for (const name of [TEXT, '>', '__proto__']) expectRefused(await fleet('remove', name), /has no twin/);
  expectRefused(await fleet('move', '*'), /has no twin/);
  for (const name of [TEXT, '>'])
    expectRefused(await lineshaft(['replay', `${url}/${encodeURIComponent(name)}`]), /journal/);
  expect((await fleet('list')).json.twins).toMatchObject([{ twin: 'constructor' }]);
  expectDone(await lineshaft(['run', 'twin.json', '--nats', url], { cwd }));
  const { json } = await lineshaft(['replay', `${url}/constructor`, '--verify', '--json']);
  expect(json.messages).toMatchObject([{ message: PRINTED }]);
  await startLineshaft(['worker', '--nats', url, '--name', 'toString']).printed(/constructor is running/);
  expect((await fleet('list')).json.twins).toMatchObject([{ twin: 'constructor', worker: 'toString' }]);
});

describe.skipIf(!hasServer('influxd'))('InfluxDB', { timeout: 60_000 }, () => {
  test("a run's text is stored as text, and its dashboard's queries find the run", async () => {
    const influx = await closing(startInflux());
    const cwd = scratch(files());
    const database = `=a "b", 'c'; é+#*>$<`;
    const url = `${influx.url}/${encodeURIComponent(database)}`;
    const result = await lineshaft(['run', 'twin.json', '--influx', url, '--json'], { cwd });
    expectDone(result);
    expectDone(await lineshaft(['sweep', 'twin.json', '--vary', 'toString=5,6', '--influx', url], { cwd }));
    const ask = (query) => influx.query(query, database);
    expect(await ask('SHOW DATABASES')).toEqual([{ name: database }]);
    expect(await ask('SELECT message FROM event')).toContainEqual(expect.objectContaining({ message: PRINTED }));
    expect(await ask('SELECT count(actual) FROM axis GROUP BY twin')).toMatchObject([
      { twin: 'constructor', count: 1000 },
    ]);
    // The protocol cannot end a tag with a backslash.
    expect(await ask('SELECT * FROM axis_figures')).toMatchObject([
      { name: 'hasOwnProperty', unit: UNIT.replace('\\', '/') },
    ]);
    expect(await ask('SELECT x, parameter FROM sweep')).toMatchObject(
      [5, 6].map((x) => ({ x, parameter: 'toString' })),
    );

    const dashboard = (await lineshaft(['dashboard', 'twin.json'], { cwd })).json;
    const now = Date.now();
    const view = {
      from: now - 60_000,
      to: now + 60_000,
      interval: 1000,
      variables: { run: result.json.run, history: '' },
    };
    const found: string[] = [];
    for (const [title, queries] of queriesOf(dashboard))
      for (const query of queries) if ((await ask(expand(query, view))).length > 0) found.push(title);
    expect(found).toEqual(expect.arrayContaining(['variable: run', 'Position', 'Status: hasOwnProperty']));
    const labels = JSON.stringify(dashboard.panels).match(/"(title|alias|description)":"(\\.|[^"\\])*"/g);
    expect(labels?.filter((label) => label.includes('$run'))).toEqual([]);
    expectRefused(
      await lineshaft(['run', 'twin.json', '--influx', `${influx.url}/${encodeURIComponent(TEXT)}`], { cwd }),
      /database/,
    );
  });

  test("another system's measurement, field and tag can be read as a recording", async () => {
    const influx = await closing(startInflux());
    await influx.query('CREATE DATABASE plant');
    const name = `${ONE_LINE}z`;
    const key = name.replace(/[, =]/g, '\\$&');
    const measurement = name.slice(1).replace(/[, ]/g, '\\$&').replaceAll('=', '');
    const line = (tag, value, time) => `${measurement},${key}x=${tag} ${key.replaceAll('"', '')}=${value} ${time}`;
    const body = [line(key, 5, 1000), line(key, 9, 2000), line('other', 77, 2000)].join('\n');
    expect((await fetch(`${influx.url}/write?db=plant&precision=ms`, { method: 'POST', body })).status).toBe(204);
    const field = name.replaceAll('"', '');
    const pairs = [
      ['measurement', name.replaceAll('=', '')],
      ['field', field],
      [`${name}x`, name],
    ];
    const query = pairs.map((pair) => pair.map(encodeURIComponent).join('=')).join('&');
    const result = await lineshaft(['trace', `${influx.url}/plant?${query}`, '--json']);
    expectDone(result);
    expect(result.json.channels).toMatchObject([{ name: field, samples: 2, first: 5, last: 9 }]);
  });
});
