/** Electronic following: the first axis of each module follows the second. */
import { commandVelocity, isGeared } from '../../motion/axis.js';
import { startMove, stopAxis } from '../../motion/moves.js';
import { Signal } from '../../motion/ports.js';
import { assignMaster, type Rack } from '../../motion/rack.js';
import { ratioOf } from '../../motion/ratio.js';
import { isDriven } from '../machine/wiring.js';
import { refuseIntoLimit, requireLoop, requireProfile, stop } from './motion.js';
import { fault, type Quickstep } from './state.js';
import { isBareEncoder } from './status.js';

const ENCODER_FOLLOWING = 128;

/** A leader that has no profile has no trajectory either, so its encoder is all there is to follow. */
function leaderSignal({ rack, state }: Quickstep, index: number): number {
  const leader = index + 1;
  const byEncoder = ((state.servos[index].mode ?? 0) & ENCODER_FOLLOWING) !== 0;
  if (!state.servos[leader].profiled && (!rack.axes[leader].used || isDriven(rack, Signal.encoder + leader)))
    return Signal.encoder + leader;
  if (!byEncoder) return Signal.command + leader;
  return (isDriven(rack, Signal.encoder + leader) ? Signal.encoder : Signal.actual) + leader;
}

/** Whether this axis is a leader whose encoder is being followed. */
export function isFollowedByEncoder({ rack }: Quickstep, index: number): boolean {
  const follower = rack.axes[index - 1];
  return index % 2 === 1 && isGeared(follower) && follower.master.signal !== Signal.command + index;
}

function engage(context: Quickstep, index: number, numerator: number): void {
  const { rack } = context;
  const [axis, leader] = [rack.axes[index], rack.axes[index + 1]];
  const signal = leaderSignal(context, index);
  const direction = Math.sign(numerator * (rack.signals[signal] - rack.previousSignals[signal]));
  if (direction !== 0) refuseIntoLimit(context, index, direction);
  stopAxis(axis, Number.POSITIVE_INFINITY);
  // The module works out both axes in the same 500 µs, so the follower has no delay to make up.
  axis.master.delayTicks = 0;
  axis.master.predicts = false;
  assignMaster(rack, axis, signal);
  if (signal === Signal.command + index + 1) return;
  const counted = isBareEncoder(context, index + 1) ? Signal.encoder : Signal.actual;
  leader.offset = 0 - rack.signals[counted + index + 1];
}

/** Storing the numerator engages, changes the ratio, or with 0 lets go. */
export function follow(context: Quickstep, index: number, numerator: number): void {
  const axis = context.rack.axes[index];
  const servo = context.state.servos[index];
  if (numerator === 0) {
    servo.numerator = 0;
    if (isGeared(axis)) stop(context, index, false);
    return;
  }
  requireProfile(context, index);
  requireLoop(servo, index);
  if (servo.denominator === 0) throw fault(`axis ${index + 1} has no denominator; store it before the numerator`);
  if (!isGeared(axis)) engage(context, index, numerator);
  servo.numerator = numerator;
  servo.activity = 'following';
  servo.move = null;
  servo.homing = null;
  axis.following = true;
  startMove(axis, { kind: 'ramp', ratio: ratioOf(numerator, servo.denominator), masterCounts: 0 });
}

const isByTrajectory = ({ axes }: Rack, index: number): boolean =>
  axes[index].master.signal === Signal.command + index + 1;

/** A trajectory's velocity is known. One measured from its whole counts would spoil the follower's stop. */
export function takeLeaderVelocity(rack: Rack, index: number): void {
  if (isByTrajectory(rack, index)) rack.axes[index].master.velocity = commandVelocity(rack.axes[index + 1]);
}

/** An encoder counts from where following began. */
export function leaderPosition({ rack }: Quickstep, index: number): number {
  const { master, cycle } = rack.axes[index];
  if (master.signal < 0) return 0;
  return Math.round(isByTrajectory(rack, index) ? master.position + rack.axes[index + 1].offset : cycle.position) | 0;
}

export function leaderVelocity({ rack }: Quickstep, index: number): number {
  const { master } = rack.axes[index];
  return Math.round(isByTrajectory(rack, index) ? commandVelocity(rack.axes[index + 1]) : master.velocity) | 0;
}
