import type { FeedEdge, FeedStart } from '../twin/feed.js';
import { TICK_NANOSECONDS } from './grid.js';
import { Lap } from './lap.js';
import type { Playing } from './playing.js';
import type { Recording } from './recording.js';
import type { ChannelSurvey } from './survey.js';

export const BLOCK_TICKS = 256;

/** A run of ticks, ready to be handed out. */
export interface Block {
  firstTick: number;
  /** Tick after tick, each with all its signals. */
  positions: Float64Array;
  /** By tick within the block. */
  edges: (FeedEdge[] | undefined)[];
}

/** Puts a recording's channels on the 2 ms grid, a block at a time. */
export class Resampler {
  readonly start: FeedStart;
  private tick = 0;
  private laps = 0;
  /** The recording's time at the last tick, as this lap counts it. */
  private before: number;
  private readonly startValues: number[];
  /** Of one lap, in the file's units. It is added before rounding, so that laps do not drift. */
  private travels: number[];
  private edges: FeedEdge[] | undefined;

  private constructor(
    private lap: Lap,
    private readonly openLap: () => Promise<Lap>,
    private readonly playing: Playing,
  ) {
    const from = playing.fromNanoseconds;
    this.before = from;
    this.startValues = lap.signals.map((track) => (from === 0 ? track.outline.first : track.valueAt(from)));
    this.travels = lap.signals.map(() => 0);
    this.start = {
      signals: lap.signals.map(({ outline }) => outline.binding.index),
      positions: lap.signals.map((track, s) => track.counts(this.startValues[s])),
      inputs: lap.inputs.map(({ outline }) => outline.binding.index),
      levels: lap.inputs.map(({ level }) => level),
    };
  }

  static async open(recording: Recording, channels: readonly ChannelSurvey[], playing: Playing): Promise<Resampler> {
    const openLap = async (): Promise<Lap> => {
      const lap = new Lap(recording, channels);
      await lap.seek(playing.fromNanoseconds, playing.loop).catch(async (error: unknown) => {
        await lap.close();
        throw error;
      });
      return lap;
    };
    return new Resampler(await openLap(), openLap, playing);
  }

  async next(): Promise<Block> {
    const { fromNanoseconds: from, toNanoseconds: to, speed, loop } = this.playing;
    const width = this.startValues.length;
    const positions = new Float64Array(BLOCK_TICKS * width);
    const block: Block = { firstTick: this.tick + 1, positions, edges: new Array(BLOCK_TICKS) };
    for (let i = 0; i < BLOCK_TICKS; i++) {
      let now = from + (Math.round(++this.tick * TICK_NANOSECONDS * speed) - this.laps * (to - from));
      this.edges = undefined;
      for (; loop && now > to; now -= to - from) await this.startOver(now);
      const held = Math.min(now, to);
      if (!this.lap.covers(held)) await this.lap.readTo(held);
      this.takeEdges(held, now);
      block.edges[i] = this.edges;
      for (let s = 0; s < width; s++) positions[i * width + s] = this.countsAt(s, held);
      this.before = now;
    }
    return block;
  }

  close(): Promise<void> {
    return this.lap.close();
  }

  private countsAt(signal: number, nanoseconds: number): number {
    const track = this.lap.signals[signal];
    return track.counts(track.valueAt(nanoseconds) + this.laps * this.travels[signal]);
  }

  /** Ends a lap within the tick that ends at `now`. Inputs return to their first levels there. */
  private async startOver(now: number): Promise<void> {
    const { fromNanoseconds: from, toNanoseconds: to } = this.playing;
    const { lap, start } = this;
    await lap.readTo(to);
    this.takeEdges(to, now);
    for (const [i, level] of start.levels.entries())
      if (lap.inputs[i].level !== level) this.addEdge(start.inputs[i], level, to, now);
    this.travels = lap.signals.map((track, s) => track.valueAt(to) - this.startValues[s]);
    this.laps++;
    this.before -= to - from;
    if (lap.rewind()) return;
    await lap.close();
    this.lap = await this.openLap();
  }

  private takeEdges(limit: number, now: number): void {
    let changes: { time: number; input: number; level: 0 | 1 }[] | undefined;
    for (const track of this.lap.inputs)
      for (let time = track.nextEdge(limit); time !== undefined; time = track.nextEdge(limit)) {
        changes ??= [];
        changes.push({ time, input: track.outline.binding.index, level: track.level });
      }
    if (!changes) return;
    for (const { time, input, level } of changes.sort((a, b) => a.time - b.time)) this.addEdge(input, level, time, now);
  }

  private addEdge(input: number, level: 0 | 1, time: number, now: number): void {
    this.edges ??= [];
    this.edges.push({
      input,
      level,
      // A change at time 0 itself has no tick before it, so it comes just after.
      fraction: Math.max(1, time - this.before) / (now - this.before),
      positions: this.startValues.map((_, s) => this.countsAt(s, time)),
    });
  }
}
