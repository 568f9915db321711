/** What a journal costs: bytes for each tick, the time to write it, and the time to look into it. */
import { mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  loadTarget,
  openStore,
  Replay,
  type Retention,
  replayAt,
  runSimulation,
  Simulation,
  startJournal,
  TICKS_PER_SECOND,
} from '../../dist/index.js';
import { median, printTable, secondsFor } from '../measure.js';
import { roughEncoder } from '../rough-encoder.js';

const HOUR = 3600 * TICKS_PER_SECOND;
const scratch = mkdtempSync(join(tmpdir(), 'lineshaft-bench-'));
const bytesIn = (folder: string): number =>
  readdirSync(folder).reduce((sum, name) => sum + statSync(join(folder, name)).size, 0);

/** `paced` gives the short records of a live run, without its wait. */
async function record(name: string | undefined, ticks: number, paced = false, retention?: Retention): Promise<number> {
  const feed = roughEncoder();
  const simulation = new Simulation(loadTarget('cut-to-length').definition, { feed: feed.start });
  const header = { run: 'bench', startMilliseconds: 0, paced, feed: feed.start };
  const recorders = name
    ? [await startJournal(await openStore(join(scratch, name)), simulation, header, { retention })]
    : [];
  return secondsFor(() => runSimulation(simulation, { through: ticks, feed, recorders }));
}

try {
  const bare = await record(undefined, 8 * HOUR);
  const journaled = await record('shift', 8 * HOUR);
  await record('live', HOUR, true);
  await record('kept', 24 * HOUR, false, { bytes: 10e6 });
  const store = await openStore(join(scratch, 'shift'));
  const whole = await secondsFor(async () => (await Replay.open(store)).run());
  const looks: number[] = [];
  // The last tick before a checkpoint is the furthest from one.
  for (let hour = 1; hour <= 7; hour++)
    looks.push(await secondsFor(async () => (await replayAt(store, hour * HOUR - 1)).close()));
  printTable(
    ['cut-to-length on a rough encoder', 'Figure'],
    [
      ['Bytes a tick, run', (bytesIn(join(scratch, 'shift')) / (8 * HOUR)).toFixed(2)],
      ['Bytes a tick, live', (bytesIn(join(scratch, 'live')) / HOUR).toFixed(2)],
      ['Time with a journal ÷ without', (journaled / bare).toFixed(2)],
      ['An instant of 8 h ÷ a full replay', `${((100 * median(looks)) / whole).toFixed(2)}%`],
      ['MB on disk after 24 h, keeping 10 MB', (bytesIn(join(scratch, 'kept')) / 1e6).toFixed(1)],
    ],
  );
} finally {
  rmSync(scratch, { recursive: true });
}
