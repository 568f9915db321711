/**
 * A second set of coordinates that rides on the master, such as those of a tray on a conveyor.
 *
 * While an axis is in the frame, its carrier layer holds the frame's motion and its other layers move within it.
 * Going in or out changes only the point of view: the gear takes the opposite ratio, so the shaft does as before.
 */
import type { Axis } from './axis.js';
import { followMaster, GearPhase, startRamp } from './gear.js';
import { leaveMaster } from './moves.js';
import { type Ratio, ratioOf } from './ratio.js';

export interface MovingFrame {
  ratio: Ratio;
  /** With the master at `master`, the frame's zero is at machine position `zero`. */
  master: number;
  zero: number;
}

const NO_RATIO: Ratio = { numerator: 0, denominator: 1 };

/** The machine position of the frame's zero, as the follower sees its master now. */
export function frameZero(axis: Axis, { ratio, master, zero }: MovingFrame): number {
  return zero + ((axis.master.tracked - master) * ratio.numerator) / ratio.denominator;
}

/** Only a steady ratio can be restated in another frame. */
export function canChangeFrame({ gear, ending }: Axis): boolean {
  return ending === null && (gear.phase === GearPhase.idle || gear.phase === GearPhase.constant);
}

function sumOf(a: Ratio, b: Ratio, sign: number): Ratio {
  return ratioOf(a.numerator * b.denominator + sign * b.numerator * a.denominator, a.denominator * b.denominator);
}

/** Puts the axis into a frame, or with `null` back on the ground, at unchanged shaft speed. */
export function changeFrame(axis: Axis, frame: MovingFrame | null): void {
  const { gear, carrier, master } = axis;
  const ratio = frame?.ratio ?? NO_RATIO;
  const change = sumOf(carrier.phase === GearPhase.idle ? NO_RATIO : carrier, ratio, -1);
  if (change.numerator === 0) return;
  if (!canChangeFrame(axis)) leaveMaster(axis);
  startRamp(gear, master.tracked, sumOf(gear.phase === GearPhase.idle ? NO_RATIO : gear, change, 1), 0);
  startRamp(carrier, master.tracked, ratio, 0);
}

/** Moves the frame with the master. Destinations that are still ahead lie in the frame, so they go along. */
export function carryFrame(axis: Axis): void {
  const { carrier, ending, held } = axis;
  const before = carrier.position;
  followMaster(carrier, axis.master.tracked);
  const step = carrier.position - before;
  if (ending) ending.position += step;
  if (!held) return;
  const destination = 'to' in held.move ? held.move.to : 'ending' in held.move ? held.move.ending : undefined;
  if (destination?.absolute) destination.counts += step;
}
