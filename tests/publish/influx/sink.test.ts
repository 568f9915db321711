import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { openInfluxSink } from '../../../src/publish/influx/sink.js';
import { InfluxWriter } from '../../../src/publish/influx/writer.js';
import { DeliveryError } from '../../../src/twin/sink.js';
import { closing } from '../../support/closing.js';
import { hasServer, type InfluxServer, startInflux } from '../../support/servers.js';
import { ACCOUNT, failureOf, feed, PATIENTLY, push, range, runInfo, START, tickAt, withAccount } from '../synthetic.js';

async function storedTicks(server: InfluxServer) {
  const rows = await server.query(`SELECT command FROM axis WHERE axis = 'axis1'`, 'plant');
  return rows.map(({ command }) => command);
}

describe.skipIf(!hasServer('influxd'))('the InfluxDB sink', () => {
  it('stores every tick, the line and both events of one tick', async () => {
    const server = await closing(startInflux());
    const sink = await openInfluxSink(`${server.url}/plant`, runInfo('saw'));
    await feed(sink, 1, 20_003);
    await sink.close();
    const tags = { twin: 'saw', run: 'run-1', time: START + 1554 };
    const at777 = (measurement: string) =>
      server.query(`SELECT * FROM ${measurement} WHERE time = ${tags.time}ms`, 'plant');

    expect(await storedTicks(server)).toEqual(range(1, 20_003));
    expect(await server.query(`SELECT count(actual) FROM axis`, 'plant')).toMatchObject([{ count: 40_006 }]);
    expect(await at777('axis')).toEqual(tickAt(777).axes.map((axis) => ({ ...axis, ...tags })));
    const lines = await server.query('SELECT tick FROM line', 'plant');
    expect(lines.map(({ tick }) => tick)).toEqual(
      range(1, 20_003).filter((tick) => tick === 1 || tick % 50 === 0 || tick % 777 === 0 || tick === 20_003),
    );
    expect(await at777('line')).toEqual([
      {
        ...tags,
        tick: 777,
        speed: 6,
        travel: 194.25,
        parts: 2,
        rejects: 1,
        faults: 0,
        line: 7,
        inputs: 0,
        outputs: 1,
        stale: 0,
      },
    ]);
    expect((await at777('event')).sort((a, b) => Number(a.slot) - Number(b.slot))).toMatchObject([
      { ...tags, kind: 'part', type: 'cut', slot: '0', sequence: 1, good: 1, reason: null, value: 36 },
      { ...tags, slot: '1', sequence: 2, good: 0, reason: 'short', error: -0.5, axis: 2, line: 14 },
    ]);
    const fields = await server.query('SHOW FIELD KEYS', 'plant');
    expect(fields.filter(({ fieldType }) => fieldType !== 'float').map(({ fieldKey }) => fieldKey)).toEqual([
      'message',
      'reason',
    ]);
  });

  it('keeps text as text, and extreme numbers exact', async () => {
    const server = await closing(startInflux());
    const name = 'Säge 1,a=b "x" c\\d';
    const database = 'my "plant"';
    const messages = ['a "quote", b=1', 'ends in \\', 'two\nlines 1', '\\\' \\" é', ''];
    const sink = await openInfluxSink(`${server.url}/${encodeURIComponent(database)}`, runInfo(name));
    const values = [1e21, 1e-7, -0.1, Number.NaN, Number.POSITIVE_INFINITY];
    const events = messages.map((message, index) => {
      return {
        tick: 1,
        time: 0.002,
        sequence: index + 1,
        kind: 'note' as const,
        type: 'a\nb\\',
        message,
        value: values[index],
      };
    });
    sink.write({ ...tickAt(1), masters: [], events });
    await sink.close();
    const rows = await server.query('SELECT * FROM event', database);
    rows.sort((a, b) => Number(a.sequence) - Number(b.sequence));
    expect(rows.map(({ message }) => message)).toEqual(messages);
    expect(rows.map(({ value }) => value)).toEqual([1e21, 1e-7, -0.1, null, null]);
    expect(rows[0]).toMatchObject({ twin: name, type: 'a b/' });
  });

  it('holds an unpaced clock while the server is slow, and halves batches that are too large', async () => {
    const server = await closing(startInflux({ config: ['max-body-size = 300000'] }));
    const sink = await openInfluxSink(`${server.url}/plant`, runInfo('saw'));
    server.pause();
    const feeding = feed(sink, 1, 17_000);
    expect(await Promise.race([feeding, sleep(800, 'held')])).toBe('held');
    server.resume();
    await feeding;
    await sink.close();
    expect(await storedTicks(server)).toEqual(range(1, 17_000));
  });

  it('sends unasked when paced, rides out a crash, and throws past the bound', async () => {
    const server = await closing(startInflux());
    const options = { queueTicks: 1000, outageMilliseconds: 100 };
    const sink = await openInfluxSink(`${server.url}/plant`, runInfo('saw', true), options);
    push(sink, 1, 10);
    await expect.poll(() => storedTicks(server), PATIENTLY).toEqual(range(1, 10));
    await server.kill();
    push(sink, 11, 500);
    await sleep(700);
    await server.restart();
    await expect.poll(() => storedTicks(server), PATIENTLY).toEqual(range(1, 500));
    await sleep(200);
    await server.kill();
    expect(() => push(sink, 501, 2000)).toThrow('the queue of 1000 ticks is full. 500 of 1501 ticks were delivered');
    await expect(sink.close()).rejects.toThrow(DeliveryError);
  });

  it.each([
    ['kill', /(nothing is listening|connection was lost|no answer).* 0 of \d+ ticks were delivered/],
    ['pause', /no answer in 2 s/],
  ] as const)('gives up after a %s, in a run and at the start', async (mishap, message) => {
    const server = await closing(startInflux());
    const options = { outageMilliseconds: 1000, timeoutMilliseconds: 2000 };
    const open = () => openInfluxSink(`${server.url}/plant`, runInfo('saw'), options);
    const sink = await open();
    await server[mishap]();
    await expect(feed(sink, 1, 100_000)).rejects.toThrow(message);
    await expect(sink.close()).rejects.toThrow(DeliveryError);
    await expect(open()).rejects.toThrow('No ticks were delivered');
  });

  it('reports a partial write', async () => {
    const server = await closing(startInflux());
    const other = await InfluxWriter.open(`${server.url}/plant`, { paced: false });
    other.write([`axis command="text" ${START}`]);
    await other.close();
    const sink = await openInfluxSink(`${server.url}/plant`, runInfo('saw'));
    await feed(sink, 1, 10);
    await expect(sink.close()).rejects.toThrow(/refused some points.*field type conflict.* 0 of 10 ticks/);
  });

  it('signs in over TLS, also as a user who may only write', async () => {
    const server = await closing(startInflux({ auth: ACCOUNT, tls: true }));
    const url = `${server.url}/plant`;
    const ca = server.certificates?.ca;
    const env = { LINESHAFT_INFLUX_USERNAME: 'writer', LINESHAFT_INFLUX_PASSWORD: 's3cr3t' };
    await server.query(`CREATE USER writer WITH PASSWORD 's3cr3t'`);
    for (const [address, options, message] of [
      [withAccount(url, 's3cr3t-wrong'), { ca }, /refused access \(HTTP 401/],
      [withAccount(url), {}, /certificate is not trusted/],
      [url, { ca, env }, /does not exist, and creating it failed/],
    ] as const) {
      const error = await failureOf(openInfluxSink(address, runInfo('saw'), options));
      expect(error).toBeInstanceOf(DeliveryError);
      expect(error.message).toMatch(message);
      expect(error.stack).not.toContain('s3cr3t');
    }
    const first = await openInfluxSink(withAccount(url), runInfo('saw'), { ca });
    await feed(first, 1, 100);
    await first.close();
    await server.query('GRANT WRITE ON plant TO writer');
    const second = await openInfluxSink(url, runInfo('saw'), { ca, env });
    await feed(second, 101, 200);
    await second.close();
    expect(await storedTicks(server)).toEqual(range(1, 200));
  });
});

it.skipIf(!hasServer('influxd'))('two runs with the same stamps both keep their ticks and events', async () => {
  const server = await closing(startInflux());
  for (const run of ['first', 'second']) {
    const sink = await openInfluxSink(`${server.url}/plant`, { ...runInfo('saw'), run });
    // Two axes a tick, and two events at tick 777.
    await feed(sink, 1, 800);
    await sink.close();
  }
  expect(await server.query('SELECT count(actual) FROM axis', 'plant')).toMatchObject([{ count: 2 * 2 * 800 }]);
  expect(await server.query('SELECT count(sequence) FROM event', 'plant')).toMatchObject([{ count: 2 * 2 }]);
});
