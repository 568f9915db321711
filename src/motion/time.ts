/** Tick n is the instant n × 2 ms. Tick 0 is the state before anything has moved. */
export const TICK_MILLISECONDS = 2;
export const TICKS_PER_SECOND = 500;
export const TICK_SECONDS = 0.002;

/** Dividing gives the nearest double to the decimal time; multiplying by 0.002 does not. */
export function secondsAt(tick: number): number {
  return tick / TICKS_PER_SECOND;
}

/** The whole ticks that cover a time. */
export function ticksCovering(milliseconds: number): number {
  return Math.max(0, Math.ceil(milliseconds / TICK_MILLISECONDS - 1e-6));
}
