/** What the explorer is looking at, and the fetching of it from the journal. It knows nothing of the page. */
import type { Frame, Stretch, Timeline, Update } from '../../protocol.js';
import { api } from '../api.js';
import type { Channel } from './channels.js';
import { clamp, MINUTE_TICKS, reasonOf, seconds, TICKS_PER_SECOND } from './format.js';
import { type Range, Tape } from './tape.js';

export const SPANS_TICKS = [10, 25, 50, 100, 250, 500, 1000, 2500, 5000, 10_000, 15_000, MINUTE_TICKS];

export class Session {
  spanTicks = 20 * TICKS_PER_SECOND;
  latestTick = 0;
  timeline: Timeline = { firstTick: 0, lastTick: 0, marks: [] };
  /** The instant scrubbed to, and its frame once that has come. */
  instant: number | null = null;
  frame: Frame | null = null;
  cursors: [number, number] | null = null;
  fork: Tape | null = null;
  notice = { text: '', isAbnormal: false };
  /** Counts the returns to live, so that an answer which comes after one can be dropped. */
  visit = 0;
  private pausedTo: number | null = null;
  private firstHeardTick: number | null = null;
  private run: string | null = null;
  private readonly live: Tape;
  private readonly past: Tape;
  private isLoading = false;
  private isBehind = false;
  private isClosed = false;
  private trouble = '';
  private refreshing: Promise<void> | null = null;

  constructor(
    readonly twin: string,
    private readonly channels: Channel[],
    private readonly showFrame: (frame: Frame | null) => void,
    readonly changed: () => void,
  ) {
    this.live = new Tape(channels);
    this.past = new Tape(channels);
  }

  get isLive(): boolean {
    return this.pausedTo === null;
  }

  get lastTick(): number {
    return Math.max(this.latestTick, this.timeline.lastTick);
  }

  get tape(): Tape {
    return this.isLive ? this.live : this.past;
  }

  get range(): Range {
    const to = Math.max(this.pausedTo ?? this.latestTick, this.timeline.firstTick + this.spanTicks);
    return { from: to - this.spanTicks, to };
  }

  hear({ run, frame, samples, events }: Update): void {
    if (this.run !== null && run !== this.run) {
      this.live.clear();
      this.firstHeardTick = null;
      this.timeline = { firstTick: 0, lastTick: 0, marks: [] };
      this.goLive();
    }
    this.run = run;
    this.latestTick = frame.tick.tick;
    this.live.write(samples, events);
    if (this.firstHeardTick === null) {
      this.firstHeardTick = samples?.firstTick ?? this.latestTick;
      this.moved();
      void this.refresh();
    }
    if (this.isLive) this.changed();
  }

  /** Joins a reading of the timeline that is under way, so that a slow server is not asked again and again. */
  refresh(): Promise<void> {
    this.refreshing ??= this.loadTimeline().finally(() => {
      this.refreshing = null;
    });
    return this.refreshing;
  }

  say(text: string, isAbnormal = false): void {
    this.notice = { text, isAbnormal };
    this.changed();
  }

  fail(error: unknown): void {
    this.trouble = `The journal cannot be read: ${reasonOf(error)}`;
    this.say(this.trouble, true);
  }

  pause(): void {
    if (!this.isLive) return;
    this.past.copy(this.live);
    this.pausedTo = this.latestTick;
    this.moved();
  }

  goLive(): void {
    this.visit++;
    this.pausedTo = this.instant = this.frame = this.cursors = this.fork = null;
    this.showFrame(null);
    this.say('');
    this.moved();
  }

  panTo(to: number): void {
    this.pause();
    this.pausedTo = Math.min(Math.round(to), this.lastTick);
    this.moved();
  }

  /** Keeps `anchor` where it is on the screen. By default that is what is being looked at. */
  zoomTo(spanTicks: number, anchor = this.interest()): void {
    const share = (this.range.to - anchor) / this.spanTicks;
    this.spanTicks = spanTicks;
    if (this.isLive) this.moved();
    else this.panTo(anchor + share * spanTicks);
  }

  zoomBy(steps: number, anchor?: number): void {
    this.zoomTo(SPANS_TICKS[clamp(SPANS_TICKS.indexOf(this.spanTicks) + steps, 0, SPANS_TICKS.length - 1)], anchor);
  }

  /** Brings a tick into the middle, unless it is in view. */
  reveal(tick: number): void {
    if (tick < this.range.from || tick > this.range.to) this.panTo(tick + this.spanTicks / 2);
    this.changed();
  }

  scrubTo(tick: number, centres = true): void {
    this.pause();
    this.instant = clamp(Math.round(tick), this.timeline.firstTick, this.lastTick);
    if (centres) this.panTo(this.instant + this.spanTicks / 2);
    this.say('');
    this.moved();
  }

  showFork(tick: number, happened: Stretch, forked: Stretch): void {
    const ticks = forked.samples.line.length;
    this.scrubTo(tick, false);
    this.past.write(happened.samples, happened.events);
    this.fork = new Tape(this.channels);
    this.fork.write(forked.samples, forked.events);
    this.spanTicks = SPANS_TICKS.find((span) => span >= ticks - 1) ?? MINUTE_TICKS;
    this.panTo(tick + this.spanTicks);
  }

  close(): void {
    this.isClosed = true;
  }

  private interest(): number {
    const { from, to } = this.range;
    const wanted = [this.cursors?.[0], this.instant].find((tick) => tick != null && tick >= from && tick <= to);
    return wanted ?? (from + Math.min(to, this.latestTick)) / 2;
  }

  /** One request at a time, and then only the latest wish: a drag must not queue up replays on the server. */
  private moved(): void {
    this.changed();
    this.isBehind = true;
    if (!this.isLoading) void this.catchUp();
  }

  private async catchUp(): Promise<void> {
    this.isLoading = true;
    while (this.isBehind && !this.isClosed) {
      this.isBehind = false;
      try {
        await this.loadFrame();
        await this.loadRange();
      } catch (error) {
        this.fail(error);
      }
    }
    this.isLoading = false;
  }

  private async loadTimeline(): Promise<void> {
    try {
      this.timeline = await api.timeline(this.twin);
      if (this.notice.text === this.trouble) this.say('');
      this.moved();
    } catch (error) {
      this.fail(error);
    }
  }

  private async loadFrame(): Promise<void> {
    const { instant, visit } = this;
    if (instant === null || this.frame?.tick.tick === instant) return;
    const { frames } = await api.stretch(this.twin, instant, instant);
    if (visit !== this.visit || this.isClosed) return;
    this.frame = frames.find(({ tick }) => tick.tick === instant) ?? null;
    if (!this.frame) throw new Error(`it holds nothing at ${seconds(instant)} s`);
    this.showFrame(this.frame);
    this.changed();
  }

  private async loadRange(): Promise<void> {
    const { tape, range, timeline, run } = this;
    // While live, only what came before the page did: a browser that is behind is not given more to do.
    const end = Math.min(range.to, this.lastTick, this.isLive ? (this.firstHeardTick ?? 0) : range.to);
    const missing = tape.missing({ from: Math.max(range.from, timeline.firstTick), to: end });
    if (!missing || this.lastTick === 0) return;
    const to = Math.min(missing.to, missing.from + MINUTE_TICKS - 1);
    const { samples, events } = await api.stretch(this.twin, missing.from, to);
    if (run !== this.run) return;
    tape.write(samples, events);
    if (to < missing.to && tape.has(to)) this.isBehind = true;
    this.changed();
  }
}
