/** Finds the checkpoint that a replay starts from. */
import { secondsAt } from '../motion/time.js';
import { InputError, type Notice } from '../text/input-error.js';
import { RELEASE } from '../twin/load/bundled.js';
import type { Simulation } from '../twin/simulation.js';
import type { Checkpoint } from './checkpoint.js';
import { type JournalEntry, readJournal, unreadable } from './reader.js';
import { restore } from './snapshot.js';
import type { JournalStore } from './store.js';

export interface Opening {
  checkpoint: Checkpoint;
  simulation: Simulation;
  /** The entries after the checkpoint. */
  entries: AsyncGenerator<JournalEntry, void>;
  notices: Notice[];
}

export interface OpenOptions {
  /**
   * Doubts every state that another release wrote. The layout shows neither a corrected model nor a field that comes into
   * being after power-up, so it is enough only where the ticks that follow are compared with the recording.
   */
  ownRelease?: boolean;
}

/** It has a notice if the state is in doubt. */
async function openCheckpoint(store: JournalStore, tick: number, { ownRelease }: OpenOptions = {}): Promise<Opening> {
  const entries = readJournal(store, tick);
  const { value: entry } = await entries.next();
  if (entry?.type !== 'checkpoint') throw new InputError('the journal holds no checkpoint', { file: store.label });
  const { checkpoint } = entry;
  try {
    const { simulation, exact } = restore(checkpoint, entry.tick);
    const foreign = ownRelease && entry.tick > 0 && checkpoint.release !== RELEASE;
    const message = `the state at ${secondsAt(entry.tick)} s was migrated from release ${checkpoint.release}`;
    return { checkpoint, simulation, entries, notices: exact && !foreign ? [] : [{ file: store.label, message }] };
  } catch (error) {
    await entries.return();
    throw unreadable(store, entry, error);
  }
}

/** The inputs are the truth and a snapshot only saves time, so one that is in doubt gives way to a run from tick 0. */
export async function openAt(store: JournalStore, tick: number, options: OpenOptions = {}): Promise<Opening> {
  const nearest = await openCheckpoint(store, tick, options).catch((error: unknown) => {
    if (tick > 0 && error instanceof InputError) return error;
    throw error;
  });
  if (nearest instanceof InputError) return openCheckpoint(store, 0, options);
  if (nearest.notices.length === 0 || tick === 0) return nearest;
  const first = await openCheckpoint(store, 0).catch(() => undefined);
  const [chosen, other] = first?.simulation.tick === 0 ? [first, nearest] : [nearest, first];
  await other?.entries.return();
  return chosen;
}
