/** Reads bound channels of any kind as positions in the file's units, or as levels. */
import type { Notice } from '../../text/input-error.js';
import type { Binding } from '../bindings.js';
import { type Channel, quote, type Recording } from '../recording.js';
import { QuadratureCounter, StepCounter } from './counters.js';
import { integrating, type PositionSink } from './integrating.js';
import { Levels } from './levels.js';

export interface BoundTap {
  binding: Binding;
  sink: PositionSink;
}

/** One line of a pair. It has a pass of its own, since a layout may hold the two far apart. */
class Line {
  readonly pieces: AsyncGenerator<void>;
  readonly levels: Levels;
  level: number | undefined;
  private samples: { nanoseconds: number; level: number; line: number }[] = [];
  private at = 0;
  private ended = false;

  constructor(recording: Recording, channel: Channel, user: string, notices: Notice[]) {
    this.levels = new Levels(recording.file, channel, user);
    const sink: PositionSink = (nanoseconds, value, line) =>
      void this.samples.push({ nanoseconds, level: this.levels.read(value, line), line });
    this.pieces = recording.read([{ channel, sink }], notices);
  }

  get starved(): boolean {
    return !this.ended && this.at === this.samples.length;
  }

  get nextNanoseconds(): number {
    return this.samples[this.at]?.nanoseconds ?? Number.POSITIVE_INFINITY;
  }

  async fill(): Promise<void> {
    while (this.starved) {
      [this.samples, this.at] = [[], 0];
      this.ended = (await this.pieces.next()).done === true;
    }
  }

  /** Takes the next sample if it is at this time, and gives its line, or else 0. */
  take(nanoseconds: number): number {
    if (this.nextNanoseconds !== nanoseconds) return 0;
    this.level = this.samples[this.at].level;
    return this.samples[this.at++].line;
  }
}

async function* readPair(recording: Recording, { binding, sink }: BoundTap, notices: Notice[]): AsyncGenerator<void> {
  const channels = [binding.channel, binding.second as Channel];
  const [a, b] = channels.map((channel) => new Line(recording, channel, binding.as, notices));
  const counter = binding.as === 'quadrature' ? new QuadratureCounter() : new StepCounter();
  try {
    for (;;) {
      if (a.starved || b.starved) {
        yield;
        await a.fill();
        await b.fill();
      }
      const now = Math.min(a.nextNanoseconds, b.nextNanoseconds);
      if (now === Number.POSITIVE_INFINITY) break;
      const line = Math.max(a.take(now), b.take(now));
      if (a.level !== undefined && b.level !== undefined) sink(now, counter.count(a.level, b.level, line), line);
    }
  } finally {
    await Promise.all([a.pieces.return(undefined), b.pieces.return(undefined)]);
  }
  const names = channels.map(({ name }) => quote(name)).join(' and ');
  notices.push(...a.levels.notices(), ...b.levels.notices(), ...counter.notices(recording.file, names));
}

/** Single channels share one pass. Each pair is read after it, so a caller that needs them abreast reads it alone. */
export async function* readBindings(
  recording: Recording,
  taps: readonly BoundTap[],
  notices: Notice[],
): AsyncGenerator<void> {
  const singles = taps
    .filter(({ binding }) => !binding.second)
    .map(({ binding: { channel, perNanoseconds }, sink }) => ({
      channel,
      sink: perNanoseconds ? integrating(perNanoseconds, sink) : sink,
    }));
  if (singles.length > 0) yield* recording.read(singles, notices);
  for (const tap of taps) if (tap.binding.second) yield* readPair(recording, tap, notices);
}
