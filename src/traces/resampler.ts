import { InputError } from '../text/input-error.js';
import type { FeedEdge, FeedStart } from '../twin/feed.js';
import { TICK_NANOSECONDS } from './grid.js';
import type { Recording } from './recording.js';
import type { ChannelSurvey } from './survey.js';
import { Track } from './track.js';

export const BLOCK_TICKS = 256;

/** A run of ticks, ready to be handed out. */
export interface Block {
  firstTick: number;
  /** Tick after tick, each with all its signals. */
  positions: Float64Array;
  /** By tick within the block. */
  edges: (FeedEdge[] | undefined)[];
}

interface Pass {
  tracks: Track[];
  pieces: AsyncGenerator<void>;
}

/** Channels on the same rows share a pass. Others get their own, so that none piles up while another is sought. */
function openPasses(recording: Recording, tracks: readonly Track[]): Pass[] {
  const groups = new Map<string, Track[]>();
  for (const track of tracks) {
    const { samples, firstLine, lastLine, lastNanoseconds } = track.outline;
    const key = [samples, firstLine, lastLine, lastNanoseconds].join();
    groups.set(key, [...(groups.get(key) ?? []), track]);
  }
  return [...groups.values()].map((group) => {
    const taps = group.map(({ outline, sink }) => ({ channel: outline.binding.channel, sink }));
    return { tracks: group, pieces: recording.read(taps, []) };
  });
}

/** Puts a recording's channels on the 2 ms grid, a block at a time. */
export class Resampler {
  readonly start: FeedStart;
  private readonly signals: Track[];
  private readonly inputs: Track[];
  private readonly passes: Pass[];
  private tick = 0;

  constructor(
    private readonly recording: Recording,
    channels: readonly ChannelSurvey[],
  ) {
    const tracks = channels.map((channel) => new Track(channel));
    this.signals = tracks.filter(({ outline }) => outline.binding.kind === 'position');
    this.inputs = tracks.filter(({ outline }) => outline.binding.kind === 'input');
    this.passes = openPasses(recording, tracks);
    this.start = {
      signals: this.signals.map(({ outline }) => outline.binding.index),
      positions: this.signals.map((track) => track.counts(track.outline.first)),
      inputs: this.inputs.map(({ outline }) => outline.binding.index),
      levels: this.inputs.map(({ outline }) => (outline.first === 0 ? 0 : 1)),
    };
  }

  async next(): Promise<Block> {
    const { signals } = this;
    const positions = new Float64Array(BLOCK_TICKS * signals.length);
    const block: Block = { firstTick: this.tick + 1, positions, edges: new Array(BLOCK_TICKS) };
    for (let i = 0; i < BLOCK_TICKS; i++) {
      const now = ++this.tick * TICK_NANOSECONDS;
      for (const pass of this.passes)
        for (const track of pass.tracks) if (!track.covers(now)) await this.readOn(pass, track, now);
      block.edges[i] = this.edgesUpTo(now);
      for (let s = 0; s < signals.length; s++) positions[i * signals.length + s] = signals[s].countsAt(now);
    }
    return block;
  }

  async close(): Promise<void> {
    await Promise.all(this.passes.map(({ pieces }) => pieces.return(undefined)));
  }

  private async readOn(pass: Pass, track: Track, now: number): Promise<void> {
    for (const each of pass.tracks) each.dropPast();
    while (!track.covers(now)) {
      const { done } = await pass.pieces.next();
      if (done && !track.covers(now))
        throw new InputError('the trace became shorter while it was being read', { file: this.recording.file });
    }
  }

  private edgesUpTo(now: number): FeedEdge[] | undefined {
    let changes: { time: number; input: number; level: 0 | 1 }[] | undefined;
    for (const track of this.inputs)
      for (let time = track.nextEdge(now); time !== undefined; time = track.nextEdge(now)) {
        changes ??= [];
        changes.push({ time, input: track.outline.binding.index, level: track.level });
      }
    return changes
      ?.sort((a, b) => a.time - b.time)
      .map(({ time, input, level }) => ({
        input,
        level,
        // A change at time 0 itself has no tick before it, so it comes just after.
        fraction: Math.max(1, time - (now - TICK_NANOSECONDS)) / TICK_NANOSECONDS,
        positions: this.signals.map((signal) => signal.countsAt(time)),
      }));
  }
}
