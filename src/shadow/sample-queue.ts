/** One channel's samples in order of time, whatever order they came in. Time only moves on. */
export const MOST_QUEUED_SAMPLES = 200_000;
/** So that a message that comes again after its ticks have run is still known for a repeat. */
const REMEMBERED_SAMPLES = 1024;

export class SampleQueue {
  private readonly times: number[] = [];
  private readonly values: number[] = [];
  /** The latest sample at or before the present, or -1. */
  private at = -1;
  private turns = 0;

  /** Rollover is undone as samples are passed, since only then is their order final. */
  constructor(private readonly wrap?: number) {}

  get room(): number {
    return MOST_QUEUED_SAMPLES - (this.times.length - this.at);
  }

  get newestNanoseconds(): number {
    return this.times[this.times.length - 1] ?? Number.NEGATIVE_INFINITY;
  }

  /** The time of the present sample. */
  get nanoseconds(): number {
    return this.times[this.at] ?? Number.NEGATIVE_INFINITY;
  }

  get nextNanoseconds(): number {
    return this.times[this.at + 1] ?? Number.POSITIVE_INFINITY;
  }

  /** Before the first sample, it is the first's. */
  get value(): number {
    return (this.values[Math.max(0, this.at)] ?? 0) + this.turns * (this.wrap ?? 0);
  }

  get nextValue(): number {
    return this.values[this.at + 1] + this.nextTurns * (this.wrap ?? 0);
  }

  has(nanoseconds: number): boolean {
    return this.times[this.placeAfter(nanoseconds) - 1] === nanoseconds;
  }

  /** The distance between the samples on either side of a time: 0 on a sample, and infinite after the last. */
  gapAt(nanoseconds: number): number {
    const place = this.placeAfter(nanoseconds);
    const from = this.times[place - 1] ?? 0;
    return from === nanoseconds ? 0 : (this.times[place] ?? Number.POSITIVE_INFINITY) - from;
  }

  /** One from before the present sample is of no more use. */
  add(nanoseconds: number, value: number): void {
    const place = this.placeAfter(nanoseconds);
    if (place <= this.at) return;
    this.times.splice(place, 0, nanoseconds);
    this.values.splice(place, 0, value);
  }

  /** Moves on by one sample, unless that is past the limit. */
  step(limitNanoseconds: number): boolean {
    if (this.nextNanoseconds > limitNanoseconds) return false;
    this.turns = this.nextTurns;
    if (++this.at === 2 * REMEMBERED_SAMPLES) {
      this.times.splice(0, REMEMBERED_SAMPLES);
      this.values.splice(0, REMEMBERED_SAMPLES);
      this.at -= REMEMBERED_SAMPLES;
    }
    return true;
  }

  /** Moves on to a time and interpolates there, operation for operation as a recording does. */
  valueAt(nanoseconds: number): number {
    while (this.step(nanoseconds));
    const { value, nanoseconds: from, nextNanoseconds: to } = this;
    if (nanoseconds <= from || !Number.isFinite(to - from)) return value;
    return value + ((this.nextValue - value) * (nanoseconds - from)) / (to - from);
  }

  /** Change per nanosecond over about this long from the present sample; nothing if no later one has come. */
  slope(spanNanoseconds: number): number | undefined {
    const { times, values, wrap } = this;
    const first = Math.max(0, this.at);
    let [last, travel] = [first, 0];
    for (; last + 1 < times.length && times[last] - times[first] < spanNanoseconds; last++) {
      const step = values[last + 1] - values[last];
      travel += wrap === undefined ? step : step - wrap * Math.round(step / wrap);
    }
    return times[last] > times[first] ? travel / (times[last] - times[first]) : undefined;
  }

  /** For the rollovers that nobody saw. */
  turn(turns: number): void {
    this.turns += turns;
  }

  private get nextTurns(): number {
    const { wrap, at, values } = this;
    return wrap === undefined || at < 0 ? this.turns : this.turns - Math.round((values[at + 1] - values[at]) / wrap);
  }

  private placeAfter(nanoseconds: number): number {
    let [low, high] = [0, this.times.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.times[middle] <= nanoseconds) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
