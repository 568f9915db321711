import type { Notice } from '../../text/input-error.js';
import { Tally } from '../recording.js';

const BINS_PER_OCTAVE = 16;
const MOST_GAPS_LISTED = 5;
const LEAST_STEPS = 4;

interface Bin {
  steps: number;
  nanoseconds: number;
}

export function timeText(nanoseconds: number): string {
  const [size, unit] = nanoseconds >= 1e9 ? [1e9, 's'] : nanoseconds >= 1e5 ? [1e6, 'ms'] : [1e3, 'µs'];
  return `${Number((nanoseconds / size).toPrecision(6))} ${unit}`;
}

/** Rows whose time falls from the start may be newest first, and `--period` would play those backwards. */
export function adviceOnOrder(fromTheStart: boolean): string {
  return fromTheStart ? 'sort the rows oldest first' : 'sort the rows, or give --period to do without the time column';
}

const mean = (bin: Bin): number => bin.nanoseconds / bin.steps;

/** Watches the times of one channel. A histogram of their steps gives the usual one in flat memory. */
export class TimingWatch {
  private last: number | undefined;
  private steps = 0;
  private lastStep = 0;
  private lastBin: Bin = { steps: 0, nanoseconds: 0 };
  private readonly bins = new Map<number, Bin>();
  private readonly longest: { nanoseconds: number; line: number }[] = [];
  private readonly repeats = new Tally();
  private readonly backward = new Tally();

  see(nanoseconds: number, line: number): void {
    const { last } = this;
    // The way back up from a row that is out of order is no gap.
    if (last === undefined || nanoseconds > last) this.last = nanoseconds;
    if (last === undefined) return;
    if (nanoseconds === last) this.repeats.add(line);
    else if (nanoseconds < last) this.backward.add(line);
    else this.seeStep(nanoseconds - last, line);
  }

  /** The median step, to within a bin. */
  get usualNanoseconds(): number | undefined {
    let below = 0;
    for (const [, bin] of [...this.bins].sort(([a], [b]) => a - b)) {
      below += bin.steps;
      if (below >= this.steps / 2) return mean(bin);
    }
    return undefined;
  }

  /** Whether nine steps in ten are within a quarter of the usual one. */
  get even(): boolean {
    return this.stepsBetween(0.75, 1.25) >= 0.9 * this.steps;
  }

  /** On/off lines are often logged with a row for each change, so they have gaps only if their rows are even. */
  notices(file: string, onOff: boolean): Notice[] {
    return [
      ...this.repeats.report(file, 'the time repeats, so the rows count as one instant; --period spaces rows evenly'),
      ...this.backward.report(file, `time goes back, which a run refuses; ${adviceOnOrder(this.steps === 0)}`),
      ...(onOff && !this.even ? [] : this.gaps(file)),
    ];
  }

  private gaps(file: string): Notice[] {
    const usual = this.usualNanoseconds;
    // A log with a row for each change has no rate, and so no gaps.
    if (usual === undefined || this.steps < LEAST_STEPS || this.stepsBetween(0.5, 1.6) < 0.7 * this.steps) return [];
    const steady = this.stepsBetween(0.75, 1.25) >= 0.98 * this.stepsBetween(0, 1.75);
    const times = steady ? 1.75 : 4;
    const gaps = this.longest.filter((gap) => gap.nanoseconds > times * usual).sort((a, b) => a.line - b.line);
    const more = gaps.length < MOST_GAPS_LISTED ? 0 : this.stepsBetween(times, Number.POSITIVE_INFINITY) - gaps.length;
    return gaps.map(({ nanoseconds, line }, i) => ({
      file,
      line,
      message: `a gap of ${timeText(nanoseconds)} ends here, where rows are usually ${timeText(usual)} apart${more > 0 && i === gaps.length - 1 ? ` (and ${more} more, none longer)` : ''}`,
    }));
  }

  private stepsBetween(leastTimes: number, mostTimes: number): number {
    const usual = this.usualNanoseconds ?? 0;
    return [...this.bins.values()]
      .filter((bin) => mean(bin) >= leastTimes * usual && mean(bin) <= mostTimes * usual)
      .reduce((sum, bin) => sum + bin.steps, 0);
  }

  private seeStep(nanoseconds: number, line: number): void {
    if (nanoseconds !== this.lastStep) {
      const key = Math.round(Math.log2(nanoseconds) * BINS_PER_OCTAVE);
      this.lastStep = nanoseconds;
      this.lastBin = this.bins.get(key) ?? { steps: 0, nanoseconds: 0 };
      this.bins.set(key, this.lastBin);
    }
    this.steps++;
    this.lastBin.steps++;
    this.lastBin.nanoseconds += nanoseconds;
    const { longest } = this;
    if (longest.length === MOST_GAPS_LISTED && nanoseconds <= longest[MOST_GAPS_LISTED - 1].nanoseconds) return;
    longest.push({ nanoseconds, line });
    longest.sort((a, b) => b.nanoseconds - a.nanoseconds).splice(MOST_GAPS_LISTED);
  }
}
