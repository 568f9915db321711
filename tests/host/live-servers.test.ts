import { describe, expect, test } from 'vitest';
import { ask } from '../../src/commands/ask.js';
import { lineshaft, scratch } from '../support/cli.js';
import { closing } from '../support/closing.js';
import { hasServer, startInflux, startNats } from '../support/servers.js';
import { startLive, stopAfter, TWIN, unbrokenHash } from './live-support.js';

const setSpeed = (url, timeoutMilliseconds) =>
  ask(TWIN, { command: { set: { speed: 8 } } }, { over: 'mqtt', url, timeoutMilliseconds });

test('a command that was answered outlives kill -9', async () => {
  const cwd = scratch();
  const first = await startLive([TWIN, '--broker', '0', '--allow-commands'], cwd);
  const [url] = await first.printed(/mqtt:\S+(?=\n)/);
  expect(await setSpeed(url, 10_000)).toMatchObject({ ok: true });
  await stopAfter(first, 0, 'SIGKILL');
  const { json } = await stopAfter(await startLive([TWIN], cwd), 100, 'SIGINT');
  expect(json).toMatchObject({ journal: first.journal, parameters: { speed: 8 } });
});

test('without --allow-commands none is carried out', async () => {
  const running = await startLive([TWIN, '--broker', '0'], scratch());
  const [url] = await running.printed(/mqtt:\S+(?=\n)/);
  expect(await setSpeed(url, 500)).toBeUndefined();
  expect((await stopAfter(running, 0, 'SIGINT')).json.parameters.speed).toBe(6);
});

test('--allow-commands needs a server', async () => {
  const { status, stderr } = await lineshaft(['live', TWIN, '--allow-commands']);
  expect([status, stderr]).toEqual([2, expect.stringContaining('add --mqtt, --broker or --nats')]);
});

describe.skipIf(!hasServer('influxd'))('with InfluxDB', () => {
  test('it has every tick once, after both it and the twin were killed', async () => {
    const [cwd, influx] = [scratch(), await closing(startInflux())];
    const args = [TWIN, '--for', '4s', '--influx', `${influx.url}/plant`];
    const first = await startLive(args, cwd);
    await influx.kill();
    await first.printed(/warning: .*ticks wait in the journal/);
    await stopAfter(first, 500, 'SIGKILL');
    await influx.restart();
    const { status, json } = await (await startLive(args, cwd)).done;
    expect([status, json.journal]).toEqual([0, first.journal]);
    const [row] = await influx.query(`SELECT count(command) FROM axis WHERE axis = '${json.axes[0].axis}'`, 'plant');
    expect(row.count).toBe(2000);
  });
});

describe.skipIf(!hasServer('nats-server'))('with NATS', () => {
  test('its copy of the journal is whole, after both it and the twin were killed', async () => {
    const [cwd, nats] = [scratch(), await closing(startNats())];
    const args = [TWIN, '--for', '3s', '--nats', nats.url];
    const first = await startLive(args, cwd);
    await nats.kill();
    await stopAfter(first, 1200, 'SIGKILL');
    await nats.restart();
    const { status, json } = await (await startLive(args, cwd)).done;
    expect([status, json.journal]).toEqual([0, first.journal]);
    const copy = await lineshaft(['replay', json.natsJournal, '--verify', '--json']);
    expect(copy.json).toMatchObject({ verified: true, ticks: 1500, hash: await unbrokenHash(1500) });
  });
});
