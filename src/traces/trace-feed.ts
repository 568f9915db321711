import { InputError, type Notice } from '../text/input-error.js';
import type { Feed, FeedSample, FeedStart } from '../twin/feed.js';
import { bindPorts } from './bindings.js';
import { tickCovering } from './grid.js';
import { openRecording } from './open-recording.js';
import type { TraceOptions } from './recording.js';
import { BLOCK_TICKS, type Block, Resampler } from './resampler.js';
import { survey } from './survey.js';

export type { TraceOptions };

export type TraceFeed = Feed & { notices: Notice[]; bindings: { port: string; channel: string }[] };

/** About four seconds, so that a paced clock does not wait for the disk. */
const AHEAD_TICKS = 2048;

/** Keeps resampled blocks ready ahead of the clock. */
class ReadAhead implements Feed {
  readonly start: FeedStart;
  private readonly blocks: Block[] = [];
  private filledTick = 0;
  private wantedTick = 0;
  private filling: Promise<void> | undefined;
  private failure: unknown;
  private closed = false;

  constructor(
    private readonly resampler: Resampler,
    readonly ticks: number,
  ) {
    this.start = resampler.start;
  }

  ready(throughTick: number): Promise<void> | undefined {
    this.wantedTick = Math.max(this.wantedTick, Math.min(this.ticks, throughTick + AHEAD_TICKS));
    if (!this.filling && !this.failure && this.filledTick < this.wantedTick) this.filling = this.fill();
    const needed = Math.min(this.ticks, throughTick);
    return this.filledTick >= needed ? undefined : this.waitFor(needed);
  }

  read(tick: number, sample: FeedSample): void {
    const { blocks } = this;
    const held = Math.min(tick, this.ticks);
    while (held >= blocks[0].firstTick + BLOCK_TICKS) blocks.shift();
    const offset = held - blocks[0].firstTick;
    const width = this.start.signals.length;
    for (let s = 0; s < width; s++) sample.positions[s] = blocks[0].positions[offset * width + s];
    const edges = blocks[0].edges[offset];
    if (edges && held === tick) for (const edge of edges) sample.edges.push(edge);
  }

  async close(): Promise<void> {
    this.closed = true;
    await this.filling;
    await this.resampler.close();
  }

  /** A failure is kept until the clock reaches it, since nobody awaits reading ahead. */
  private async fill(): Promise<void> {
    try {
      do {
        this.blocks.push(await this.resampler.next());
        this.filledTick += BLOCK_TICKS;
      } while (!this.closed && this.filledTick < this.wantedTick);
    } catch (error) {
      this.failure = error;
    }
    this.filling = undefined;
  }

  private async waitFor(tick: number): Promise<void> {
    await this.filling;
    if (this.filledTick < tick) throw this.failure ?? new Error('the trace feed is closed');
  }
}

/** Checks a recording from end to end, then streams it as a feed. The caller shows `notices` and closes the feed. */
export async function openTraceFeed(file: string, options: TraceOptions = {}): Promise<TraceFeed> {
  if (options.decimal !== undefined && options.decimal !== '.' && options.decimal !== ',')
    throw new InputError(`--decimal takes . or , and not "${options.decimal}"`);
  const recording = await openRecording(file, options);
  const bindings = bindPorts(recording, options);
  const { channels, notices } = await survey(recording, bindings);
  const ticks = Math.max(1, ...channels.map((channel) => tickCovering(channel.lastNanoseconds)));
  const feed = new ReadAhead(new Resampler(recording, channels), ticks);
  try {
    await feed.ready(1);
  } catch (error) {
    await feed.close();
    throw error;
  }
  return Object.assign(feed, {
    notices,
    bindings: bindings.map(({ port, channel }) => ({ port, channel: channel.name })),
  });
}
