/** What several statements ask about an axis, or do to it. */
import {
  actualPosition,
  commandedPosition,
  followingError,
  frameVelocity,
  isGeared,
  isMoving,
  quantised,
} from '../../motion/axis.js';
import { stopAxis } from '../../motion/moves.js';
import { changeFrame, frameZero } from '../../motion/moving-frame.js';
import { assignMaster } from '../../motion/rack.js';
import { type Ratio, ratioOf, scaleToCounts } from '../../motion/ratio.js';
import { type Rates, TimedPhase } from '../../motion/timed-move.js';
import { fail, MESSAGES } from './errors.js';
import type { Column } from './fields.js';
import { createFollowing, type Motion } from './state.js';
import { note } from './waits.js';

const MOST_RATIO = 127;

export function ratesOf({ acceleration, deceleration }: Motion): Rates {
  return { acceleration, deceleration: deceleration ?? acceleration };
}

/** With no rate to brake at, it stops on the spot. */
export function stopRateOf(motion: Motion): number {
  return ratesOf(motion).deceleration || Number.POSITIVE_INFINITY;
}

export function scaledRatio(column: Column, follower: number, master: number): Ratio {
  const { units } = column.settings;
  if (master < 0) fail(MESSAGES.notValid);
  const masterSteps = master * units.master;
  const ratio = masterSteps === 0 ? fail(MESSAGES.ratio) : ratioOf(follower * units.position, masterSteps);
  if (Math.abs(ratio.numerator) > MOST_RATIO * ratio.denominator) fail(MESSAGES.ratio);
  const whole = scaleToCounts(master, units.master);
  if (masterSteps - whole > 1e-6)
    note(
      column,
      'ratio-fraction',
      `keeps a fraction in its ratio, which a controller may cut to ${whole} master steps`,
    );
  return ratio;
}

/** Moving in its present frame. An axis that has only changed frames is at rest for as long as the master is. */
export function isUnderWay({ axis, following }: Column): boolean {
  if (axis.held) return true;
  return following.adrift ? axis.timed.phase !== TimedPhase.idle || frameVelocity(axis) !== 0 : isMoving(axis);
}

/** The limits on a follower hold in following mode and in the moving frame. */
export function settleMode({ axis, following }: Column): void {
  axis.following = following.enabled || following.inFrame;
}

export function setInFrame(column: Column, inFrame: boolean): void {
  const { axis, following } = column;
  const gearedByMove = isGeared(axis) && !following.adrift;
  following.inFrame = inFrame;
  changeFrame(axis, inFrame ? following.frame : null);
  following.adrift = !gearedByMove;
  settleMode(column);
}

/** `master` and `command` are machine positions of one instant. */
export function defineFrame(column: Column, master: number, command: number): void {
  const { following } = column;
  following.frameTrigger = -1;
  following.frame = { ratio: { ...following.frameRatio }, master, zero: command - following.framePosition };
  if (following.inFrame) setInFrame(column, true);
}

/** Where the present frame's zero is in the stationary coordinates. */
export function zeroOf({ axis, following: { inFrame, frame } }: Column): number {
  return inFrame && frame ? frameZero(axis, frame) + axis.offset : 0;
}

export function positionOf(column: Column): number {
  const { axis, settings } = column;
  return quantised(axis, (settings.encoderMode ? actualPosition(axis) : commandedPosition(axis)) - zeroOf(column));
}

/** Counting motor steps, the controller knows only of those that its own limits held back. */
export function errorOf({ axis, settings, following }: Column): number {
  if (settings.encoderMode || following.checksEncoder) return followingError(axis);
  return quantised(axis, axis.profile) - quantised(axis, axis.profile - axis.limiter.lag);
}

/** Gives the axis a master, or none with -1, and every FOL and FOLM parameter its initial value. */
export function resetFollower(column: Column, signal: number, sign: number): void {
  const { context, axis, settings } = column;
  changeFrame(axis, null);
  stopAxis(axis, stopRateOf(settings));
  Object.assign(axis.master, { predicts: true, windowTicks: 2 });
  Object.assign(axis.cycle, { lengthCounts: 0, initialCounts: 0 });
  Object.assign(axis.limiter, { mostVelocity: 0, mostAcceleration: 0 });
  Object.assign(axis.output, { leadSeconds: 0, holdsReversals: signal >= 0 });
  axis.following = false;
  axis.shift = 0;
  assignMaster(context.rack, axis, signal, sign);
  settings.following = { ...createFollowing(), previousMaster: axis.master.position };
}
