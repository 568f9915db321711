/** Runs the pipeline from a clock to its subscribers, and closes them all whatever happens. */
import { EMPTY, fromEvent, type Observable, takeUntil } from 'rxjs';
import { TICK_MILLISECONDS } from '../motion/time.js';
import type { LatenessMeter } from '../streams/lateness-meter.js';
import { pacedClock } from '../streams/paced-clock.js';
import { unpacedClock } from '../streams/unpaced-clock.js';
import type { Feed, Gate } from './feed.js';
import { describeTwin, sampleTick } from './observe.js';
import { simulate } from './pipeline.js';
import type { Simulation } from './simulation.js';
import type { RunInfo, Sink } from './sink.js';

/** A subscriber that reads the simulation in place. It costs less than a `Sink`, which is given a copy of each tick. */
export interface Recorder extends Partial<Gate> {
  record(simulation: Simulation): void;
  close?(): Promise<void> | void;
}

export interface RunOptions {
  /** The last tick. Without one, the run goes on until `signal` stops it. */
  through?: number;
  /** Simulated seconds per second of the wall clock. Without one, the run goes as fast as its subscribers allow. */
  pace?: number;
  lateness?: LatenessMeter;
  feed?: Feed;
  recorders?: readonly Recorder[];
  sinks?: readonly Sink[];
  /** Ends the run cleanly after the present tick. */
  signal?: AbortSignal;
}

/** Closes them all, and then throws the first failure. */
export async function closeAll(parts: readonly ({ close?(): Promise<void> | void } | undefined)[]): Promise<void> {
  const results = await Promise.allSettled(parts.map(async (part) => part?.close?.()));
  for (const result of results) if (result.status === 'rejected') throw result.reason;
}

function clockFor(
  simulation: Simulation,
  { through, pace, lateness, feed, recorders = [], sinks = [], signal }: RunOptions,
): Observable<number> {
  const from = simulation.tick + 1;
  if (signal?.aborted || (through !== undefined && through < from)) return EMPTY;
  const inputs = feed ? [feed] : [];
  if (pace !== undefined) return pacedClock({ from, through, speed: pace, lateness, gates: inputs });
  const outputs = [
    ...recorders.filter((recorder): recorder is Recorder & Gate => recorder.ready !== undefined),
    ...sinks,
  ];
  return unpacedClock({ from, through, gates: [...inputs, ...outputs] });
}

/** Resolves once every tick has been run and delivered. The feed, recorders and sinks are closed by then. */
export async function runSimulation(simulation: Simulation, options: RunOptions): Promise<void> {
  const { feed, recorders = [], sinks = [], signal } = options;
  const deliver = (): void => {
    for (let i = 0; i < recorders.length; i++) recorders[i].record(simulation);
    if (sinks.length === 0) return;
    const tick = sampleTick(simulation);
    for (let i = 0; i < sinks.length; i++) sinks[i].write(tick);
  };
  const parts = [feed, ...recorders, ...sinks];
  try {
    const clock$ = clockFor(simulation, options);
    const untilStopped$ = signal ? clock$.pipe(takeUntil(fromEvent(signal, 'abort'))) : clock$;
    await untilStopped$.pipe(simulate(simulation, feed)).forEach(deliver);
  } catch (error) {
    await closeAll(parts).catch(() => {});
    throw error;
  }
  await closeAll(parts);
}

/** Such as `20260105-143000-9c41be`: it sorts by the time in UTC at which the run was made. */
export function newRunId(now: Date = new Date()): string {
  const [date, time] = now.toISOString().replace(/[-:]/g, '').split(/[T.]/);
  return `${date}-${time}-${crypto.randomUUID().slice(0, 6)}`;
}

/** A paced run starts now. An unpaced one of `ticks` is stamped to end now, where a dashboard looks first. */
export function newRunInfo(simulation: Simulation, ticks?: number): RunInfo {
  const paced = ticks === undefined;
  return {
    twin: describeTwin(simulation),
    run: newRunId(),
    startMilliseconds: Date.now() - (ticks ?? 0) * TICK_MILLISECONDS,
    paced,
  };
}
