import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { PATIENTLY, range, subscribe } from '../publish/synthetic.js';
import { lineshaft, scratch, startLineshaft } from '../support/cli.js';
import { closing } from '../support/closing.js';
import { hasServer, startInflux, startMosquitto } from '../support/servers.js';
import { runTwin } from '../support/twins.js';

describe('live through an outage', { timeout: 60_000 }, () => {
  it.skipIf(!hasServer('influxd'))('leaves each tick in InfluxDB once, after kill -9 of both', async () => {
    const server = await closing(startInflux());
    const cwd = scratch();
    const args = ['live', 'cut-to-length', '--for', '9s', '--journal', 'shift', '--influx', `${server.url}/live`];
    const first = startLineshaft(args, { cwd });
    await first.printed(/is running/);
    await sleep(3000);
    await server.kill();
    await first.printed(/until it is back/);
    await sleep(1200);
    first.child.kill('SIGKILL');
    await first.done;

    await server.restart();
    const second = await lineshaft(args, { cwd });
    expect(second.stderr).toMatch(/resuming/);
    expect(second.status).toBe(0);
    const { all } = runTwin('cut-to-length', { seconds: 9 });
    const axis = await server.query(`SELECT command FROM axis WHERE axis = 'axis1'`, 'live');
    expect(axis).toHaveLength(4500);
    const steps = axis.slice(1).map((row: any, index) => row.time - (axis[index].time as number));
    expect(steps.filter((step) => step !== 2)).toHaveLength(1);
    const events = await server.query('SELECT sequence FROM event', 'live');
    expect(all.length).toBeGreaterThan(0);
    expect(events.map(({ sequence }) => sequence).sort((a: any, b: any) => a - b)).toEqual(range(1, all.length));
  });

  it.skipIf(!hasServer('mosquitto'))('accounts on MQTT for every tick, without a flood', async () => {
    const server = await closing(startMosquitto());
    const { numbers, seen } = await subscribe(server.url, { clean: false, clientId: 'historian' }, 1);
    const live = startLineshaft(['live', 'cut-to-length', '--for', '6s', '--mqtt', server.url]);
    await expect.poll(() => numbers().length, PATIENTLY).toBeGreaterThan(250);
    await server.stop();
    await sleep(2000);
    await server.restart();
    const { status, stderr } = await live.done;
    expect(status).toBe(0);
    expect(stderr).toMatch(/until it is back[\s\S]*missed ticks/);
    await expect.poll(() => seen.status.at(-1)?.state, PATIENTLY).toBe('ended');
    const missed = seen.gap.flatMap((gap: any) => range(gap.firstTick, gap.lastTick));
    expect([...new Set([...numbers(), ...missed])].sort((a: any, b: any) => a - b)).toEqual(range(1, 3000));
    expect(new Set(numbers()).size).toBeLessThan(2100);
  });
});
