/** One twin that keeps to the wall clock: its simulation, its journal, its commands, and whatever subscribes to it. */
import { setTimeout as sleep } from 'node:timers/promises';
import { Analytics } from '../analytics/figures/analytics.js';
import { CommandDesk } from '../commands/desk.js';
import type { JournalHeader } from '../journal/checkpoint.js';
import { resumeJournal, startJournal } from '../journal/start.js';
import type { JournalStore, Retention } from '../journal/store.js';
import type { JournalWriter } from '../journal/writer.js';
import { secondsAt } from '../motion/time.js';
import { LatenessMeter } from '../streams/lateness-meter.js';
import { InputError, type Notice } from '../text/input-error.js';
import type { Feed } from '../twin/feed.js';
import { describeTwin, sampleTick } from '../twin/observe.js';
import { closeAll, newRunId, type Recorder, runSimulation } from '../twin/run.js';
import type { Simulation } from '../twin/simulation.js';
import type { RunInfo, Sink } from '../twin/sink.js';
import { isLive } from './same-run.js';

export interface LiveOptions {
  /** The last tick, counted from the run's start however often it is resumed. Without one, it runs until stopped. */
  through?: number;
  retention?: Retention;
}

export interface NewRunOptions extends LiveOptions {
  /** The one that the simulation was made for. */
  feed?: Feed;
  run?: string;
  /** Removes the journal of a twin that is abandoned before its first tick. */
  discard?(): void;
}

export interface ResumedRunOptions extends LiveOptions {
  /**
   * Is shown the run as its journal left it, before anything is written, and throws to refuse it.
   * For a run with a feed, it gives one whose next tick is the simulation's next.
   */
  accept?(header: JournalHeader, simulation: Simulation): Promise<Feed | undefined> | Feed | undefined;
}

/** Make one, add its subscribers, and then `run` or `abandon` it. From then on it closes its store, feed and subscribers. */
export class LiveTwin {
  readonly info: RunInfo;
  readonly feed: Feed | undefined;
  readonly through: number | undefined;
  /** Nothing reaches it unless the host passes commands on. */
  readonly desk: CommandDesk;
  readonly lateness = new LatenessMeter();
  /** Of the ticks since it was started or resumed. Its `figures()` can be read at any time. */
  readonly analytics: Analytics;
  /** What opening the journal found that the user should hear of. */
  readonly notices: Notice[] = [];
  /** Replaced and never changed, so that one can leave in the middle of a tick. */
  private recorders: readonly Recorder[] = [];
  private sinks: readonly Sink[] = [];
  private readonly lastToClose: { close(): Promise<void> }[] = [];
  private isUnfinished = false;
  private readonly discard: (() => void) | undefined;

  private constructor(
    readonly store: JournalStore,
    readonly simulation: Simulation,
    readonly writer: JournalWriter,
    { feed, through, discard }: NewRunOptions,
    /** The tick at which its journal had ended, if it was resumed. */
    readonly resumedAt?: number,
    /** How far each subscriber had got by then. */
    readonly marks: Readonly<Record<string, number>> = {},
  ) {
    const { run, startMilliseconds } = writer.header;
    this.info = { twin: describeTwin(simulation), run, startMilliseconds, paced: true };
    this.desk = new CommandDesk(simulation, writer);
    this.analytics = new Analytics(simulation);
    this.feed = feed;
    this.through = through;
    this.discard = discard;
  }

  /** A new run in an empty store. If it throws, the store and the feed are still the caller's. */
  static async start(store: JournalStore, simulation: Simulation, options: NewRunOptions = {}): Promise<LiveTwin> {
    const { run = newRunId(), feed, through, retention } = options;
    const header = { run, startMilliseconds: Date.now(), paced: true, feed: feed?.start, plannedTicks: through };
    return new LiveTwin(store, simulation, await startJournal(store, simulation, header, { retention }), options);
  }

  /** The store's run, from its last tick. If it throws, the store and the feed are still the caller's. */
  static async resume(store: JournalStore, { through, retention, accept }: ResumedRunOptions = {}): Promise<LiveTwin> {
    let feed: Feed | undefined;
    const refusal = (reason: string): InputError => new InputError(reason, { file: store.label });
    const { simulation, writer, marks, notices } = await resumeJournal(store, {
      retention,
      plannedTicks: through,
      accept: async (header, resumed) => {
        feed = await accept?.(header, resumed);
        if (header.feed && !feed) throw refusal('its run was fed from outside, and cannot go on without that feed');
        if (through !== undefined && through < resumed.tick)
          throw refusal(
            `its run is already ${secondsAt(resumed.tick)} s long, and cannot end at ${secondsAt(through)} s: a length counts from the run's start`,
          );
      },
    });
    const twin = new LiveTwin(store, simulation, writer, { feed, through }, simulation.tick, marks);
    twin.notices.push(...notices);
    return twin;
  }

  get name(): string {
    return this.info.twin.name;
  }

  /** At any time. It sees each tick after the journal has. The result takes it off again, without closing it. */
  addRecorder(recorder: Recorder): () => void {
    this.recorders = [...this.recorders, recorder];
    return () => {
      this.recorders = this.recorders.filter((other) => other !== recorder);
    };
  }

  addSink(sink: Sink): void {
    this.sinks = [...this.sinks, sink];
  }

  /** For what carries the desk's answers, the last of which wait for the journal to close. */
  closeLast(part: { close(): Promise<void> }): void {
    this.lastToClose.push(part);
  }

  /** When it stops, its journal will show a run that was cut off, to be taken up again here or elsewhere. */
  leaveUnfinished(): void {
    this.isUnfinished = true;
  }

  /** Resolves once the last tick or the signal has come, and everything is delivered and closed. */
  async run(signal?: AbortSignal): Promise<void> {
    const { simulation, through, lateness, feed, writer } = this;
    const failures: unknown[] = [];
    const recorders = [{ record: () => this.deliver() }];
    await inTurn(failures, [
      () => runSimulation(simulation, { through, pace: 1, lateness, feed, recorders, signal }),
      // The ticks are safe before any slow server is waited for, and a subscriber that is behind can read them.
      () => writer.flush(),
      () => closeAll([...this.recorders, ...this.sinks]),
      // A run that failed has not ended, so it can be taken up again.
      () => (failures.length > 0 || this.isUnfinished ? writer.suspend() : writer.close()),
      () => this.release(),
    ]);
    if (failures.length > 0) throw failures[0];
  }

  /** Lets go of a twin that is not going to run. A run that it resumed can be resumed again. It never throws. */
  async abandon(): Promise<void> {
    await inTurn(
      [],
      [
        () => closeAll([this.feed, ...this.recorders, ...this.sinks]),
        () => this.writer.suspend(),
        () => this.release(),
        () => this.discard?.(),
      ],
    );
  }

  private async release(): Promise<void> {
    await this.desk.close().finally(() => closeAll([...this.lastToClose, this.store]));
  }

  private deliver(): void {
    const { simulation, recorders, sinks } = this;
    this.writer.record(simulation);
    this.desk.record();
    this.analytics.record();
    for (let i = 0; i < recorders.length; i++) recorders[i].record(simulation);
    if (sinks.length === 0) return;
    const tick = sampleTick(simulation);
    for (let i = 0; i < sinks.length; i++) sinks[i].write(tick);
  }
}

async function inTurn(failures: unknown[], steps: readonly (() => Promise<void> | void)[]): Promise<void> {
  for (const step of steps) {
    try {
      await step();
    } catch (error) {
      failures.push(error);
    }
  }
}

/**
 * Twins start up to this far apart, and all within one of the journal's spans. Their spans, checkpoints, figures and
 * batches then fall on different ticks, where together they would hold up the clock.
 */
const STAGGER_MILLISECONDS = 24;
const SPAN_MILLISECONDS = 500;

/** One twin's failure stops them all, each with its data delivered. */
export async function runTogether(twins: readonly LiveTwin[], signal?: AbortSignal): Promise<void> {
  const failure = new AbortController();
  const stop = signal ? AbortSignal.any([signal, failure.signal]) : failure.signal;
  const fail = (error: unknown): void => {
    for (const twin of twins) twin.leaveUnfinished();
    failure.abort(error);
  };
  const stagger = Math.min(STAGGER_MILLISECONDS, SPAN_MILLISECONDS / twins.length);
  await Promise.all(
    twins.map(async (twin, index) => {
      // A live feed has a clock of its own, and would only find the twin late.
      if (index > 0 && !isLive(twin.feed)) await sleep(index * stagger);
      await twin.run(stop).catch(fail);
    }),
  );
  failure.signal.throwIfAborted();
}
