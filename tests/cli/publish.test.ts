import { describe, expect, test } from 'vitest';
import { bundledTwins } from '../../src/twin/load/bundled.js';
import { PATIENTLY, range, subscribe } from '../publish/synthetic.js';
import { lineshaft, startLineshaft } from '../support/cli.js';
import { closing } from '../support/closing.js';
import { freePort, hasServer, startInflux, startMosquitto } from '../support/servers.js';

describe.skipIf(!hasServer('mosquitto') || !hasServer('influxd'))('with real servers', () => {
  test.each(bundledTwins())('every tick of %s reaches Mosquitto and InfluxDB', async (twin) => {
    const [broker, influx] = await Promise.all([closing(startMosquitto()), closing(startInflux())]);
    const { seen, numbers } = await subscribe(broker.url);
    const { status, json } = await lineshaft([
      'run',
      twin,
      '--for',
      '20s',
      '--mqtt',
      broker.url,
      '--influx',
      `${influx.url}/plant`,
      '--json',
    ]);
    expect(status).toBe(0);
    await expect.poll(() => seen.status.at(-1)?.state, PATIENTLY).toBe('ended');
    expect(numbers()).toEqual(range(1, 10_000));
    expect(seen.event.filter(({ kind }) => kind === 'part')).toHaveLength(json.kpis.parts);
    expect(json.kpis.parts).toBeGreaterThan(0);

    // Within a dashboard's default range, and not in the future.
    const recent = `twin = '${twin}' AND run = '${json.run}' AND time > now() - 5m AND time <= now()`;
    for (const { axis, command } of json.axes) {
      const [row] = await influx.query(
        `SELECT count(command), last(command) FROM axis WHERE axis = '${axis}' AND ${recent}`,
        'plant',
      );
      expect(row).toMatchObject({ count: 10_000, last: command });
    }
    const [parts] = await influx.query(`SELECT count(good) FROM event WHERE ${recent}`, 'plant');
    expect(parts.count).toBe(json.kpis.parts);
  });

  test('a refused password exits 1 and is not printed', async () => {
    const { port } = await closing(startMosquitto({ auth: { username: 'line', password: 'right-one' } }));
    const { status, stdout, stderr } = await lineshaft([
      'run',
      'cut-to-length',
      '--mqtt',
      `mqtt://line:wrong-one@127.0.0.1:${port}`,
      '--json',
    ]);
    expect(status).toBe(1);
    expect(stderr).toContain(`127.0.0.1:${port}`);
    expect(stdout + stderr).not.toContain('wrong-one');
  });
});

test.each(['mqtt', 'influx'])('a --%s server that is away exits 1', async (flag) => {
  const url = flag === 'mqtt' ? `mqtt://127.0.0.1:${await freePort()}` : `http://127.0.0.1:${await freePort()}/plant`;
  const { status, stderr } = await lineshaft(['run', 'cut-to-length', `--${flag}`, url]);
  expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringMatching(/^error: .*127.0.0.1.*\n$/) });
});

test('live publishes to a broker of its own until Ctrl-C', async () => {
  const live = startLineshaft(['live', 'cut-to-length', '--broker', '0', '--json']);
  const [url] = await live.printed(/mqtt:\/\/127.0.0.1:\d+/);
  const { seen, numbers } = await subscribe(url);
  await expect.poll(() => numbers().length, PATIENTLY).toBeGreaterThan(200);
  live.child.kill('SIGINT');
  const { status, json } = await live.done;
  expect(status).toBe(0);
  await expect.poll(numbers, PATIENTLY).toEqual(range(numbers()[0], json.ticks));
  expect(seen.description[0]).toMatchObject({ name: 'cut-to-length', paced: true });
});
