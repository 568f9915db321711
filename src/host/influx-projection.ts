/** Keeps InfluxDB in step with a live run's journal, through outages and restarts of either. */
import { setTimeout as sleep } from 'node:timers/promises';
import { JournalDamage, type JournalStore } from '../journal/store.js';
import type { JournalWriter } from '../journal/writer.js';
import { secondsAt, TICKS_PER_SECOND } from '../motion/time.js';
import { OUTAGE_MILLISECONDS } from '../publish/backlog.js';
import { writeCutSeconds } from '../publish/influx-cut-seconds.js';
import { FIGURES_EVERY_TICKS, figureLines } from '../publish/influx-figures.js';
import { InfluxPoints } from '../publish/influx-points.js';
import type { FigureOptions, InfluxSinkOptions } from '../publish/influx-sink.js';
import { InfluxWriter } from '../publish/influx-writer.js';
import { sampleTick } from '../twin/observe.js';
import type { Recorder } from '../twin/run.js';
import type { Simulation } from '../twin/simulation.js';
import { DeliveryError, type RunInfo } from '../twin/sink.js';
import type { Tick } from '../twin/tick.js';
import { ProgressNotices } from './influx-projection-notices.js';
import { type PastTick, PastTicks } from './influx-projection-reader.js';

export interface ProjectionSource extends Pick<FigureOptions, 'analytics'> {
  simulation: Simulation;
  store: JournalStore;
  writer: JournalWriter;
  info: RunInfo;
  /** As `resumeJournal` gives them. */
  marks?: Record<string, number>;
}

export interface InfluxProjection extends Recorder {
  /** Ticks that have been run and that the server has yet to confirm. */
  readonly lagTicks: number;
  /** Those of them that are in memory. */
  readonly queuedTicks: number;
  /** Await it before closing the journal's writer, which then stores the last mark. */
  close(): Promise<void>;
}

const RECENT_TICKS = 5000;
const UNCONFIRMED_TICKS = 10_000;
/** The live clock gets a turn after this many ticks have been turned into points. */
const SLICE_TICKS = 50;
/** Between slices, so that catching up does not take the processor that the clock and a local server share. */
const REST_MILLISECONDS = 1;
const IDLE_MILLISECONDS = 20;
const REREAD_MILLISECONDS = 500;
const MARK_MILLISECONDS = 2000;
/** Retention can remove a segment under a reader, which looks like damage until it starts afresh. */
const READS_OF_DAMAGE = 3;

class Projection implements InfluxProjection {
  private readonly points: InfluxPoints;
  private readonly past: PastTicks;
  private readonly notices: ProgressNotices;
  private readonly markName: string;
  private readonly marking: NodeJS.Timeout;
  private readonly sending: Promise<void>;
  /** The latest ticks, which save reading the journal while the server keeps up. */
  private readonly recent: Tick[] = [];
  /** The latest figures, which wait to go with their tick. Earlier ones that an outage held up are dropped. */
  private dueFigures: { tick: number; lines: string[] } | undefined;
  /** The last tick handed to the InfluxDB writer. */
  private sentTick: number;
  /** The last tick that `points` has seen. On resuming it starts a second early, so that no roll-up lacks its start. */
  private seenTick: number;
  /** The tick of resuming, if nothing is owed: it can go on from there even if the journal before does not replay. */
  private readonly resumedTick: Tick | undefined;
  /** A database that is new to a journal is owed only what the journal still has. */
  private isOwedThePast: boolean;
  private lostTicks = 0;
  private failedReads = 0;
  private isClosing = false;
  private closed: Promise<void> | undefined;

  constructor(
    private readonly influx: InfluxWriter,
    private readonly source: ProjectionSource,
    private readonly options: InfluxSinkOptions,
  ) {
    const { simulation, store, info, marks = {} } = source;
    this.points = new InfluxPoints(info);
    this.past = new PastTicks(store);
    this.markName = influx.backlog.destination;
    this.isOwedThePast = this.markName in marks || simulation.tick === 0;
    this.sentTick = marks[this.markName] ?? 0;
    this.seenTick = Math.max(0, this.sentTick - TICKS_PER_SECOND - 1);
    if (this.sentTick > 0 && this.sentTick === simulation.tick) this.resumedTick = sampleTick(simulation);
    this.notices = new ProgressNotices(influx.backlog, () => this.lagTicks, options.onNotice);
    this.mark();
    this.marking = setInterval(() => this.mark(), MARK_MILLISECONDS).unref();
    this.sending = this.send().catch((error: Error) => void influx.backlog.fail(error.message));
  }

  get lagTicks(): number {
    return this.source.simulation.tick - this.confirmedTick;
  }

  get queuedTicks(): number {
    return this.recent.length + this.influx.backlog.pending;
  }

  record(simulation: Simulation): void {
    if (this.influx.backlog.failure) throw this.failure();
    const limit = this.options.queueTicks ?? RECENT_TICKS;
    if (this.recent.length >= limit) this.recent.splice(0, Math.ceil(limit / 2));
    this.recent.push(sampleTick(simulation));
    if (simulation.tick % FIGURES_EVERY_TICKS === 0) this.dueFigures = { tick: simulation.tick, lines: this.figures() };
  }

  close(): Promise<void> {
    this.closed ??= this.finish();
    return this.closed;
  }

  private get confirmedTick(): number {
    return this.sentTick - this.influx.backlog.pending;
  }

  private async finish(): Promise<void> {
    const { influx } = this;
    this.isClosing = true;
    influx.backlog.limitPatience();
    try {
      this.source.writer.flush();
    } catch {
      // The journal reports its own failure, and what it has stored can still be delivered.
    }
    try {
      await this.sending;
      influx.write([...this.points.last(), ...this.figures()], 0);
      await writeCutSeconds(influx, this.source.info, this.points.cutSeconds());
      await influx.close();
      this.notices.update();
    } catch {
      throw this.failure();
    } finally {
      clearInterval(this.marking);
      this.mark();
      await this.past.close();
    }
    if (this.lostTicks === 0) return;
    const reason = `${this.lostTicks} ticks never arrived, because retention removed them from the journal first`;
    throw new DeliveryError(`${influx.backlog.destination}: ${reason}. Keep more with --keep.`);
  }

  /** A tick that the journal has not stored could be run again after a crash, and would then get a second stamp. */
  private async send(): Promise<void> {
    const { simulation, writer } = this.source;
    const { backlog } = this.influx;
    const patience = this.options.outageMilliseconds ?? OUTAGE_MILLISECONDS;
    let progressAt = performance.now();
    while (!backlog.failure && !(this.isClosing && this.seenTick >= simulation.tick)) {
      await this.influx.ready();
      this.notices.update();
      const before = this.seenTick;
      if (before < writer.storedTick) await this.sendSlice(writer.storedTick);
      if (this.sentTick >= writer.storedTick) this.influx.flush();
      if (this.seenTick > before || !this.isClosing) progressAt = performance.now();
      if (performance.now() - progressAt > patience) {
        await this.influx.drain();
        throw new Error('the journal cannot supply the last ticks');
      }
      await sleep(this.seenTick > before ? REST_MILLISECONDS : IDLE_MILLISECONDS);
    }
  }

  private async sendSlice(storedTick: number): Promise<void> {
    const { recent, sentTick } = this;
    if (this.seenTick === sentTick && recent.length > 0 && recent[0].tick <= sentTick + 1) {
      recent.splice(0, sentTick + 1 - recent[0].tick);
      const { startMilliseconds } = this.source.info;
      for (const tick of recent.splice(0, Math.min(SLICE_TICKS, storedTick - sentTick))) {
        this.write({ tick, startMilliseconds });
      }
      return this.past.close();
    }
    this.notices.fellBehind();
    for (const past of await this.readPast(storedTick)) {
      const { tick } = past.tick;
      if (tick > this.sentTick + 1) await this.skipTo(tick - 1);
      if (tick > this.sentTick) this.write(past);
      else this.follow(past);
      this.isOwedThePast = true;
    }
  }

  private async readPast(storedTick: number): Promise<PastTick[]> {
    try {
      const ticks = await this.past.read(this.seenTick + 1, SLICE_TICKS, storedTick);
      this.failedReads = 0;
      return ticks;
    } catch (error) {
      if (error instanceof JournalDamage && this.resumedTick && this.seenTick < this.resumedTick.tick) {
        this.points.skip(this.resumedTick);
        this.seenTick = this.resumedTick.tick;
        return [];
      }
      const reason = `the journal cannot be read to catch up: ${(error as Error).message}`;
      if (++this.failedReads >= READS_OF_DAMAGE && error instanceof JournalDamage) throw new Error(reason);
      if (this.failedReads === READS_OF_DAMAGE) this.notices.say(`${reason}; trying again`);
      await sleep(REREAD_MILLISECONDS);
      return [];
    }
  }

  private follow({ tick, startMilliseconds }: PastTick): void {
    this.points.startMilliseconds = startMilliseconds;
    this.points.follow(tick);
    this.seenTick = tick.tick;
  }

  private write({ tick, startMilliseconds }: PastTick): void {
    this.points.startMilliseconds = startMilliseconds;
    this.influx.write(this.points.next(tick));
    this.sentTick = tick.tick;
    this.seenTick = tick.tick;
    if (this.dueFigures?.tick === tick.tick) this.influx.write(this.dueFigures.lines, 0);
  }

  private figures(): string[] {
    const { analytics, info } = this.source;
    return analytics ? figureLines(analytics.figures(), info) : [];
  }

  private async skipTo(tick: number): Promise<void> {
    // The confirmed tick is counted back from the last one sent, so nothing may be pending across the hole.
    await this.influx.drain();
    const ticks = `ticks ${this.sentTick + 1} to ${tick} (up to ${secondsAt(tick)} s)`;
    this.notices.say(`${ticks} cannot be delivered: retention has removed them from the journal`);
    if (this.isOwedThePast) this.lostTicks += tick - this.sentTick;
    this.sentTick = tick;
  }

  private mark(): void {
    if (this.isOwedThePast) this.source.writer.mark(this.markName, this.confirmedTick);
  }

  private failure(): DeliveryError {
    const { destination, failureReason } = this.influx.backlog;
    return new DeliveryError(
      `${destination}: ${failureReason}. It has confirmed up to tick ${this.confirmedTick} of ` +
        `${this.source.simulation.tick}. Resume the run, or deliver the rest with: ` +
        `lineshaft replay ${this.source.store.label} --influx URL`,
    );
  }
}

/** Rejects as `openInfluxSink` does. After that only a refusal, or a server that is away at the end, is a failure. */
export async function openInfluxProjection(
  url: string,
  source: ProjectionSource,
  options: InfluxSinkOptions = {},
): Promise<InfluxProjection> {
  // `queueTicks` bounds the recent ticks here. The writer's own queue is bounded by waiting for it.
  const settings = { ...options, queueTicks: undefined, paced: true, holdTicks: UNCONFIRMED_TICKS };
  return new Projection(await InfluxWriter.open(url, settings), source, options);
}
