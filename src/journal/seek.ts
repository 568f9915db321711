/** Replays that stand at a given instant. */
import { secondsAt } from '../motion/time.js';
import { InputError } from '../text/input-error.js';
import { withParameters } from '../twin/definition.js';
import type { Recorder } from '../twin/run.js';
import { Simulation } from '../twin/simulation.js';
import { openAt } from './opening.js';
import { Replay } from './replay.js';
import type { JournalStore } from './store.js';

/** Plays on to `tick`. Throws an `InputError` if the journal does not hold it. The recorders stay open. */
export async function playTo(replay: Replay, tick: number, recorders: readonly Recorder[] = []): Promise<void> {
  const { simulation } = replay;
  if (simulation.tick > tick)
    throw new InputError(`the journal begins at ${secondsAt(simulation.tick)} s: what came before was not kept`);
  const kept = recorders.map((each) => ({ record: each.record.bind(each), ready: each.ready?.bind(each) }));
  await replay.run({ through: tick, recorders: kept });
  if (simulation.tick < tick)
    throw replay.damage ?? new InputError(`the journal ends at ${secondsAt(simulation.tick)} s`);
}

async function closingOnFailure(replay: Replay, work: () => Promise<void> | void): Promise<Replay> {
  try {
    await work();
    return replay;
  } catch (error) {
    await replay.close();
    throw error;
  }
}

/** The run as it stood at `tick`, rebuilt from the nearest checkpoint. Close it after use. */
export async function replayAt(store: JournalStore, tick: number): Promise<Replay> {
  const replay = await Replay.open(store, tick);
  return closingOnFailure(replay, () => playTo(replay, tick));
}

export interface ForkOptions {
  /** When the parameters change, as by a scenario's event at that time. With 0 they hold from power-up. */
  tick: number;
  set: Readonly<Record<string, number>>;
  /** Starts at the journal's beginning, not at the nearest checkpoint, so that a journal of the fork is whole. */
  fromStart?: boolean;
}

/** A replay, yet to be run, that leaves the recording at `tick` and goes on with its inputs. Close it after use. */
export async function openFork(store: JournalStore, { tick, set, fromStart }: ForkOptions): Promise<Replay> {
  const opening = await openAt(store, fromStart ? 0 : Math.max(0, tick - 1), { ownRelease: true });
  const replay = new Replay(opening);
  return closingOnFailure(replay, () => {
    const first = opening.simulation.tick;
    if (first > Math.max(0, tick - 1))
      throw new InputError(`the journal begins at ${secondsAt(first)} s, so a fork must come after that`);
    if (tick > 0) return replay.fork(tick, [{ set }]);
    const { definition, feed } = replay.header;
    replay.simulation = new Simulation(withParameters(definition, set), { feed });
    replay.fork(1, []);
  });
}
