/** Keeps InfluxDB in step with a live run's journal, through outages and restarts of either. */
import { setTimeout as sleep } from 'node:timers/promises';
import { JournalDamage, type JournalStore } from '../../journal/store.js';
import type { JournalWriter } from '../../journal/writer.js';
import { secondsAt, TICKS_PER_SECOND } from '../../motion/time.js';
import { OUTAGE_MILLISECONDS } from '../../publish/backlog.js';
import { writeCutSeconds } from '../../publish/influx/cut-seconds.js';
import { FIGURES_EVERY_TICKS, figureLines } from '../../publish/influx/figures.js';
import { LineBuffer } from '../../publish/influx/line-buffer.js';
import { InfluxPoints } from '../../publish/influx/points.js';
import type { FigureOptions, InfluxSinkOptions } from '../../publish/influx/sink.js';
import { InfluxWriter } from '../../publish/influx/writer.js';
import { sampleTick } from '../../twin/observe.js';
import type { Recorder } from '../../twin/run.js';
import type { Simulation } from '../../twin/simulation.js';
import { DeliveryError, type RunInfo } from '../../twin/sink.js';
import type { Tick } from '../../twin/tick.js';
import { ProgressNotices } from './notices.js';
import { type PastTick, PastTicks } from './past-ticks.js';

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
/** Two of the journal's spans. */
const ENCODED_TICKS = 500;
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
  /**
   * The points of the ticks after `sentTick`, which wait for the journal to store them. While the server keeps up,
   * each tick is encoded as it is run, so that the work never comes in a lump and no objects pile up.
   */
  private readonly encoded = new LineBuffer();
  /** How many lines each of those ticks has. */
  private readonly encodedCounts: number[] = [];
  /** The latest ticks that are not yet encoded, which save reading the journal after a short delay. */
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
  private isReadingPast = false;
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
    return this.encodedCounts.length + this.recent.length + this.influx.backlog.pending;
  }

  record(simulation: Simulation): void {
    if (this.influx.backlog.failure) throw this.failure();
    const limit = this.options.queueTicks ?? RECENT_TICKS;
    const { recent } = this;
    if (this.encodedCounts.length + recent.length >= limit) recent.splice(0, Math.ceil(limit / 2));
    recent.push(sampleTick(simulation));
    if (simulation.tick % FIGURES_EVERY_TICKS === 0) this.dueFigures = { tick: simulation.tick, lines: this.figures() };
    // A slice that is being read from the journal has the turn.
    if (recent.length === 1 && !this.isReadingPast) this.encodeRecent();
  }

  close(): Promise<void> {
    this.closed ??= this.finish();
    return this.closed;
  }

  private get confirmedTick(): number {
    return this.sentTick - this.influx.backlog.pending;
  }

  /** The last tick that has been both seen and sent. */
  private get doneTick(): number {
    return Math.min(this.seenTick, this.sentTick);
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
    while (!backlog.failure && !(this.isClosing && this.doneTick >= simulation.tick)) {
      await this.influx.ready();
      this.notices.update();
      const before = this.doneTick;
      if (before < writer.storedTick) await this.sendSlice(writer.storedTick);
      if (this.sentTick >= writer.storedTick) this.influx.flush();
      if (this.doneTick > before || !this.isClosing) progressAt = performance.now();
      if (performance.now() - progressAt > patience) {
        await this.influx.drain();
        throw new Error('the journal cannot supply the last ticks');
      }
      await sleep(this.doneTick > before ? REST_MILLISECONDS : IDLE_MILLISECONDS);
    }
  }

  /** Encodes a slice of the recent ticks, if they follow on from the last one seen. */
  private encodeRecent(): void {
    const { recent, encoded, encodedCounts, seenTick } = this;
    if (seenTick < this.sentTick || recent.length === 0 || recent[0].tick > seenTick + 1) return;
    if (recent[0].tick <= seenTick) recent.splice(0, seenTick + 1 - recent[0].tick);
    const room =
      Math.min(ENCODED_TICKS, Math.ceil((this.options.queueTicks ?? RECENT_TICKS) / 2)) - encodedCounts.length;
    for (const tick of recent.splice(0, Math.min(SLICE_TICKS, room))) {
      const before = encoded.length;
      this.encode({ tick, startMilliseconds: this.source.info.startMilliseconds }, encoded);
      encodedCounts.push(encoded.length - before);
    }
  }

  private async sendSlice(storedTick: number): Promise<void> {
    this.encodeRecent();
    if (this.encodedCounts.length > 0) {
      const counts = this.encodedCounts.splice(0, Math.min(SLICE_TICKS, storedTick - this.sentTick));
      const total = counts.reduce((sum, count) => sum + count, 0);
      this.influx.fill(counts.length, (lines) => this.encoded.moveTo(lines, total));
      this.sentTick += counts.length;
      return this.past.close();
    }
    this.notices.fellBehind();
    this.isReadingPast = true;
    for (const past of await this.readPast(storedTick)) {
      const { tick } = past.tick;
      if (tick > this.sentTick + 1) await this.skipTo(tick - 1);
      if (tick > this.sentTick) this.write(past);
      else this.follow(past);
      this.isOwedThePast = true;
    }
    this.isReadingPast = false;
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

  private write(past: PastTick): void {
    this.influx.fill(1, (lines) => this.encode(past, lines));
    this.sentTick = past.tick.tick;
  }

  private encode({ tick, startMilliseconds }: PastTick, lines: LineBuffer): void {
    this.points.startMilliseconds = startMilliseconds;
    this.points.next(tick, lines);
    this.seenTick = tick.tick;
    if (this.dueFigures?.tick === tick.tick) for (const line of this.dueFigures.lines) lines.add(line);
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
