/**
 * Motion as a function of time: moves to a distance, runs at a velocity, and stops.
 * A plan is a few stretches of constant acceleration, each evaluated in closed form. Units are counts and seconds.
 */
import { TICKS_PER_SECOND } from './time.js';

export const TimedPhase = { idle: 0, move: 1, run: 2, stop: 3 } as const;

export interface Rates {
  acceleration: number;
  deceleration: number;
}

interface Stretch {
  startSeconds: number;
  endSeconds: number;
  position: number;
  velocity: number;
  acceleration: number;
}

export interface TimedMove {
  phase: number;
  position: number;
  velocity: number;
  acceleration: number;
  ticks: number;
  stretches: Stretch[];
  index: number;
  /** The state in which the last stretch ends. A run goes on from there. */
  endSeconds: number;
  endPosition: number;
  endVelocity: number;
}

export function createTimedMove(): TimedMove {
  return {
    phase: TimedPhase.idle,
    position: 0,
    velocity: 0,
    acceleration: 0,
    ticks: 0,
    stretches: [],
    index: 0,
    endSeconds: 0,
    endPosition: 0,
    endVelocity: 0,
  };
}

function beginPlan(move: TimedMove, phase: number): void {
  move.phase = phase;
  move.ticks = 0;
  move.stretches = [];
  move.index = 0;
  move.endSeconds = 0;
  move.endPosition = move.position;
  move.endVelocity = move.velocity;
}

function addStretch(move: TimedMove, seconds: number, toVelocity: number): void {
  if (seconds > 0) {
    move.stretches.push({
      startSeconds: move.endSeconds,
      endSeconds: move.endSeconds + seconds,
      position: move.endPosition,
      velocity: move.endVelocity,
      acceleration: (toVelocity - move.endVelocity) / seconds,
    });
    move.endSeconds += seconds;
    move.endPosition += ((move.endVelocity + toVelocity) / 2) * seconds;
  }
  move.endVelocity = toVelocity;
}

function addRamp(move: TimedMove, toVelocity: number, { acceleration, deceleration }: Rates): void {
  if (move.endVelocity * toVelocity < 0) addStretch(move, Math.abs(move.endVelocity) / deceleration, 0);
  const rate = Math.abs(toVelocity) > Math.abs(move.endVelocity) ? acceleration : deceleration;
  addStretch(move, Math.abs(toVelocity - move.endVelocity) / rate, toVelocity);
}

/** From the present velocity. If it cannot stop in time it overshoots and comes back. */
export function planMove(move: TimedMove, distance: number, speed: number, rates: Rates): void {
  const { acceleration, deceleration } = rates;
  const target = move.position + distance;
  beginPlan(move, TimedPhase.move);
  const braking = (move.velocity * move.velocity) / (2 * deceleration);
  if (move.velocity * distance <= 0 || braking > Math.abs(distance) * (1 + 1e-9)) addRamp(move, 0, rates);

  const left = Math.abs(target - move.endPosition);
  const direction = Math.sign(target - move.endPosition);
  const entry = move.endVelocity * move.endVelocity;
  const peak = Math.min(
    speed,
    Math.sqrt((deceleration * (2 * acceleration * left + entry)) / (acceleration + deceleration)),
  );
  if (peak > 0) {
    addRamp(move, direction * peak, rates);
    const cruise = (target - move.endPosition) * direction - (peak * peak) / (2 * deceleration);
    addStretch(move, cruise / peak, direction * peak);
  }
  addRamp(move, 0, rates);
  move.endPosition = target;
  evaluate(move);
}

export function planRun(move: TimedMove, velocity: number, rates: Rates): void {
  beginPlan(move, velocity === 0 ? TimedPhase.stop : TimedPhase.run);
  addRamp(move, velocity, rates);
  evaluate(move);
}

/** An infinite deceleration stops on the spot. */
export function planStop(move: TimedMove, deceleration: number): void {
  planRun(move, 0, { acceleration: deceleration, deceleration });
}

/** Goes on at the present velocity plus `change`. */
export function coast(move: TimedMove, change: number): void {
  move.velocity += change;
  planRun(move, move.velocity, { acceleration: 1, deceleration: 1 });
}

function evaluate(move: TimedMove): void {
  const seconds = move.ticks / TICKS_PER_SECOND;
  const { stretches } = move;
  // The nanosecond lets a move of exactly 1.25 s end on that tick whichever way its sums were rounded.
  while (move.index < stretches.length && seconds >= stretches[move.index].endSeconds - 1e-9) move.index++;
  if (move.index < stretches.length) {
    const stretch = stretches[move.index];
    const elapsed = seconds - stretch.startSeconds;
    move.acceleration = stretch.acceleration;
    move.velocity = stretch.velocity + stretch.acceleration * elapsed;
    move.position = stretch.position + ((stretch.velocity + move.velocity) / 2) * elapsed;
    return;
  }
  move.acceleration = 0;
  move.velocity = move.endVelocity;
  move.position = move.endPosition + move.endVelocity * (seconds - move.endSeconds);
  if (move.phase !== TimedPhase.run) move.phase = TimedPhase.idle;
}

export function stepTimedMove(move: TimedMove): void {
  move.ticks++;
  evaluate(move);
}

export function isAtVelocity(move: TimedMove): boolean {
  return move.phase !== TimedPhase.idle && move.acceleration === 0;
}
