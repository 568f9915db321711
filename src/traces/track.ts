import { settle } from './grid.js';
import type { PositionSink } from './kinds/integrating.js';
import { unwrapping } from './rollover.js';
import type { ChannelSurvey } from './survey.js';

/** A loop up to this long plays from memory, and a longer one is read again for each lap. */
const MOST_SAMPLES_KEPT = 100_000;

/** The samples of one bound channel around the present time. Time only moves on, unless it is rewound to a mark. */
export class Track {
  readonly sink: PositionSink;
  private times: number[] = [];
  private values: number[] = [];
  private velocities: number[] = [];
  /** The latest sample at or before the present. */
  private at = 0;
  private marked: number | undefined;
  private unread: number;

  constructor(readonly outline: ChannelSurvey) {
    const { wrap } = outline.binding;
    const add: PositionSink = (nanoseconds, value, _, velocity) => this.add(settle(nanoseconds), value, velocity);
    this.sink = wrap === undefined ? add : unwrapping(wrap, add);
    this.unread = outline.samples;
  }

  /** Whether every sample up to this time is here, and the one after it. */
  covers(nanoseconds: number): boolean {
    return this.unread === 0 || this.times[this.times.length - 1] > nanoseconds;
  }

  moveTo(nanoseconds: number): void {
    const { times } = this;
    while (this.at + 1 < times.length && times[this.at + 1] <= nanoseconds) this.at++;
  }

  /** In the file's units. Before the first sample and after the last, the position holds. */
  valueAt(nanoseconds: number): number {
    this.moveTo(nanoseconds);
    const { times, values, velocities, at } = this;
    const { second, perNanoseconds } = this.outline.binding;
    // A counter of two lines holds between their edges.
    if (at + 1 === times.length || nanoseconds <= times[at] || second) return values[at];
    const since = nanoseconds - times[at];
    const step = times[at + 1] - times[at];
    const linear = values[at] + ((values[at + 1] - values[at]) * since) / step;
    if (!perNanoseconds) return linear;
    // A velocity that is linear between rows makes the position a parabola.
    return linear - ((velocities[at + 1] - velocities[at]) * since * (step - since)) / (2 * step * perNanoseconds);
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

  mark(): void {
    this.marked = this.at;
  }

  rewind(): boolean {
    this.at = this.marked ?? this.at;
    return this.marked !== undefined;
  }

  dropPast(): void {
    if (this.at === 0 || (this.marked !== undefined && this.times.length <= MOST_SAMPLES_KEPT)) return;
    this.times = this.times.slice(this.at);
    this.values = this.values.slice(this.at);
    this.velocities = this.velocities.slice(this.at);
    this.at = 0;
    this.marked = undefined;
  }

  private add(nanoseconds: number, value: number, velocity: number | undefined): void {
    // A log that is still being written is read as far as it was checked.
    if (this.unread === 0) return;
    this.unread--;
    const { times, values } = this;
    const last = times.length - 1;
    // Of many rows at one instant only the ends matter, which bounds memory when a logger's clock is stuck.
    const merges = this.outline.binding.kind === 'position' || values[last] === values[last - 1];
    const index = last > this.at && times[last - 1] === nanoseconds && merges ? last : last + 1;
    times[index] = nanoseconds;
    values[index] = value;
    if (velocity !== undefined) this.velocities[index] = velocity;
  }
}
