import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { FileStore } from '../../src/journal/files/file-store.js';
import { altered } from '../journal/support.js';
import { lineshaft, scratch } from '../support/cli.js';
import { closing } from '../support/closing.js';
import { hasServer, startInflux } from '../support/servers.js';

const FIRST = '00000000000000.journal';

async function recorded(...args) {
  const cwd = scratch();
  const run = (...more) => lineshaft([...more, '--json'], { cwd });
  const { json } = await run('run', 'cut-to-length', '--for', '40s', '--journal', 'j', ...args);
  return { cwd, run, original: json, file: join(cwd, 'j', FIRST) };
}

test('a journal replays after the twin, its program and the recording are gone', async () => {
  const rows = Array.from({ length: 2001 }, (_, i) => `${i / 100},${480 * i + (i % 3)}`);
  const cwd = scratch({ 'mine/rough.csv': `time [s],enc3\n${rows.join('\n')}\n` });
  cpSync('twins/cut-to-length', join(cwd, 'mine'), { recursive: true });
  const run = await lineshaft(
    ['run', 'mine', '--trace', 'mine/rough.csv', '--journal', 'j', '--ticks', 'a.csv', '--json'],
    { cwd },
  );
  rmSync(join(cwd, 'mine'), { recursive: true });
  const again = await lineshaft(['replay', 'j', '--verify', '--ticks', 'b.csv', '--json'], { cwd });
  expect(again).toMatchObject({ status: 0, stderr: '' });
  expect(again.json).toMatchObject({ hash: run.json.hash, run: run.json.run, ticks: 10_000, verified: true });
  expect(run.json.kpis.parts).toBe(2);
  expect(readFileSync(join(cwd, 'b.csv')).equals(readFileSync(join(cwd, 'a.csv')))).toBe(true);
});

test('--at shows the state and the program line of that instant', async () => {
  const { cwd, run } = await recorded();
  const [at, short] = [await run('replay', 'j', '--at', '12.5s'), await run('run', 'cut-to-length', '--for', '12.5s')];
  expect(at.json).toMatchObject({ hash: short.json.hash, ticks: 6250, axes: short.json.axes });
  expect(at.json.at.masters[0].travel).toBeCloseTo(6 * 12.5, 6);
  expect(at.json.statement).toBe(
    readFileSync('twins/cut-to-length/saw.6k', 'utf8').split('\n')[at.json.line - 1].trim(),
  );
  expect((await lineshaft(['replay', 'j', '--at', '12.5s'], { cwd })).stdout).toMatch(
    new RegExp(`> +${at.json.line} `),
  );
});

test.each([
  ['0s', '', ['--set', 'length=42']],
  ['15s', 'events: [{ at: 15s, set: { length: 42 } }]', []],
])('a fork at %s is the scenario with that change, and leaves its parent alone', async (from, events, flags) => {
  const { cwd, run, file, original } = await recorded();
  const before = readFileSync(file);
  writeFileSync(join(cwd, 's.yaml'), `twin: cut-to-length\nduration: 40s\n${events}\n`);
  const expected = (await run('run', 's.yaml', ...flags)).json.hash;
  const fork = await run('replay', 'j', '--from', from, '--set', 'length=42', '--journal', 'fork');
  expect(fork.json).toMatchObject({ hash: expected, parent: { run: original.run } });
  expect(readFileSync(file).equals(before)).toBe(true);
  rmSync(join(cwd, 'j'), { recursive: true });
  expect((await run('replay', 'fork', '--verify')).json).toMatchObject({
    hash: expected,
    run: fork.json.run,
    verified: true,
  });
  expect((await run('replay', 'fork', '--at', '1s')).status).toBe(0);
});

test('events are listed, and filtered by word and time', async () => {
  const { run, original } = await recorded('--set', 'speed=9');
  const listed = async (...args) => (await run('replay', 'j', '--events', ...args)).json.events;
  const rejects = await listed('reject');
  expect(rejects.map(({ time }) => time)).toEqual(original.failures.map(({ time }) => time));
  expect(rejects.length).toBeGreaterThan(2);
  expect(await listed('too long', '--from', `${rejects[1].time}s`, '--to', `${rejects[2].time}s`)).toEqual(
    rejects.slice(1, 3),
  );
  expect(await listed('command')).toEqual([]);
});

test('--verify exits 1 and names the tick; without it that is a warning', async () => {
  const { cwd, run } = await recorded();
  const copy = await altered(new FileStore(join(cwd, 'j')), {
    span: (span, tick) => tick === 10_000 && span.checks[41]++,
  });
  const verified = await run('replay', copy.label, '--verify');
  expect(verified).toMatchObject({ status: 1, stderr: expect.stringMatching(/^error: .* at tick 5042 \(10.084 s\)/) });
  expect(await run('replay', copy.label)).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^warning: .*5042/),
  });
});

test('damage is named, and all before it opens', async () => {
  const { run, file } = await recorded();
  const bytes = readFileSync(file);
  // Each span of 10 s is a little over 10,000 bytes, so this is in the last.
  bytes[bytes.length - 5000] ^= 1;
  writeFileSync(file, bytes);
  const { status, stderr, json } = await run('replay', 'j');
  expect([status, json.ticks, json.verified]).toEqual([2, 15_000, false]);
  expect(stderr).toMatch(new RegExp(`^error: .*${FIRST}: at byte \\d+, record 5 fails its checksum.* up to 30 s`));
  expect(await run('replay', 'j', '--at', '30s')).toMatchObject({ status: 0, json: { hash: json.hash } });
  expect((await run('replay', 'j', '--at', '31s')).stderr).toMatch(/checksum/);
});

test('--keep bounds the folder, and the rest replays to the same end', async () => {
  const { cwd, run, original } = await recorded('--for', '1h', '--keep', '1MB');
  const bytes = readdirSync(join(cwd, 'j')).reduce((sum, name) => sum + readFileSync(join(cwd, 'j', name)).length, 0);
  expect(bytes).toBeLessThan(1e6);
  expect(await run('replay', 'j', '--verify')).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/begins at \d+ s/),
    json: { hash: original.hash, kpis: original.kpis },
  });
  expect((await run('replay', 'j', '--at', '5s')).stderr).toMatch(/was not kept/);
});

test('bad requests exit 2 with their cause', async () => {
  const { run } = await recorded();
  for (const [args, cause] of [
    [['replay', 'nowhere'], /nowhere: there is no journal here/],
    [['replay', join('j', FIRST)], /a journal is a folder/],
    [['replay', 'j', '--at', '41s'], /ends at 40 s/],
    [['replay', 'j', '--from', '1s', '--set', 'sped=3'], /no parameter sped.*speed/],
    [['replay', 'j', '--from', '1s', '--set', 'speed=3', '--journal', 'j'], /a journal here already/],
    [['run', 'cut-to-length', '--journal', 'j'], /a journal here already/],
    [['run', 'cut-to-length', '--journal', 'k', '--keep', 'lots'], /--keep needs an age/],
  ] as const)
    expect(await run(...args)).toMatchObject({ status: 2, stderr: expect.stringMatching(cause) });
});

describe.skipIf(!hasServer('influxd'))('with InfluxDB', () => {
  test('a rebuild doubles no point, and a paced playback is a run of its own that ends now', async () => {
    const influx = await closing(startInflux());
    const url = `${influx.url}/plant`;
    const { run, original } = await recorded('--for', '20s', '--influx', url);
    const points = async () => ({
      axis: await influx.query('SELECT count(command), sum(actual) FROM axis GROUP BY run', 'plant'),
      event: await influx.query('SELECT * FROM event', 'plant'),
    });
    const before = await points();
    expect(before.axis).toMatchObject([{ run: original.run, count: 20_000 }]);
    await run('replay', 'j', '--influx', url);
    expect(await points()).toEqual(before);
    await influx.query('DROP DATABASE plant');
    await run('replay', 'j', '--influx', url);
    expect(await points()).toEqual(before);

    const start = Date.now();
    const { json } = await run('replay', 'j', '--from', '10.002s', '--pace', '10', '--influx', url);
    const ofRun = `FROM axis WHERE run = '${json.run}' AND time <= now()`;
    expect(await influx.query(`SELECT count(command) ${ofRun}`, 'plant')).toMatchObject([{ count: 10_000 }]);
    expect((await influx.query(`SELECT last(command) ${ofRun}`, 'plant'))[0].time).toBeGreaterThanOrEqual(start + 1000);
  });
});
