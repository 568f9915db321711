/**
 * Registration: a mark seen in mid-move gives the move a new end, a set distance past the mark.
 *
 * In: the position latched at the mark, and when in the tick that was. Out: a new plan for the axis. A distance that
 * is too short to brake in is overshot, and the axis does not come back.
 */
import { type Axis, commandVelocity, isGeared } from './axis.js';
import { moveStage } from './move-stage.js';
import { distanceTo, leaveMaster, startMove } from './moves.js';
import { TICK_SECONDS } from './time.js';
import {
  brakingDistance,
  planMove,
  planParabolicStop,
  planStop,
  type Rates,
  stepTimedMove,
  type TimedMove,
} from './timed-move.js';

/** A window opens at `start` and runs on in the direction of travel. A width of 0 is everywhere. */
export function isInRegistrationWindow(position: number, start: number, width: number, direction: number): boolean {
  const past = (position - start) * direction;
  return width === 0 || (past >= 0 && past <= Math.abs(width));
}

/** Makes a plan that was just made count from the instant of an edge, at that part of the tick. */
export function backdate(move: TimedMove, fraction: number): void {
  move.ticks = -fraction;
  stepTimedMove(move);
}

/** Whether a parabola of speed that covers the distance in that time stays between rest and `mostSpeed`. */
function parabolaFits(speed: number, distance: number, seconds: number, mostSpeed: number): boolean {
  // With τ the time to go, the speed is slope × τ + curve × τ².
  const slope = (6 * distance) / (seconds * seconds) - (2 * speed) / seconds;
  const curve = (speed - slope * seconds) / (seconds * seconds);
  const peaksOnTheWay = slope + 2 * curve * seconds < 0;
  return speed > 0 && slope >= 0 && (!peaksOnTheWay || (slope * slope) / (-4 * curve) <= mostSpeed);
}

/** Plans from the mark's own instant, so that the end does not depend on where in the tick that fell. */
function brakeFromMark(move: TimedMove, distance: number, fraction: number, rates: Rates): void {
  const direction = Math.sign(move.velocity);
  const atMark = { ...move, index: 0, ticks: move.ticks + fraction - 2 };
  stepTimedMove(atMark);
  const speed = Math.max(Math.abs(move.velocity), Math.abs(atMark.velocity));
  const since = (move.position - atMark.position) * direction;
  const travel = Math.max(brakingDistance(move, atMark.velocity, rates.deceleration), distance * direction + since);
  if (travel <= since) {
    planStop(move, Number.POSITIVE_INFINITY);
    return;
  }
  move.position = atMark.position;
  move.velocity = atMark.velocity;
  planMove(move, direction * travel, speed, rates);
  backdate(move, fraction);
}

/**
 * Gives the motion under way a new end, in the program's coordinates. `fraction` is the part of the tick at which the
 * mark came. A mark on the last ramp is met along a parabola, in the time that a stop from full speed takes.
 * Answers by how many counts the axis will overshoot.
 */
export function registerMove(axis: Axis, end: number, fraction: number, speed: number, rates: Rates): number {
  const { timed } = axis;
  const to = { counts: end, absolute: true };
  const stopping = !isGeared(axis) && moveStage(timed) === 'stopping';
  leaveMaster(axis);
  const velocity = commandVelocity(axis);
  const direction = Math.sign(velocity);
  const distance = distanceTo(axis, to);
  if (brakingDistance(timed, velocity, rates.deceleration) > distance * direction) {
    const target = timed.position + distance;
    // On its last ramp already, it cannot stop sooner than it was going to.
    if (!stopping || (target - timed.endPosition) * direction > 0) brakeFromMark(timed, distance, fraction, rates);
    return Math.round((timed.endPosition - target) * direction);
  }
  const seconds = speed / rates.deceleration - (1 - fraction) * TICK_SECONDS;
  if (stopping && seconds > 0 && parabolaFits(Math.abs(velocity), Math.abs(distance), seconds, speed))
    planParabolicStop(timed, distance, seconds);
  else startMove(axis, { kind: 'move', to, speed, rates });
  return 0;
}
