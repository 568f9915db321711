import { TICK_MILLISECONDS } from '../motion/time.js';

export const TICK_NANOSECONDS = TICK_MILLISECONDS * 1e6;
const NOISE_NANOSECONDS = 1000;

/** A time such as 0.01199999 s means the tick beside it. */
export function settle(nanoseconds: number): number {
  const nearest = Math.round(nanoseconds / TICK_NANOSECONDS) * TICK_NANOSECONDS;
  return Math.abs(nanoseconds - nearest) < NOISE_NANOSECONDS ? nearest : nanoseconds;
}

/** The first tick at or after a time. */
export function tickCovering(nanoseconds: number): number {
  return Math.ceil(settle(nanoseconds) / TICK_NANOSECONDS);
}
