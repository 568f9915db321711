/** What the program can read of an axis. */
import { actualPosition, commandVelocity, isGeared, isMoving } from '../../motion/axis.js';
import { moveStage } from '../../motion/move-stage.js';
import { Signal } from '../../motion/ports.js';
import { TICKS_PER_SECOND } from '../../motion/time.js';
import { isDriven } from '../machine/wiring.js';
import type { Quickstep } from './state.js';

export const Status = {
  uninitialised: 0,
  ready: 1,
  waiting: 2,
  accelerating: 3,
  steady: 4,
  slowing: 5,
  stopping: 6,
  'soft-stop': 7,
  registration: 8,
  homing: 9,
  following: 10,
} as const;

export function statusOf({ rack, state }: Quickstep, index: number): number {
  const axis = rack.axes[index];
  const { initialised, homing, activity, move } = state.servos[index];
  if (!initialised) return Status.uninitialised;
  if (homing) return Status.homing;
  if (axis.held) return Status.waiting;
  if (move?.kind === 'run' && move.velocity === 0) return isMoving(axis) ? Status.slowing : Status.steady;
  if (!isMoving(axis)) return Status.ready;
  if (isGeared(axis)) return Status.following;
  return activity === 'soft-stop' || activity === 'registration' ? Status[activity] : Status[moveStage(axis.timed)];
}

/** An axis that was never profiled still counts its encoder, which something else may turn. */
export function isBareEncoder({ rack, state }: Quickstep, index: number): boolean {
  return !state.servos[index].profiled && isDriven(rack, Signal.encoder + index);
}

export function positionOf(context: Quickstep, index: number): number {
  const { axes, signals } = context.rack;
  if (isBareEncoder(context, index)) return Math.round(signals[Signal.encoder + index] + axes[index].offset) | 0;
  return actualPosition(axes[index]) | 0;
}

export function velocityOf(context: Quickstep, index: number): number {
  const { axes, signals, previousSignals } = context.rack;
  const { drive } = axes[index];
  const encoder = Signal.encoder + index;
  if (isBareEncoder(context, index))
    return Math.round((signals[encoder] - previousSignals[encoder]) * TICKS_PER_SECOND) | 0;
  if (drive.motor) return Math.round(drive.motor.velocity) | 0;
  if (drive.type !== 'servo') return Math.round(commandVelocity(axes[index])) | 0;
  return Math.round((drive.position - drive.previousPosition) * TICKS_PER_SECOND) | 0;
}
