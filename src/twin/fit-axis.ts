/** From an axis in a twin file to the kernel's drive and limit switches, in counts. */
import type { Axis } from '../motion/axis.js';
import { fitDrive, fitMotor } from '../motion/drive.js';
import type { MotorModel } from '../motion/motor.js';
import { FULL_OUTPUT, FULL_VOLTS, NO_TUNING, type Tuning } from '../motion/servo-filter.js';
import type { MotorSettings } from './schema/drive.js';
import type { AxisSettings } from './schema/twin.js';

const DEFAULT_ERROR_COUNTS = 30_000;

function tuningOf(filter: MotorSettings['filter']): Tuning {
  if (filter.type === 'direct')
    return { ...NO_TUNING, filter: 'direct', directOutput: Math.round((filter.volts / FULL_VOLTS) * FULL_OUTPUT) + 0 };
  const { type, p, deadbandCounts } = filter;
  const holding = deadbandCounts > 0 ? 'deadband' : 'servo';
  const shared: Tuning = { ...NO_TUNING, filter: type, proportional: p, holding, deadbandCounts };
  if (filter.type === 'pid') return { ...shared, integral: filter.i, derivative: filter.d };
  const { velocityFeedForward, accelerationFeedForward } = filter;
  return { ...shared, velocityFeedForward, accelerationFeedForward };
}

function motorModel(settings: MotorSettings, countsPerUnit: number): MotorModel {
  const { countsPerTurn, amplifier, maxTorque, maxError } = settings;
  const velocityAt = (rpm: number): number => (rpm * countsPerTurn) / 60;
  const fullScale = amplifier.mode === 'torque' ? (amplifier.torqueAt10V ?? maxTorque) : velocityAt(amplifier.rpmAt10V);
  return {
    inertia: (settings.inertia * 2 * Math.PI) / countsPerTurn,
    viscous: settings.viscousFriction / velocityAt(1000),
    friction: settings.friction,
    load: settings.loadTorque,
    mostTorque: amplifier.mode === 'torque' ? Math.min(maxTorque, fullScale) : maxTorque,
    mostVelocity: velocityAt(settings.maxRpm ?? 0),
    amplifier: amplifier.mode,
    fullScale,
    lagSeconds: amplifier.mode === 'torque' ? 0 : amplifier.lagSeconds,
    voltsPerUnit: settings.voltsPerUnit,
    mostErrorCounts: maxError === undefined ? DEFAULT_ERROR_COUNTS : maxError * countsPerUnit,
    tuning: tuningOf(settings.filter),
  };
}

export function fitAxis(axis: Axis, { drive, travel, countsPerUnit }: AxisSettings): void {
  const counts = (units: number | undefined): number | null => (units === undefined ? null : units * countsPerUnit);
  axis.travel.negativeAt = counts(travel?.min);
  axis.travel.positiveAt = counts(travel?.max);
  if (drive.type === 'motor') fitMotor(axis.drive, motorModel(drive, countsPerUnit));
  else if (drive.type !== 'servo') fitDrive(axis.drive, drive);
  else
    fitDrive(axis.drive, {
      ...drive,
      mostVelocity: counts(drive.maxSpeed) ?? 0,
      mostErrorCounts: counts(drive.maxError) ?? 0,
    });
}
