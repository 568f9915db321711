/** `replay` of a whole run or a part of it, as it was or as a fork. */
import { Analytics } from '../../analytics/figures/analytics.js';
import { type Extent, extentOf } from '../../journal/extent.js';
import { Replay } from '../../journal/replay.js';
import { openFork, playTo } from '../../journal/seek.js';
import type { JournalStore } from '../../journal/store.js';
import { secondsAt, TICK_MILLISECONDS } from '../../motion/time.js';
import { InputError } from '../../text/input-error.js';
import { describeTwin } from '../../twin/observe.js';
import { closeAll, newRunId } from '../../twin/run.js';
import type { RunInfo, Sink } from '../../twin/sink.js';
import { showProgress } from '../display/progress.js';
import type { JournalFlags } from '../flags/journal.js';
import { type OutputFlags, openOutputs } from '../flags/output.js';
import { ignoredSpeed } from '../flags/target.js';
import { describeRecording, type Recording, refuseUsedJournal, startRecording } from '../run/recording.js';
import { reportRuns } from '../run/report.js';
import { ExitStatus, interruption, printProblem, warn } from '../terminal.js';
import { judgeReplay } from './verdict.js';

export interface Playback {
  fromTick?: number;
  throughTick?: number;
  /** Makes it a fork. */
  set?: Record<string, number>;
  pace?: number;
}

export type PlaybackFlags = OutputFlags & JournalFlags & { verify?: boolean; json?: boolean };

/**
 * A rebuild keeps the run's id and stamps, so its points replace the old ones. A fork keeps the stamps, so that it can be
 * laid over its parent. A paced playback is stamped to meet the wall clock without ever passing it.
 */
function infoFor(replay: Replay, { set, pace }: Playback, first: number, last: number): RunInfo {
  const twin = describeTwin(replay.simulation);
  const run = set || pace ? newRunId() : replay.header.run;
  if (pace === undefined) {
    return {
      twin,
      run,
      paced: false,
      get startMilliseconds() {
        return replay.header.startMilliseconds;
      },
    };
  }
  const ahead = Math.max(0, (last - first) * (1 - 1 / pace));
  return { twin, run, paced: true, startMilliseconds: Date.now() - Math.ceil((first + ahead) * TICK_MILLISECONDS) };
}

/** History stays as it was recorded, also where a later release would judge otherwise. */
function withRecordedEvents(sink: Sink, replay: Replay): Sink {
  return {
    ready: (tick) => sink.ready(tick),
    write: (tick) => sink.write({ ...tick, events: replay.recordedEvents }),
    close: () => sink.close(),
  };
}

function checkRange({ fromTick = 0, throughTick }: Playback, { lastTick, damage }: Extent): void {
  if (Math.max(fromTick, throughTick ?? 0) > lastTick)
    throw damage ?? new InputError(`the journal ends at ${secondsAt(lastTick)} s`);
}

async function play(
  replay: Replay,
  store: JournalStore,
  extent: Extent,
  playback: Playback,
  flags: PlaybackFlags,
): Promise<void> {
  const { fromTick, throughTick, set, pace } = playback;
  const { simulation } = replay;
  const before = fromTick ? fromTick - 1 : simulation.tick;
  const last = throughTick ?? extent.lastTick;
  if (set) warn(ignoredSpeed(simulation, Object.keys(set)));
  const isRecorded = flags.journal !== undefined || (set !== undefined && flags.nats !== undefined);
  if (!isRecorded) await playTo(replay, before);
  const info = infoFor(replay, playback, before, last);
  const parent = set && { run: replay.header.run, tick: fromTick ?? 0 };
  let analytics = new Analytics(simulation);
  // The figures of a part of a run must not replace those of the whole.
  const storesFigures = !fromTick || info.run !== replay.header.run;
  const { recorders, sinks } = await openOutputs({ simulation, sources: [] }, info, flags, {
    analytics: storesFigures ? { figures: () => analytics.figures() } : undefined,
    figuresThroughout: info.paced || replay.header.paced,
  });
  const header = { ...replay.header, run: info.run, paced: false, parent: parent ?? replay.header.parent };
  const endProgress = showProgress(() => simulation.tick / last);
  let recording: Recording | undefined;
  try {
    // A rebuild keeps its run's id, and with it the name of a journal that NATS may have already.
    if (isRecorded) recording = await startRecording(simulation, header, set ? flags : { ...flags, nats: undefined });
    if (recording) {
      recorders.push(recording);
      await playTo(replay, before, [recording]);
      analytics = new Analytics(simulation);
    }
  } catch (error) {
    await closeAll([...recorders, ...sinks]).catch(() => {});
    throw error;
  }
  recorders.push(analytics);
  const signal = interruption();
  const outputs = { recorders, sinks: set ? sinks : sinks.map((sink) => withRecordedEvents(sink, replay)) };
  await replay.run({ ...outputs, through: throughTick, pace, signal }).finally(endProgress);

  const journal = describeRecording(recording);
  const verdict = judgeReplay(replay, store, flags.verify, throughTick);
  // A scenario's expectations were written for the run as it was recorded, and a fork is meant to differ.
  const isFork = header.parent != null;
  const expects = Object.keys(simulation.scenario?.expect ?? {}).length > 0;
  const rows = [
    ['Run', parent ? `${info.run}, forked from ${parent.run} at ${secondsAt(parent.tick)} s` : info.run],
    ...journal.rows,
    ['Expected', isFork && expects ? "a fork is not held to its scenario's expectations" : ''],
    [
      'Verified',
      flags.verify && !replay.divergence
        ? `each tick up to ${secondsAt(parent?.tick ?? simulation.tick)} s is as recorded`
        : '',
    ],
  ];
  // Under --verify the exit status speaks of the verification alone.
  const complete = !flags.verify && !isFork && simulation.tick === replay.header.plannedTicks;
  reportRuns(
    [{ simulation, analytics, complete, extra: { run: info.run, parent, ...journal.keys, ...verdict }, rows }],
    flags.json,
  );
  if (!signal.aborted) return;
  printProblem('warning', `interrupted at ${secondsAt(simulation.tick)} s`);
  process.exitCode = ExitStatus.interrupted;
}

export async function playBack(store: JournalStore, playback: Playback, flags: PlaybackFlags): Promise<void> {
  const { fromTick = 0, set } = playback;
  const extent = await extentOf(store);
  checkRange(playback, extent);
  await refuseUsedJournal(flags);
  const fromStart = flags.verify || flags.journal !== undefined || (set !== undefined && flags.nats !== undefined);
  if (extent.firstTick > 0 && playback.fromTick === undefined && !set)
    warn([
      { file: store.label, message: `it begins at ${secondsAt(extent.firstTick)} s: what came before was not kept` },
    ]);
  const replay = set
    ? await openFork(store, { tick: fromTick, set, fromStart })
    : await Replay.open(store, fromStart ? 0 : Math.max(0, fromTick - 1));
  await play(replay, store, extent, playback, flags).finally(() => replay.close());
}
