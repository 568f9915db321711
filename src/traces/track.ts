import { settle } from './grid.js';
import type { SampleSink } from './recording.js';
import { unwrapping } from './rollover.js';
import type { ChannelSurvey } from './survey.js';

/** The samples of one bound channel around the present time. Time only moves on. */
export class Track {
  readonly sink: SampleSink;
  private times: number[] = [];
  private values: number[] = [];
  /** The latest sample at or before the present. */
  private at = 0;
  private unread: number;

  constructor(readonly outline: ChannelSurvey) {
    const { wrap } = outline.binding;
    const add: SampleSink = (nanoseconds, value) => this.add(settle(nanoseconds), value);
    this.sink = wrap === undefined ? add : unwrapping(wrap, add);
    this.unread = outline.samples;
  }

  /** Whether every sample up to this time is here, and the one after it. */
  covers(nanoseconds: number): boolean {
    return this.unread === 0 || this.times[this.times.length - 1] > nanoseconds;
  }

  /** Before the first sample and after the last, the position holds. */
  countsAt(nanoseconds: number): number {
    const { times, values } = this;
    while (this.at + 1 < times.length && times[this.at + 1] <= nanoseconds) this.at++;
    const { at } = this;
    if (at + 1 === times.length || nanoseconds <= times[at]) return this.counts(values[at]);
    return this.counts(
      values[at] + ((values[at + 1] - values[at]) * (nanoseconds - times[at])) / (times[at + 1] - times[at]),
    );
  }

  /** Rounding positions, never steps, keeps the total travel exact. */
  counts(value: number): number {
    return Math.round(value * (this.outline.binding.scale ?? 1)) || 0;
  }

  /** Moves on to the next change of level and gives its time, or nothing if there is none up to the limit. */
  nextEdge(limitNanoseconds: number): number | undefined {
    const { times, values } = this;
    while (this.at + 1 < times.length && times[this.at + 1] <= limitNanoseconds) {
      this.at++;
      if (values[this.at] !== values[this.at - 1]) return times[this.at];
    }
    return undefined;
  }

  get level(): 0 | 1 {
    return this.values[this.at] === 0 ? 0 : 1;
  }

  dropPast(): void {
    if (this.at === 0) return;
    this.times = this.times.slice(this.at);
    this.values = this.values.slice(this.at);
    this.at = 0;
  }

  private add(nanoseconds: number, value: number): void {
    // A log that is still being written is read as far as it was checked.
    if (this.unread === 0) return;
    this.unread--;
    const { times, values } = this;
    const last = times.length - 1;
    // Of many rows at one instant only the ends matter, which bounds memory when a logger's clock is stuck.
    const merges = this.outline.binding.kind === 'position' || values[last] === values[last - 1];
    if (last > this.at && times[last - 1] === nanoseconds && merges) values[last] = value;
    else {
      times.push(nanoseconds);
      values.push(value);
    }
  }
}
