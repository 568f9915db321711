/**
 * A controller's own cap on a follower's velocity and acceleration.
 *
 * In: how far the profile moved this tick. Out: `lag`, how far the command trails the profile. What the cap holds back
 * is made up afterwards, no faster than the axis could shed the extra speed again.
 */
import { clamp } from './portable-math.js';
import { TICK_SECONDS, TICKS_PER_SECOND } from './time.js';

export interface Limiter {
  /** Counts and seconds; 0 is no limit. */
  mostVelocity: number;
  mostAcceleration: number;
  mostCatchUpVelocity: number;
  lag: number;
  /** The limited velocity, while a limit is set. */
  velocity: number;
  /** Which limit held the axis back this tick. */
  binding: '' | 'velocity' | 'acceleration';
  /** The last tick on which one did. */
  boundTick: number;
}

export function createLimiter(): Limiter {
  return {
    mostVelocity: 0,
    mostAcceleration: 0,
    mostCatchUpVelocity: 0,
    lag: 0,
    velocity: 0,
    binding: '',
    boundTick: -TICKS_PER_SECOND,
  };
}

const CAUGHT_UP_COUNTS = 1e-6;

export function limit(limiter: Limiter, profileStep: number): void {
  const { mostVelocity, mostAcceleration, mostCatchUpVelocity, lag } = limiter;
  let catchUp = Math.abs(lag) * TICKS_PER_SECOND;
  if (mostCatchUpVelocity > 0) catchUp = Math.min(catchUp, mostCatchUpVelocity);
  if (mostAcceleration > 0) {
    // The speed from which whole ticks of braking cover the lag.
    const half = (mostAcceleration * TICK_SECONDS) / 2;
    catchUp = Math.min(catchUp, Math.sqrt(half * half + 2 * mostAcceleration * Math.abs(lag)) - half);
  }
  let velocity = profileStep * TICKS_PER_SECOND + Math.sign(lag) * catchUp;
  limiter.binding = '';
  if (mostAcceleration > 0) {
    const change = mostAcceleration * TICK_SECONDS;
    if (Math.abs(velocity - limiter.velocity) > change * (1 + 1e-6)) limiter.binding = 'acceleration';
    velocity = clamp(velocity, limiter.velocity - change, limiter.velocity + change);
  }
  if (mostVelocity > 0 && Math.abs(velocity) > mostVelocity * (1 + 1e-9)) {
    limiter.binding = 'velocity';
    velocity = Math.sign(velocity) * mostVelocity;
  }
  limiter.velocity = velocity;
  limiter.lag += profileStep - velocity * TICK_SECONDS;
  if (Math.abs(limiter.lag) < CAUGHT_UP_COUNTS) limiter.lag = 0;
}
