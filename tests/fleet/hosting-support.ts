import { expect, vi } from 'vitest';
import { lineshaft, scratch, startLineshaft } from '../support/cli.js';
import { closing } from '../support/closing.js';
import { listen, natsServer } from '../support/nats.js';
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
    const [replayed, unbroken] = await Promise.all([
      lineshaft(['replay', row.journal, '--verify', '--json']),
      lineshaft(['run', ...target, '--for', `${seconds}s`, '--influx', `${influx.url}/unbroken`, '--json']),
    ]);
    const positions = async (database: string) =>
      (await influx.query("SELECT command, actual FROM axis WHERE axis = 'axis1'", database)).map(
        ({ command, actual }) => `${command} ${actual}`,
      );
    const stored = await positions('line');
    expect(stored.length).toBe(seconds * 500);
    expect(stored).toEqual(await positions('unbroken'));
    expect(replayed.status).toBe(0);
    expect(replayed.json).toMatchObject({ ticks: seconds * 500, hash: unbroken.json.hash });
  };
  return { nats, influx, fleet, list, worker, reaches, passes, expectWhole, subjects: await listen(nats.url) };
}
