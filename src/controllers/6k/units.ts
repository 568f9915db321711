/** Counts to one of the program's units, and the rates that hold until a program sets its own. */
import type { Rates } from '../../motion/timed-move.js';
import { type AxisSettings, DEFAULT_TURN_COUNTS } from './axis-settings.js';
import type { State } from './state.js';

export type Scale = (state: State, index: number) => number;

const POWER_UP_TURNS = { velocity: 1, acceleration: 10, killDeceleration: 100 };

function turnCounts({ servo, driveResolution, encoderResolution }: AxisSettings): number {
  if (servo === null) return driveResolution ?? encoderResolution ?? DEFAULT_TURN_COUNTS;
  return (servo ? encoderResolution : driveResolution) ?? DEFAULT_TURN_COUNTS;
}

export const distanceScale: Scale = ({ scaling, axes }, index) =>
  scaling ? (axes[index].scales.distance ?? turnCounts(axes[index])) : 1;

export const velocityScale: Scale = ({ scaling, axes }, index) =>
  (scaling ? axes[index].scales.velocity : null) ?? turnCounts(axes[index]);

export const accelerationScale: Scale = ({ scaling, axes }, index) =>
  (scaling ? axes[index].scales.acceleration : null) ?? turnCounts(axes[index]);

export const masterScale: Scale = ({ scaling, axes }, index) =>
  scaling && !axes[index].virtualMaster ? (axes[index].scales.master ?? DEFAULT_TURN_COUNTS) : 1;

export function speedOf(settings: AxisSettings): number {
  return settings.velocity ?? POWER_UP_TURNS.velocity * turnCounts(settings);
}

/** Deceleration is the same as acceleration until it is given. */
export function ratesOf(settings: AxisSettings): Rates {
  const acceleration = settings.acceleration ?? POWER_UP_TURNS.acceleration * turnCounts(settings);
  return { acceleration, deceleration: settings.deceleration ?? acceleration };
}

export function killRateOf(settings: AxisSettings): number {
  return settings.killDeceleration ?? POWER_UP_TURNS.killDeceleration * turnCounts(settings);
}

export function softLimitRateOf(settings: AxisSettings): number {
  return settings.softLimits.deceleration ?? POWER_UP_TURNS.killDeceleration * turnCounts(settings);
}
