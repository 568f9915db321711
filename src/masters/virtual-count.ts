/** A master with no hardware: a count whose rate ramps to a set frequency. Counts and seconds. */
import { TICK_SECONDS, TICKS_PER_SECOND } from '../motion/time.js';

export interface VirtualCount {
  /** The frequency aimed for, and the rate of getting there; a rate of 0 is at once. */
  target: number;
  acceleration: number;
  frequency: number;
  /** Whole counts and the fraction are kept apart, so that a long run loses no precision. */
  count: number;
  fraction: number;
}

export function createVirtualCount(frequency = 0): VirtualCount {
  return { target: frequency, acceleration: 0, frequency, count: 0, fraction: 0 };
}

/** Sums of decimal fractions land a hair either side of a whole count. */
const WHOLE_SLACK = 1e-7;

export function stepVirtualCount(source: VirtualCount): void {
  const change = source.target - source.frequency;
  if (change === 0) {
    source.fraction += source.frequency / TICKS_PER_SECOND;
  } else {
    const seconds = source.acceleration > 0 ? Math.min(TICK_SECONDS, Math.abs(change) / source.acceleration) : 0;
    const reached =
      seconds < TICK_SECONDS ? source.target : source.frequency + Math.sign(change) * source.acceleration * seconds;
    source.fraction += ((source.frequency + reached) / 2) * seconds + reached * (TICK_SECONDS - seconds);
    source.frequency = reached;
  }
  const whole = Math.floor(source.fraction + WHOLE_SLACK);
  source.count += whole;
  source.fraction -= whole;
}
