/** Ways in and out of following that leave the timed layer to itself, and positions on an axis that wraps. */
import type { Axis } from './axis.js';
import { GearPhase, gearVelocity, startChase } from './gear.js';

/** Lets go of the master and brakes the geared share of the velocity alone. A timed move goes on, and adds to it. */
export function fadeGear({ gear, master }: Axis, deceleration: number): void {
  if (gear.phase === GearPhase.idle) return;
  startChase(gear, gearVelocity(gear, master.velocity), { numerator: 0, denominator: 1 }, deceleration, deceleration);
}

/** The travel that a following axis has lost since its net shift was `shift`, as when its drive was off. */
export function lostSince(axis: Axis, shift: number): number {
  return shift - axis.shift;
}

/** Steps the command by that much, which puts the axis back on its gear or cam. */
export function rejoin(axis: Axis, shift: number): void {
  axis.base += lostSince(axis, shift);
  axis.shift = shift;
}

/** A position within one period that begins at `least`. */
export function wrapped(position: number, least: number, period: number): number {
  return position - Math.floor((position - least) / period) * period;
}
