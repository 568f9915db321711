/** The two ways to begin writing a journal. */
import { secondsAt, TICK_MILLISECONDS } from '../motion/time.js';
import { InputError, type Notice } from '../text/input-error.js';
import type { Simulation } from '../twin/simulation.js';
import type { JournalHeader } from './checkpoint.js';
import { Replay } from './replay.js';
import type { Appender, JournalStore, Retention } from './store.js';
import { JournalWriter, type WriterOptions } from './writer.js';

export interface StartOptions extends WriterOptions {
  retention?: Retention;
}

async function withAppender<Result>(
  store: JournalStore,
  { retention }: StartOptions,
  use: (appender: Appender) => Promise<Result>,
): Promise<Result> {
  const appender = await store.openAppender(retention);
  try {
    return await use(appender);
  } catch (error) {
    await appender.close().catch(() => {});
    throw error;
  }
}

/** Starts a new journal where the simulation stands. Throws an `InputError` if the store already holds one. */
export async function startJournal(
  store: JournalStore,
  simulation: Simulation,
  header: Omit<JournalHeader, 'definition'>,
  options: StartOptions = {},
): Promise<JournalWriter> {
  const taken = new InputError('there is a journal here already; name another place', { file: store.label });
  return withAppender(store, options, async (appender) => {
    if (appender.stored.sequence > 0) throw taken;
    return new JournalWriter(appender, simulation, { ...header, definition: simulation.definition }, options);
  });
}

export interface Resumed {
  simulation: Simulation;
  writer: JournalWriter;
  /** As the journal had them. */
  marks: Record<string, number>;
  notices: Notice[];
}

export interface ResumeOptions extends Omit<StartOptions, 'marks'> {
  /** Called before anything is written. It throws to refuse the journal. */
  accept?(header: JournalHeader, simulation: Simulation): Promise<void> | void;
  /** The run's length from now on. By default it keeps the one that it had. */
  plannedTicks?: number;
}

/** Carries a journal on as a paced run from now. Its ticks go on without a gap; the gap is in their wall-clock stamps. */
export async function resumeJournal(store: JournalStore, options: ResumeOptions = {}): Promise<Resumed> {
  return withAppender(store, options, async (appender) => {
    const replay = await Replay.open(store, appender.stored.tick);
    await replay.run().finally(() => replay.close());
    const { simulation, marks, damage, divergence } = replay;
    if (damage) throw damage;
    if (divergence) {
      const reason = `at ${secondsAt(divergence.tick)} s ${divergence.reason}`;
      throw new InputError(`this release does not run the journal's twin as it was recorded: ${reason}`, {
        file: store.label,
      });
    }
    await options.accept?.(replay.header, simulation);
    const now = Date.now() - simulation.tick * TICK_MILLISECONDS;
    // Stamps never go back, even if the clock was put back or the run was ahead of it.
    const startMilliseconds = Math.max(now, replay.header.startMilliseconds);
    const { plannedTicks = replay.header.plannedTicks } = options;
    const header = { ...replay.header, paced: true, startMilliseconds, plannedTicks };
    const writer = new JournalWriter(appender, simulation, header, { ...options, marks });
    return { simulation, writer, marks, notices: [...store.notices, ...replay.notices] };
  });
}
