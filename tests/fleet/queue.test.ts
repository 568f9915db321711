import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { lineshaft, scratch } from '../support/cli.js';
import { closing } from '../support/closing.js';
import { natsServer } from '../support/nats.js';
import { hasServer, startInflux } from '../support/servers.js';
import { localSweep, resultOf, startSweep, startWorker, storedOn } from './queue-support.js';

const GRID = ['web-sync', '--vary', 'speed=8..18:2', '--seeds', '2', '--for', '60s'];
const ENDLESS = ['web-sync', '--vary', 'speed=8,9', '--for', '1000h'];
const SOON = { timeout: 20_000 };

/** A master at about 10,000 counts a second. */
const positionAt = (row: number) => Math.round(row * 20 + 300 * Math.sin(row / 200));

describe.skipIf(!hasServer('nats-server'))('a sweep on workers', () => {
  test('gives the local result though one of two workers is killed, whose folder the next one removes', async () => {
    const { url } = await natsServer();
    const [doomed] = await Promise.all([startWorker(url, 'doomed'), startWorker(url, 'spared')]);
    const sweep = startSweep(url, GRID);
    await doomed.printed(/joined sweep/);
    doomed.child.kill('SIGKILL');
    expect(await resultOf(sweep)).toEqual(await localSweep(GRID));
    expect(sweep.output.stderr).toMatch(/worker doomed went silent; the point speed=\d+ seed=\d+ is run again/);
    expect(await (await storedOn(url))()).toBe(0);

    const left = () => readdirSync(doomed.folder).filter((name) => name.startsWith('lineshaft-sweep'));
    expect(left()).toHaveLength(1);
    await startWorker(url, 'next', doomed.folder);
    expect(left()).toEqual([]);
  });

  test('carries a recording and a journal in many chunks, for sweeps that share a worker', async () => {
    const { url } = await natsServer({ config: ['max_payload: 32768'] });
    const rows = Array.from({ length: 10_000 }, (_, row) => `${row * 2},${positionAt(row)}\n`);
    const cwd = scratch({ 'die.csv': `time_ms,enc1\n${rows.join('')}` });
    const recorded = await lineshaft(['run', 'web-sync', '--for', '200s', '--journal', 'shift'], { cwd });
    expect(recorded.status, recorded.stderr).toBe(0);
    const worker = await startWorker(url, 'only');
    const plans = [
      ['web-sync', '--trace', 'die.csv', '--vary', 'traceSpeed=1,1.5,2'],
      ['shift', '--from', '130s', '--for', '20s', '--vary', 'correction=0,0.5'],
      ['web-sync', '--find-max', 'speed=10..20', '--no-levers', '--for', '10s'],
    ];
    const results = await Promise.all(plans.map((plan) => resultOf(startSweep(url, plan, cwd))));
    for (const [at, plan] of plans.entries()) expect(results[at]).toEqual(await localSweep(plan, cwd));
    await expect.poll(() => readdirSync(worker.folder), SOON).toEqual([]);
  });

  test.skipIf(!hasServer('influxd'))('reads an InfluxDB range itself, for workers without the password', async () => {
    const [{ url }, influx] = await Promise.all([
      natsServer(),
      closing(startInflux({ auth: { username: 'ann', password: 'secret' } })),
    ]);
    await influx.query('CREATE DATABASE plant');
    const lines = Array.from({ length: 6000 }, (_, row) => `die a=1,enc1=${positionAt(row)} ${1.7e12 + row * 3}`);
    await fetch(`${influx.url}/write?db=plant&precision=ms&u=ann&p=secret`, { method: 'POST', body: lines.join('\n') });
    const database = `${influx.url.replace('//', '//ann:secret@')}/plant`;
    await lineshaft(['run', 'web-sync', '--for', '5s', '--influx', database]);
    await startWorker(url, 'only');
    for (const trace of [
      [`${database}?measurement=die`],
      [`${database}?measurement=axis&field=actual`, '--map', 'enc1=1', '--scale', 'enc1=1'],
    ]) {
      const plan = ['web-sync', '--trace', ...trace, '--vary', 'traceSpeed=1,2'];
      expect(await resultOf(startSweep(url, plan))).toEqual(await localSweep(plan));
    }
  });

  test('outlasts a server that is killed and started again', async () => {
    const server = await natsServer();
    const worker = await startWorker(server.url, 'only');
    const sweep = startSweep(server.url, GRID);
    await worker.printed(/joined sweep/);
    await server.kill();
    await sweep.printed(/waiting for it/);
    await server.restart();
    expect(await resultOf(sweep)).toEqual(await localSweep(GRID));
  });

  test('says that it waits for a worker, gives up, and leaves nothing', async () => {
    const { url } = await natsServer();
    const { status, stderr } = await startSweep(url, [...GRID, '--wait', '2s']).done;
    expect(stderr).toMatch(/waiting up to 2 s for a worker[\s\S]*error: no worker of this release came in 2 s/);
    expect(status).toBe(1);
    expect(await (await storedOn(url))()).toBe(0);
  });

  test('gets a long point back from an interrupted worker, and is cleared away when it is killed', async () => {
    const { url } = await natsServer();
    const first = await startWorker(url, 'first');
    const sweep = startSweep(url, ENDLESS);
    await first.printed(/joined sweep/);
    const second = await startWorker(url, 'second');
    await second.printed(/joined sweep/);
    first.child.kill('SIGINT');
    expect((await first.done).status).toBe(0);
    expect(readdirSync(first.folder)).toEqual([]);
    // Longer than a worker may be silent.
    await new Promise((resolve) => setTimeout(resolve, 6000));
    expect(sweep.output.stderr).not.toMatch(/run again/);

    sweep.child.kill('SIGKILL');
    await second.printed(/left sweep/);
    expect(readdirSync(second.folder)).toEqual([]);
    await expect.poll(await storedOn(url), SOON).toBe(0);
    const short = ['web-sync', '--vary', 'speed=8', '--for', '1s'];
    expect((await resultOf(startSweep(url, short))).runs).toBe(1);
  });
});
