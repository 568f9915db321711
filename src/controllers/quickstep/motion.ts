/** Starting, planning again and stopping an axis's own moves. */
import { type Axis, commandedPosition, type Destination, type Move } from '../../motion/axis.js';
import { startHoming } from '../../motion/homing.js';
import { distanceTo, holdMove, remainderOf, startMove, stopAxis } from '../../motion/moves.js';
import type { Rates } from '../../motion/timed-move.js';
import { ControllerError } from '../machine/task.js';
import { Dedicated, isActive, isAtLimit } from './dedicated-inputs.js';
import { fault, MOST_SPEED, type Quickstep, type Servo } from './state.js';
import { Status, statusOf } from './status.js';
import { isDirect } from './tuning.js';

const HOME_RETURN_SPEED = 950;
const HOME_CREEP_SPEED = 192;

export const speedOf = (servo: Servo): number => Math.min(servo.maxSpeed, servo.speedLimit);
export const ratesOf = ({ acceleration, deceleration }: Servo): Rates => ({ acceleration, deceleration });

export function requireProfile({ state }: Quickstep, index: number): void {
  if (!state.servos[index].initialised)
    throw fault(`Servo not ready: axis ${index + 1} is not initialised, and needs a profile instruction`);
}

export function requireReady(context: Quickstep, index: number): void {
  requireProfile(context, index);
  const status = statusOf(context, index);
  if (status !== Status.ready) throw fault(`Servo not ready: axis ${index + 1} is busy, with status ${status}`);
}

export function requireLoop(servo: Servo, index: number): void {
  if (isDirect(servo)) throw fault(`axis ${index + 1} is in direct mode, so it cannot be positioned`);
}

export function requireRates(servo: Servo, index: number): void {
  requireLoop(servo, index);
  if (servo.maxSpeed === 0 || servo.acceleration === 0 || servo.deceleration === 0)
    throw fault(`axis ${index + 1} cannot move, since its ${servo.maxSpeed === 0 ? 'maxspeed' : 'accel'} is 0`);
}

/** The move is dropped, and the program goes on. */
export function refuseIntoLimit(context: Quickstep, index: number, direction: number): void {
  const axis = context.rack.axes[index];
  const soft = direction > 0 ? axis.travel.softPositiveAt : axis.travel.softNegativeAt;
  const outside = soft !== null && (commandedPosition(axis) - soft) * direction > 0;
  if (!outside && !isAtLimit(context, index, direction)) return;
  const limit = `${direction > 0 ? 'forward' : 'reverse'} ${outside ? 'software limit' : 'limit switch'}`;
  throw new ControllerError(`axis ${index + 1} does not start, since it would go further into its ${limit}`);
}

/** `to` is where to, or the direction of a turn with no end. */
export function turn(context: Quickstep, index: number, to: Destination | number, onStart: boolean): void {
  const axis = context.rack.axes[index];
  const servo = context.state.servos[index];
  requireReady(context, index);
  const direction = typeof to === 'number' ? to : Math.sign(Math.round(distanceTo(axis, to)));
  if (direction === 0) return;
  requireRates(servo, index);
  refuseIntoLimit(context, index, direction);
  const [speed, rates] = [speedOf(servo), ratesOf(servo)];
  const move: Move =
    typeof to === 'number' ? { kind: 'run', velocity: to * speed, rates } : { kind: 'move', to, speed, rates };
  servo.move = move;
  servo.activity = 'turn';
  servo.direction = direction;
  if (onStart && !isActive(context, index, Dedicated.start)) holdMove(axis, move, { kind: 'program' });
  else startMove(axis, move);
}

function atProfile(move: Move, servo: Servo): Move {
  const [speed, rates] = [speedOf(servo), ratesOf(servo)];
  if (move.kind === 'run')
    return { ...move, velocity: (Math.sign(move.velocity) || servo.direction) * speed + 0, rates };
  return move.kind === 'move' ? { ...move, speed, rates } : move;
}

function isAtProfile(move: Move, servo: Servo): boolean {
  if (move.kind !== 'run' && move.kind !== 'move') return true;
  const speed = move.kind === 'run' ? Math.abs(move.velocity) : move.speed;
  const { acceleration, deceleration } = move.rates;
  return speed === speedOf(servo) && acceleration === servo.acceleration && deceleration === servo.deceleration;
}

function applyLimits(axis: Axis, servo: Servo): void {
  const enabled = servo.maxPosition > servo.minPosition;
  axis.travel.softPositiveAt = enabled ? servo.maxPosition : null;
  axis.travel.softNegativeAt = enabled ? servo.minPosition : null;
  axis.travel.softDeceleration = servo.deceleration;
  // The default is only the largest number that the module takes, and no limit to report margins against.
  axis.limiter.mostVelocity = servo.speedLimit < MOST_SPEED ? servo.speedLimit : 0;
}

/** New speeds and rates act at once on a turn or a registration move. A stop and a search keep their own. */
export function reprofile({ rack, state }: Quickstep, index: number): void {
  const axis = rack.axes[index];
  const servo = state.servos[index];
  applyLimits(axis, servo);
  if (!servo.move || isAtProfile(servo.move, servo)) return;
  // A turn with no end lasts until it is stopped, through a maxspeed of 0 too.
  const rest = axis.held?.move ?? (servo.move.kind === 'run' ? servo.move : remainderOf(axis, servo.move));
  if (!rest) return;
  if (rest.kind === 'move' || servo.acceleration === 0) requireRates(servo, index);
  servo.move = atProfile(rest, servo);
  if (axis.held) axis.held.move = servo.move;
  else startMove(axis, servo.move);
}

/** Forgets what the axis was doing. Something else has stopped it, or is about to. */
export function abandon(axis: Axis, servo: Servo): void {
  servo.activity = 'soft-stop';
  servo.move = null;
  servo.homing = null;
  axis.following = false;
}

export function stop({ rack, state }: Quickstep, index: number, hard: boolean): void {
  const axis = rack.axes[index];
  const servo = state.servos[index];
  stopAxis(axis, hard || servo.deceleration === 0 ? Number.POSITIVE_INFINITY : servo.deceleration);
  abandon(axis, servo);
}

export function searchForHome(context: Quickstep, index: number): void {
  const servo = context.state.servos[index];
  requireReady(context, index);
  requireRates(servo, index);
  const kind = Math.abs(servo.homeMode);
  // The stepper module has no terminal for an index, so it would search for ever.
  const hasIndex = context.rack.axes[index].drive.type !== 'stepper';
  const plan = {
    direction: servo.homeMode > 0 ? 1 : -1,
    usesSwitch: kind !== 3 && servo.homeInput > 0,
    usesIndex: kind === 3 || (kind !== 2 && hasIndex),
    seekSpeed: speedOf(servo),
    returnSpeed: Math.min(HOME_RETURN_SPEED, servo.speedLimit),
    creepSpeed: Math.min(HOME_CREEP_SPEED, servo.speedLimit),
    rates: ratesOf(servo),
  };
  const onSwitch = plan.usesSwitch && isActive(context, index, Dedicated.home);
  if (plan.usesSwitch || plan.usesIndex) refuseIntoLimit(context, index, onSwitch ? -plan.direction : plan.direction);
  const homing = startHoming(context.rack.axes[index], plan, onSwitch);
  servo.move = null;
  servo.homing = homing.stage === 'done' ? null : homing;
}
