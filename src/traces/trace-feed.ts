import { InputError, type Notice } from '../text/input-error.js';
import type { Feed, FeedSample, FeedStart } from '../twin/feed.js';
import { bindPorts } from './bindings.js';
import { openRecording } from './open-recording.js';
import { checkPlaying, planPlaying } from './playing.js';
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
  private readonly lastTick: number;

  constructor(
    private readonly resampler: Resampler,
    readonly ticks: number | undefined,
  ) {
    this.start = resampler.start;
    this.lastTick = ticks ?? Number.POSITIVE_INFINITY;
  }

  ready(throughTick: number): Promise<void> | undefined {
    this.wantedTick = Math.max(this.wantedTick, Math.min(this.lastTick, throughTick + AHEAD_TICKS));
    if (!this.filling && !this.failure && this.filledTick < this.wantedTick) this.filling = this.fill();
    const needed = Math.min(this.lastTick, throughTick);
    return this.filledTick >= needed ? undefined : this.waitFor(needed);
  }

  read(tick: number, sample: FeedSample): void {
    const { blocks } = this;
    const held = Math.min(tick, this.lastTick);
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
  checkPlaying(options);
  const recording = await openRecording(file, options);
  const bindings = bindPorts(recording, options);
  const { channels, notices } = await survey(recording, bindings, options.speed);
  const lastNanoseconds = Math.max(...channels.map((channel) => channel.lastNanoseconds));
  const playing = planPlaying(recording.file, lastNanoseconds, options, notices);
  const feed = new ReadAhead(await Resampler.open(recording, channels, playing), playing.ticks);
  try {
    await feed.ready(1);
  } catch (error) {
    await feed.close();
    throw error;
  }
  return Object.assign(feed, {
    notices,
    bindings: bindings.map(({ port, channel, second }) => ({
      port,
      channel: second ? `${channel.name},${second.name}` : channel.name,
    })),
  });
}
