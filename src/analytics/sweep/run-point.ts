/** One point of a sweep, through the one pipeline. */
import { openStore } from '../../journal/open-store.js';
import { openFork, playTo } from '../../journal/seek.js';
import { InputError } from '../../text/input-error.js';
import { openTraceFeed } from '../../traces/trace-feed.js';
import { withParameters } from '../../twin/definition.js';
import { defaultTicks } from '../../twin/pipeline.js';
import { resultOf } from '../../twin/result.js';
import { type Recorder, runSimulation } from '../../twin/run.js';
import { Simulation } from '../../twin/simulation.js';
import { Analytics } from '../figures/analytics.js';
import { CycleCatcher } from './capture.js';
import {
  type ForkJob,
  type PointResult,
  type PointRun,
  type PointRunner,
  type SweepJob,
  type SweepPoint,
  TRACE_SPEED,
  type TwinJob,
} from './job.js';
import { hasExpectations, judge } from './judge.js';

async function measure(
  simulation: Simulation,
  { captureTick }: SweepPoint,
  byExpectations: boolean,
  run: (recorders: Recorder[]) => Promise<void>,
): Promise<PointRun> {
  const meter = new Analytics(simulation);
  const catcher = captureTick === undefined ? undefined : new CycleCatcher(simulation, meter.cycle, captureTick);
  await run(catcher ? [meter, catcher] : [meter]);
  const analytics = meter.figures();
  const { hash, kpis } = resultOf(simulation);
  const failure = judge(simulation, analytics, byExpectations);
  return { failure, hash, kpis, analytics, ...(catcher && { capture: catcher.capture() }) };
}

async function runTwin({ definition, ticks, trace }: TwinJob, point: SweepPoint): Promise<PointRun> {
  const { [TRACE_SPEED]: factor, ...others } = point.set;
  const set = trace ? others : point.set;
  const speed =
    factor ?? (trace?.meanSpeed && set.speed !== undefined ? set.speed / trace.meanSpeed : trace?.options.speed);
  const changed = { ...withParameters(definition, set), seed: point.seed ?? definition.seed };
  const feed = trace && (await openTraceFeed(trace.file, { ...trace.options, speed }));
  try {
    const simulation = new Simulation(changed, { feed: feed?.start });
    // Past its end a recording stops dead, which no line does.
    const through = Math.min(ticks ?? defaultTicks(simulation, feed), feed?.ticks ?? Number.POSITIVE_INFINITY);
    return await measure(simulation, point, hasExpectations(simulation), (recorders) =>
      runSimulation(simulation, { through, feed, recorders }),
    );
  } finally {
    await feed?.close();
  }
}

/** A fork is judged by what happens after it, since what came before cannot be helped. */
async function runFork({ journal, tick, ticks, set, access }: ForkJob, point: SweepPoint): Promise<PointRun> {
  const store = await openStore(journal, access);
  try {
    const replay = await openFork(store, { tick, set: { ...set, ...point.set } });
    try {
      await playTo(replay, Math.max(0, tick - 1));
      return await measure(replay.simulation, point, false, (recorders) => playTo(replay, ticks, recorders));
    } finally {
      await replay.close();
    }
  } finally {
    await store.close();
  }
}

export async function runPoint(job: SweepJob, point: SweepPoint): Promise<PointResult> {
  try {
    return await (job.kind === 'twin' ? runTwin(job, point) : runFork(job, point));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { refused: { message: error.reason, file: error.file, line: error.line } };
  }
}

/** Runs points one at a time in this thread. */
export function inlineRunner(job: SweepJob): PointRunner {
  return { width: 1, run: (point) => runPoint(job, point), close: async () => {} };
}
