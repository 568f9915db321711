/** What the motion modules watch on every tick, whatever the program is doing. */
import { type Axis, commandVelocity, isMoving } from '../../motion/axis.js';
import { heedHomeSwitch, heedIndex } from '../../motion/homing.js';
import type { Edge } from '../../motion/inputs.js';
import { enableDrive, releaseHeldMove } from '../../motion/moves.js';
import { Signal } from '../../motion/ports.js';
import { guardFollowingError, protect } from '../../motion/protection.js';
import { latchActual, latchSignal, type Rack } from '../../motion/rack.js';
import { backdate, isInRegistrationWindow, registerMove } from '../../motion/registration.js';
import { Dedicated, isActive, stateAfter, wasActive } from './dedicated-inputs.js';
import { takeLeaderVelocity } from './following.js';
import { abandon, ratesOf, requireRates, speedOf } from './motion.js';
import type { Latch, Quickstep, Servo } from './state.js';
import { isBareEncoder } from './status.js';
import { dropEndedTasks } from './tasks.js';
import { errorLimitOf, isDirect } from './tuning.js';

function positionAt(context: Quickstep, index: number, edge: Edge): number {
  const axis = context.rack.axes[index];
  if (!isBareEncoder(context, index)) return latchActual(axis, edge.fraction);
  return Math.round(latchSignal(context.rack, Signal.encoder + index, edge) + axis.offset);
}

function capture(latch: Latch, position: number): void {
  latch.armed = false;
  latch.status = 1;
  latch.position = position | 0;
}

/** A move that ended in this very tick was still under way when it carried the mark to the sensor. */
function wasUnderWay(axis: Axis, servo: Servo): boolean {
  return isMoving(axis) || (servo.move !== null && !isDirect(servo) && axis.command !== axis.previousCommand);
}

function heedMark(context: Quickstep, index: number, edge: Edge): void {
  const { rack } = context;
  const axis = rack.axes[index];
  const servo = context.state.servos[index];
  const { direction, registrationOffset } = servo;
  const position = positionAt(context, index, edge);
  if (!isInRegistrationWindow(position | 0, servo.windowStart, servo.windowWidth, direction)) return;
  capture(servo.registration, position);
  if (registrationOffset === 0 || !wasUnderWay(axis, servo) || servo.homing || servo.activity === 'soft-stop') return;
  requireRates(servo, index);
  abandon(axis, servo);
  servo.activity = 'registration';
  const end = position + direction * Math.abs(registrationOffset);
  const [speed, rates] = [speedOf(servo), ratesOf(servo)];
  const overshoot = registerMove(axis, end, edge.fraction, speed, rates);
  if (overshoot <= 0) {
    servo.move = { kind: 'move', to: { counts: end, absolute: true }, speed, rates };
    return;
  }
  const message = `axis ${axis.number} cannot brake within its registration offset, and overshoots by ${overshoot} counts`;
  rack.outcomes.push({ kind: 'note', type: 'registration-overshoot', axis: axis.number, message });
}

function heedEdge(context: Quickstep, index: number, edge: Edge): void {
  const axis = context.rack.axes[index];
  const servo = context.state.servos[index];
  if (servo.registration.armed && stateAfter(edge, servo, index, Dedicated.registration))
    heedMark(context, index, edge);
  if (stateAfter(edge, servo, index, Dedicated.index)) {
    if (servo.index.armed) capture(servo.index, positionAt(context, index, edge));
    if (servo.homing) heedIndex(axis, servo.homing);
  }
  if (axis.held && stateAfter(edge, servo, index, Dedicated.start)) {
    releaseHeldMove(axis);
    backdate(axis.timed, edge.fraction);
  }
  const onSwitch = stateAfter(edge, servo, index, Dedicated.home);
  if (servo.homing && onSwitch !== undefined) heedHomeSwitch(axis, servo.homing, onSwitch);
}

/** An assigned limit input stops the axis exactly as one of the twin's own switches does. */
function tripOnInput(rack: Rack, axis: Axis, key: 'positiveForced' | 'negativeForced'): void {
  const forced = axis.travel[key];
  axis.travel[key] = true;
  protect(axis, rack.tick, rack.outcomes);
  axis.travel[key] = forced;
}

function guard(context: Quickstep, index: number, axis: Axis, servo: Servo): void {
  const { rack } = context;
  const step = axis.command - axis.previousCommand;
  if (step > 0 && servo.forwardInput > 0 && wasActive(context, index, Dedicated.forward))
    tripOnInput(rack, axis, 'positiveForced');
  if (step < 0 && servo.reverseInput > 0 && wasActive(context, index, Dedicated.reverse))
    tripOnInput(rack, axis, 'negativeForced');
  if (!servo.initialised) return;
  guardFollowingError(axis, errorLimitOf(axis, servo), rack.tick, rack.outcomes);
  if (servo.resetInput > 0 && wasActive(context, index, Dedicated.reset)) enableDrive(axis, false);
  if (axis.tripTick === servo.tripTick && axis.drive.enabled) return;
  servo.tripTick = axis.tripTick;
  servo.initialised = axis.drive.enabled;
  abandon(axis, servo);
}

export function scan(context: Quickstep): void {
  dropEndedTasks(context);
  const { order, axes, inputs } = context.rack;
  for (let i = 0; i < order.length; i++) {
    const index = order[i];
    const axis = axes[index];
    const servo = context.state.servos[index];
    takeLeaderVelocity(context.rack, index);
    if (axis.command !== axis.previousCommand) servo.direction = Math.sign(commandVelocity(axis)) || servo.direction;
    guard(context, index, axis, servo);
    for (let each = 0; each < inputs.edges.length; each++) heedEdge(context, index, inputs.edges[each]);
    if (axis.held && isActive(context, index, Dedicated.start)) releaseHeldMove(axis);
    if (!servo.homing) continue;
    heedHomeSwitch(axis, servo.homing, isActive(context, index, Dedicated.home));
    if (servo.homing.stage === 'done') servo.homing = null;
  }
}
