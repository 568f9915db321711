import { describe, expect, test } from 'vitest';
import { lineshaft, scratch, startLineshaft } from '../support/cli.js';
import { freePort, hasServer } from '../support/servers.js';
import { mover, startFleet, until } from './hosting-support.js';

describe.skipIf(!hasServer('nats-server') || !hasServer('influxd'))('fleet', () => {
  test('spreads twins over a worker that comes later, and ends one that is removed', async () => {
    const { fleet, list, worker } = await startFleet();
    for (const name of ['one', 'two', 'three']) await fleet('add', ...mover(name));
    const places = async () => (await list()).twins.map(({ worker, state }) => `${worker} ${state}`).sort();
    const a = await worker('a', '--twins', '2');
    await until(async () => expect(await places()).toEqual(['a running', 'a running', 'null waiting']));
    const { journal } = (await fleet('remove', 'TWO')).json;
    expect(journal).toMatch(/\/two-/);
    const b = await worker('b');
    await until(async () => expect(await places()).toEqual(['a running', 'b running']));
    const removed = (await fleet('remove', 'one')).json;
    await until(() => expect(a.output.stderr + b.output.stderr).toContain('one is removed'));
    expect((await lineshaft(['replay', removed.journal, '--verify'])).status).toBe(0);
    for (const { child } of [a, b]) child.kill('SIGKILL');
    await until(async () => expect(await list()).toMatchObject({ twins: [{ state: 'orphaned' }], workers: [] }));
  });

  test("reports a twin that cannot run, without the worker's address, and tries it elsewhere", async () => {
    const { fleet, worker, reaches } = await startFleet();
    await worker('broken', '--mqtt', `mqtt://127.0.0.1:${await freePort()}`);
    await fleet('add', ...mover('one'));
    const { reason } = await reaches({ state: 'failed' });
    expect(reason).toMatch(/^on broken: MQTT/);
    expect(reason).not.toContain('127.0.0.1');
    await worker('sound');
    await reaches({ state: 'running', worker: 'sound' });
  });

  test('carries a shadow on after a move', async () => {
    const { nats, fleet, worker, reaches, passes, subjects } = await startFleet();
    await fleet('add', ...mover('one'), '--feed', 'nats:plant.line1', '--map', 'enc1=enc2');
    await worker('a');
    await reaches({ state: 'starting', worker: 'a' });
    const cwd = scratch({ 'ramp.csv': 'time,enc2\n0,0\n100,100000\n' });
    startLineshaft(['feed', 'ramp.csv', '--time-unit', 's', '--to', `${nats.url}/plant.line1`], { cwd });
    await worker('b');
    await passes(250);
    const moved = (await fleet('move', 'one')).json;
    expect(moved.worker).toBe('b');
    await passes(moved.tick + 500);
    const { journal } = (await fleet('remove', 'one')).json;
    expect((await lineshaft(['replay', journal, '--verify'])).status).toBe(0);
    expect(subjects.of('feed').at(-1).messages).toBeGreaterThan(0);
  });

  test('refuses what cannot be done', async () => {
    const { fleet, list } = await startFleet();
    await fleet('add', 'web-sync');
    for (const [args, message] of [
      [['add', 'cut-to-length', 'web-sync'], 'has a twin called web-sync'],
      [['add', 'cut-to-length', '--feed', 'nats://127.0.0.1/x'], 'with no server'],
      [['add', 'cut-to-length', '--delay', '1s'], '--delay needs --feed'],
      [['remove', 'web-synk'], 'no twin web-synk'],
      [['move', 'web-sync'], 'no other worker has room'],
      [['move', 'web-sync', '--to', 'c'], 'there is no worker c'],
    ] as const)
      expect(await fleet(...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
    expect((await list()).twins).toMatchObject([{ twin: 'web-sync', state: 'waiting' }]);
  });
});
