/** Throughput, yield, and the statistics of the plant's quality figure. */
import { TICKS_PER_SECOND } from '../../motion/time.js';
import type { Quality, TwinEvent } from '../../twin/tick.js';
import { Quantiles } from './quantiles.js';

export interface ProductionFigures {
  parts: number;
  good: number;
  rejects: number;
  /** The share of parts that are good; null with none. */
  yield: number | null;
  /** From the first part on, so that starting up does not count. Null with fewer than two parts. */
  partsPerHour: number | null;
  goodPerHour: number | null;
}

/** Of the error from the target, over every part that could be measured. */
export interface QualityFigures extends Quality {
  count: number;
  mean: number;
  /** The sample's standard deviation; null with one part. */
  deviation: number | null;
  min: number;
  max: number;
  p1: number;
  p5: number;
  p50: number;
  p95: number;
  p99: number;
  /** From the mean to the nearer limit, in threes of deviations. Null when the parts do not vary. */
  cpk: number | null;
}

const TICKS_PER_HOUR = 3600 * TICKS_PER_SECOND;
/** A spread below this is the rounding of doubles, and would give a Cpk of billions. */
const LEAST_DEVIATION = 1e-8;

export class ProductionMeter {
  private parts = 0;
  private good = 0;
  /** Of the first and last part since the start, or since a tick was left out; -1 before there is one. */
  private firstTick = -1;
  private lastTick = -1;
  /** The parts whose making was seen from the part before, and the time that they took. */
  private timedParts = 0;
  private timedTicks = 0;
  private longestGapTicks = 0;
  private measured = 0;
  private mean = 0;
  private squares = 0;
  private min = Number.POSITIVE_INFINITY;
  private max = Number.NEGATIVE_INFINITY;
  private readonly quantiles = new Quantiles();

  add({ tick, good, error }: TwinEvent): void {
    this.parts++;
    if (this.firstTick < 0) this.firstTick = tick;
    if (tick > this.firstTick) {
      this.timedParts++;
      this.timedTicks += tick - this.lastTick;
      this.longestGapTicks = Math.max(this.longestGapTicks, tick - this.lastTick);
    }
    this.lastTick = tick;
    if (good) this.good++;
    if (error === undefined) return;
    const step = error - this.mean;
    this.mean += step / ++this.measured;
    this.squares += step * (error - this.mean);
    this.min = Math.min(this.min, error);
    this.max = Math.max(this.max, error);
    this.quantiles.add(error);
  }

  /** For a tick that is left out. The time until the next part does not count. */
  skip(tick: number): void {
    this.timedTicks += this.overdueTicks(tick);
    this.firstTick = -1;
  }

  /** The part in hand is not held against the line, unless it has taken longer than any before. */
  private overdueTicks(tick: number): number {
    const waited = tick - this.lastTick;
    return this.firstTick >= 0 && this.timedParts > 0 && waited > this.longestGapTicks + 1 ? waited : 0;
  }

  production(tick: number): ProductionFigures {
    const { parts, good, timedParts, timedTicks } = this;
    const rate = timedParts > 0 ? (timedParts * TICKS_PER_HOUR) / (timedTicks + this.overdueTicks(tick)) : null;
    return {
      parts,
      good,
      rejects: parts - good,
      yield: parts > 0 ? good / parts : null,
      partsPerHour: rate,
      goodPerHour: rate === null ? null : (rate * good) / parts,
    };
  }

  quality(quality: Quality | null): QualityFigures | null {
    const { measured: count, mean, min, max } = this;
    if (!quality || count === 0) return null;
    const deviation = count > 1 ? Math.sqrt(this.squares / (count - 1)) : null;
    const room = Math.min(
      (quality.upperLimit ?? Number.POSITIVE_INFINITY) - mean,
      mean - (quality.lowerLimit ?? Number.NEGATIVE_INFINITY),
    );
    const cpk = deviation && deviation > LEAST_DEVIATION && Number.isFinite(room) ? room / (3 * deviation) : null;
    const [p1, p5, p50, p95, p99] = [0.01, 0.05, 0.5, 0.95, 0.99].map((share) => this.quantiles.at(share));
    return { ...quality, count, mean, deviation, min, max, p1, p5, p50, p95, p99, cpk };
  }
}
