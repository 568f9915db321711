/** Ramps that are given by their slope, and that begin at a breakpoint which the master passed within this tick. */
import { followMaster, type Gear, GearPhase } from './gear.js';
import type { Ratio } from './ratio.js';

/**
 * Takes a gear that stands at master position `present` back to `origin`, and gives the position that it got to.
 * It goes back into a ramp that has only just ended, so the result does not depend on where the ticks fell. It cannot
 * go back past a ramp's start, nor at all in a chase, which is no function of the master.
 */
export function rewindGear(gear: Gear, origin: number, present: number): number {
  if (gear.phase === GearPhase.chase) return present;
  const whole = gear.endedRampCounts;
  if ((origin - gear.originMaster) * whole < 0 && (present - gear.originMaster) * whole >= 0) {
    gear.originMaster -= whole;
    gear.originPosition -= (whole * (gear.fromRatio + gear.numerator / gear.denominator)) / 2;
    gear.endedRampCounts = 0;
    gear.phase = GearPhase.ramp;
  }
  const beforeRamp = gear.phase === GearPhase.ramp && (origin - gear.originMaster) * (present - origin) < 0;
  const reached = beforeRamp ? gear.originMaster : origin;
  followMaster(gear, reached);
  return reached;
}

/**
 * The master travel from the gear's present ratio to another, at `slope` of ratio for each master count.
 * It is rounded to a millionth of a count, so that a ramp designed to end on a breakpoint does.
 */
export function countsAtSlope(gear: Gear, ratio: Ratio, slope: number): number {
  return Math.round((Math.abs(ratio.numerator / ratio.denominator - gear.ratio) / slope) * 1e6) / 1e6;
}
