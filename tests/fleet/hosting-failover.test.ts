import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { hasServer } from '../support/servers.js';
import { startFleet, upTo } from './hosting-support.js';

const TARGET = ['web-sync', '--seed', '7'];

async function twoWorkers(seconds: number) {
  const site = await startFleet();
  const a = await site.worker('a');
  await site.fleet('add', ...TARGET, '--for', `${seconds}s`);
  await a.printed(/web-sync is running/);
  const b = await site.worker('b');
  await site.passes(250);
  const heardTicks = () => site.subjects.of('tick').map(({ tick }) => tick);
  return { ...site, a, b, heardTicks };
}

const expectNoRepeat = (ticks: number[]) => expect(new Set(ticks).size).toBe(ticks.length);

describe.skipIf(!hasServer('nats-server') || !hasServer('influxd'))('a hosted twin has each tick once', () => {
  test('when its worker is killed', async () => {
    const { a, b, expectWhole, heardTicks } = await twoWorkers(8);
    a.child.kill('SIGKILL');
    expect(Number((await b.printed(/resumed at ([\d.]+) s/))[1])).toBeGreaterThan(0.5);
    await expectWhole(TARGET, 8);
    expectNoRepeat(heardTicks());
  });

  test('when its worker freezes past its lease, wakes, and goes on working', async () => {
    const { a, b, fleet, subjects, expectWhole, heardTicks } = await twoWorkers(12);
    a.child.kill('SIGSTOP');
    await b.printed(/resumed at/);
    a.child.kill('SIGCONT');
    await a.printed(/web-sync is fenced off/);
    expect(subjects.of('status').map(({ state }) => state)).not.toContain('ended');
    expect((await fleet('move', 'web-sync')).json).toMatchObject({ worker: 'a' });
    await expectWhole(TARGET, 12);
    expectNoRepeat(heardTicks());
  });

  test('when it is moved, and then handed back on Ctrl-C', async () => {
    const { a, b, fleet, expectWhole, heardTicks } = await twoWorkers(10);
    expect((await fleet('move', 'web-sync', '--to', 'b')).json).toMatchObject({ worker: 'b', state: 'running' });
    b.child.kill('SIGINT');
    expect(await b.done).toMatchObject({ status: 0, stderr: expect.stringContaining('web-sync is handed over') });
    await a.printed(/resumed at/);
    await expectWhole(TARGET, 10);
    expect(heardTicks()).toEqual(upTo(5000));
  });

  test('when NATS is away for longer than the lease, and it stays where it is', async () => {
    const { a, b, nats, expectWhole, heardTicks } = await twoWorkers(12);
    await nats.kill();
    await sleep(3500);
    await nats.restart();
    await expectWhole(TARGET, 12);
    expect(a.output.stderr).toContain('web-sync has ended at 12 s');
    expect(a.output.stderr + b.output.stderr).not.toContain('resumed');
    expectNoRepeat(heardTicks());
  });

  test('when InfluxDB missed ticks from before the last checkpoint', async () => {
    const site = await startFleet();
    const a = await site.worker('a');
    await site.fleet('add', ...TARGET, '--for', '12s');
    await site.passes(250);
    a.child.kill('SIGINT');
    await a.done;
    // Each of these writes a checkpoint and runs on, but to another database.
    for (const name of ['b', 'c']) {
      const other = await site.worker(name, '--influx', `${site.influx.url}/other`);
      await other.printed(/resumed at/);
      await sleep(300);
      other.child.kill('SIGINT');
      await other.done;
    }
    await site.worker('d');
    await site.expectWhole(TARGET, 12);
  });
});
