import { expect, vi } from 'vitest';
import { lineshaft, scratch, startLineshaft } from '../support/cli.js';
import { closing, listen, natsServer } from '../support/nats.js';
import { startInflux } from '../support/servers.js';

export const until = <Value>(check: () => Promise<Value> | Value) =>
  vi.waitFor(check, { timeout: 40_000, interval: 100 });

export const upTo = (last: number) => Array.from({ length: last }, (_, i) => i + 1);

/** A twin whose one axis moves for ever. */
export const mover = (name: string) => [
  `${scratch({ [`${name}.prg`]: 'COMEXC1\nMC1\nA10\nV2\nGO1\n' })}/${name}.prg`,
  '--dialect',
  '6k',
];

/** Real servers, and the commands that use them. */
export async function startFleet() {
  const [nats, influx] = await Promise.all([natsServer(), closing(startInflux())]);
  const fleet = (...args: string[]) => lineshaft(['fleet', ...args, '--nats', nats.url, '--json']);
  const list = async () => (await fleet('list')).json;
  const worker = async (name: string, ...flags: string[]) => {
    const servers = ['--nats', nats.url, '--influx', `${influx.url}/line`];
    const args = ['worker', ...servers, '--name', name, '--threads', '1', '--lease', '2s', ...flags];
    const started = startLineshaft(args, { env: { TMPDIR: scratch() } });
    await started.printed(/hosts live twins/);
    return started;
  };
  const reaches = (expected: object) =>
    until(async () => {
      const [row] = (await list()).twins;
      expect(row).toMatchObject(expected);
      return row;
    });
  const passes = (tick: number) => until(async () => expect((await list()).twins[0].tick).toBeGreaterThan(tick));

  /** Each tick is in InfluxDB once, and the journal is that of a run that was never broken. */
  const expectWhole = async (target: string[], seconds: number) => {
    const row = await reaches({ state: 'ended', tick: seconds * 500, worker: null });
    const points = await influx.query(`SELECT tick, command FROM axis WHERE run = '${row.run}' GROUP BY axis`, 'line');
    const axes = new Set(points.map(({ axis }) => axis));
    expect(axes.size).toBeGreaterThan(0);
    for (const axis of axes)
      expect(points.filter((point) => point.axis === axis).map(({ tick }) => tick)).toEqual(upTo(seconds * 500));
    const replayed = await lineshaft(['replay', row.journal, '--verify', '--json']);
    const unbroken = await lineshaft(['run', ...target, '--for', `${seconds}s`, '--json']);
    expect(replayed.status).toBe(0);
    expect(replayed.json).toMatchObject({ ticks: seconds * 500, hash: unbroken.json.hash });
  };
  return { nats, influx, fleet, list, worker, reaches, passes, expectWhole, subjects: await listen(nats.url) };
}
