/** From a program's units to counts and seconds. The controller's own factors are per millisecond. */
import { wrapped } from '../../motion/hand-over.js';
import type { Settings, Source, State } from './state.js';

/** Moves that add up to a whole turn can fall this far short of it. An absolute move would then unwind that turn. */
const ROUNDING_COUNTS = 1e-4;

/** Counts for one position unit, with the axis's direction. */
export function positionScale({ positionFactor, direction }: Settings): number {
  return positionFactor * direction;
}

/** Until a factor is set, velocity is in position units a second, and acceleration in velocity units a second. */
export function velocityScale({ velocityFactor, positionFactor }: Settings): number {
  return velocityFactor > 0 ? velocityFactor * 1e3 : positionFactor;
}

export function externalVelocityScale({ externalVelocityFactor, externalFactor }: Settings): number {
  return externalVelocityFactor > 0 ? externalVelocityFactor * 1e3 : externalFactor;
}

export function accelerationScale(settings: Settings): number {
  return settings.accelerationFactor > 0 ? settings.accelerationFactor * 1e6 : velocityScale(settings);
}

export function capped(value: number, most: number): number {
  return most > 0 ? Math.min(value, most) : value;
}

/** The rate of Stop, of leaving a master, and of running off a cam. */
export function stopRate(settings: Settings): number {
  return (settings.mostDeceleration || settings.deceleration) * accelerationScale(settings);
}

export function toPosition(settings: Settings, counts: number): number {
  const position = counts / positionScale(settings) + 0;
  if (!settings.rolloverEnabled) return position;
  const { rolloverMin, rollover } = settings;
  const inTurn = wrapped(position, rolloverMin, rollover);
  return (rolloverMin + rollover - inTurn) * settings.positionFactor < ROUNDING_COUNTS ? rolloverMin : inTurn;
}

/** Rounded to nine decimals, so that a jog at 100 reads as 100 whatever the factor. */
export function toVelocity(settings: Settings, countsPerSecond: number): number {
  return Math.round(((countsPerSecond * settings.direction) / velocityScale(settings)) * 1e9) / 1e9 + 0;
}

/** Counts for one unit of a master. */
export function masterScale({ axes }: State, { kind, axis }: Source): number {
  if (kind === 'clock') return 1;
  return kind === 'external' ? axes[axis].settings.externalFactor : positionScale(axes[axis].settings);
}
