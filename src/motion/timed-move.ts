/**
 * Motion as a function of time: moves to a distance, runs at a velocity, and stops.
 * A plan is a few stretches, each a ramp or a steady velocity and evaluated in closed form. Units are counts and seconds.
 */
import { curveArea, curveOf, curveSlope, curveValue, fullness, type RampCurve, type RampShape } from './ramp-shape.js';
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
  /** The mean, if there is a curve. */
  acceleration: number;
  curve: RampCurve | null;
}

export interface TimedMove {
  phase: number;
  /** Of every ramp that is planned from now on, those of stops included. */
  shape: RampShape;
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
    shape: 'linear',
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

function addStretch(move: TimedMove, seconds: number, toVelocity: number, curve: RampCurve | null = null): void {
  if (seconds > 0) {
    move.stretches.push({
      startSeconds: move.endSeconds,
      endSeconds: move.endSeconds + seconds,
      position: move.endPosition,
      velocity: move.endVelocity,
      acceleration: (toVelocity - move.endVelocity) / seconds,
      curve,
    });
    move.endSeconds += seconds;
    const change = toVelocity - move.endVelocity;
    const mean = curve ? move.endVelocity + change * curveArea(curve, 1) : (move.endVelocity + toVelocity) / 2;
    move.endPosition += mean * seconds;
  }
  move.endVelocity = toVelocity;
}

function addRamp(move: TimedMove, toVelocity: number, { acceleration, deceleration }: Rates): void {
  if (move.endVelocity * toVelocity < 0)
    addStretch(move, Math.abs(move.endVelocity) / deceleration, 0, curveOf(move.shape, false));
  const speedsUp = Math.abs(toVelocity) > Math.abs(move.endVelocity);
  const seconds = Math.abs(toVelocity - move.endVelocity) / (speedsUp ? acceleration : deceleration);
  addStretch(move, seconds, toVelocity, curveOf(move.shape, speedsUp));
}

/** How far a ramp of the move's shape takes to stop from a velocity. */
export function brakingDistance(move: TimedMove, velocity: number, deceleration: number): number {
  return (fullness(move.shape) * velocity * velocity) / deceleration;
}

/** The speed from which it just stops in `left`, having ramped up to it from `entry`. */
function peakSpeed(move: TimedMove, entry: number, left: number, { acceleration, deceleration }: Rates): number {
  const share = fullness(move.shape);
  if (share === 1 / 2)
    return Math.sqrt((deceleration * (2 * acceleration * left + entry * entry)) / (acceleration + deceleration));
  const a = share * (1 + acceleration / deceleration);
  const b = (1 - 2 * share) * entry;
  const c = (1 - share) * entry * entry + acceleration * left;
  return (Math.sqrt(b * b + 4 * a * c) - b) / (2 * a);
}

/** Part of the way down a curved ramp to rest, a new one begun at the same rate would carry the axis past the end. */
function isBestLeftToStop(move: TimedMove, deceleration: number): boolean {
  const stretch = move.stretches[move.index];
  if (!stretch?.curve || move.index < move.stretches.length - 1 || move.endVelocity !== 0) return false;
  if (deceleration < Math.abs(stretch.acceleration) * (1 - 1e-9)) return false;
  return brakingDistance(move, move.velocity, deceleration) > Math.abs(move.endPosition - move.position);
}

/** From the present velocity. If it cannot stop in time it overshoots and comes back. */
export function planMove(move: TimedMove, distance: number, speed: number, rates: Rates): void {
  const { deceleration } = rates;
  const target = move.position + distance;
  if (Math.abs(target - move.endPosition) < 1e-6 && isBestLeftToStop(move, deceleration)) return;
  beginPlan(move, TimedPhase.move);
  const braking = brakingDistance(move, move.velocity, deceleration);
  if (move.velocity * distance <= 0 || braking > Math.abs(distance) * (1 + 1e-9)) addRamp(move, 0, rates);

  const left = Math.abs(target - move.endPosition);
  const direction = Math.sign(target - move.endPosition);
  const entry = Math.abs(move.endVelocity);
  let peak = Math.min(speed, peakSpeed(move, entry, left, rates));
  // Two hollow ramps down, by way of a lower speed, are longer than one. Without room for both, it makes only the last.
  const detour = ((1 - 2 * fullness(move.shape)) * peak * (entry - peak)) / deceleration;
  if (peak < entry && detour > 0 && braking + detour > left) peak = entry;
  if (peak > 0) {
    addRamp(move, direction * peak, rates);
    const cruise = (target - move.endPosition) * direction - brakingDistance(move, peak, deceleration);
    addStretch(move, cruise / peak, direction * peak);
  }
  addRamp(move, 0, rates);
  move.endPosition = target;
  evaluate(move);
}

/** From the present velocity, which must not be 0, to rest in a given distance and time, the velocity on one parabola. */
export function planParabolicStop(move: TimedMove, distance: number, seconds: number): void {
  const target = move.position + distance;
  const area = 1 - distance / (move.velocity * seconds);
  beginPlan(move, TimedPhase.move);
  addStretch(move, seconds, 0, [6 * area - 2, 3 - 6 * area, 0]);
  move.endPosition = target;
  evaluate(move);
}

export function planRun(move: TimedMove, velocity: number, rates: Rates): void {
  if (velocity === 0 && isBestLeftToStop(move, rates.deceleration)) {
    move.phase = TimedPhase.stop;
    return;
  }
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

function evaluateCurve(move: TimedMove, stretch: Stretch, curve: RampCurve, elapsed: number): void {
  const seconds = stretch.endSeconds - stretch.startSeconds;
  const change = stretch.acceleration * seconds;
  const share = elapsed / seconds;
  move.acceleration = stretch.acceleration * curveSlope(curve, share);
  move.velocity = stretch.velocity + change * curveValue(curve, share);
  move.position = stretch.position + stretch.velocity * elapsed + change * seconds * curveArea(curve, share);
}

function evaluate(move: TimedMove): void {
  const seconds = move.ticks / TICKS_PER_SECOND;
  const { stretches } = move;
  // The nanosecond lets a move of exactly 1.25 s end on that tick whichever way its sums were rounded.
  while (move.index < stretches.length && seconds >= stretches[move.index].endSeconds - 1e-9) move.index++;
  if (move.index < stretches.length) {
    const stretch = stretches[move.index];
    const elapsed = seconds - stretch.startSeconds;
    if (stretch.curve) {
      evaluateCurve(move, stretch, stretch.curve, elapsed);
      return;
    }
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

/** That of the ramp under way, or 0. A curved ramp's own acceleration is 0 at one end or both. */
function meanAcceleration(move: TimedMove): number {
  return move.stretches[move.index]?.acceleration ?? 0;
}

export function isAtVelocity(move: TimedMove): boolean {
  return move.phase !== TimedPhase.idle && meanAcceleration(move) === 0;
}
