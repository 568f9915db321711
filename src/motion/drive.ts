/**
 * From the commanded position to where the load really is.
 *
 * `ideal` is always at the command. `servo` is a position loop that closes its error with one time constant, so at
 * constant speed it trails by speed × lag × (1 − feed-forward), and it cannot go faster than its top speed.
 * `stepper` is open loop, and so at the command too. `motor` has a torque, and is stepped by step-motor.ts.
 */
import { createMotor, type Motor, type MotorModel, refitMotor } from './motor.js';
import { clamp, exponential } from './portable-math.js';
import { TICK_SECONDS } from './time.js';

/** Counts and seconds. A limit of 0 is none. */
export type DriveModel =
  | { type: 'ideal' }
  | { type: 'servo'; lagSeconds: number; feedForward?: number; mostVelocity?: number; mostErrorCounts?: number };

export interface Drive {
  type: DriveModel['type'] | 'stepper' | 'motor';
  motor: Motor | null;
  /** The part of the error left after a tick, and the error that one count a tick adds. */
  decay: number;
  errorPerStep: number;
  mostVelocity: number;
  /** A larger following error is a fault. */
  mostErrorCounts: number;

  enabled: boolean;
  /** The drive's own fault output. While it is on, the drive cannot be enabled. */
  faulted: boolean;
  /** The load, in counts with their fraction, now and a tick ago. */
  position: number;
  previousPosition: number;
  /** Whether the top speed or the torque limit held the load back this tick. */
  saturated: boolean;
}

export function createDrive(): Drive {
  return {
    type: 'ideal',
    motor: null,
    decay: 0,
    errorPerStep: 0,
    mostVelocity: 0,
    mostErrorCounts: 0,
    enabled: true,
    faulted: false,
    position: 0,
    previousPosition: 0,
    saturated: false,
  };
}

export function fitDrive(drive: Drive, model: DriveModel | { type: 'stepper' }): void {
  drive.type = model.type;
  if (model.type !== 'servo') return;
  drive.decay = model.lagSeconds > 0 ? exponential(-TICK_SECONDS / model.lagSeconds) : 0;
  drive.errorPerStep = ((1 - (model.feedForward ?? 0)) * model.lagSeconds * (1 - drive.decay)) / TICK_SECONDS;
  drive.mostVelocity = model.mostVelocity ?? 0;
  drive.mostErrorCounts = model.mostErrorCounts ?? 0;
}

/** An error limit that the program has set stands, unless the model's own has changed. */
export function fitMotor(drive: Drive, model: MotorModel): void {
  drive.type = 'motor';
  const { amplifier, fullScale, mostVelocity } = model;
  drive.mostVelocity = amplifier === 'velocity' ? Math.min(fullScale, mostVelocity || fullScale) : mostVelocity;
  if (model.mostErrorCounts !== drive.motor?.model.mostErrorCounts) drive.mostErrorCounts = model.mostErrorCounts;
  if (drive.motor) refitMotor(drive.motor, model);
  else drive.motor = createMotor(model);
}

/** The loop's exact response to a command that moves evenly through the tick. A disabled drive holds its load. */
export function stepDrive(drive: Drive, previousCommand: number, command: number): void {
  drive.previousPosition = drive.position;
  if (!drive.enabled) return;
  if (drive.type !== 'servo') {
    drive.position = command;
    return;
  }
  const error = (previousCommand - drive.position) * drive.decay + (command - previousCommand) * drive.errorPerStep;
  // An error left to decay for ever reaches the subnormal numbers, which are slow.
  const wanted = Math.abs(error) < 1e-9 ? command : command - error;
  const reach = drive.mostVelocity * TICK_SECONDS;
  drive.position = reach > 0 ? clamp(wanted, drive.position - reach, drive.position + reach) : wanted;
  drive.saturated = drive.position !== wanted;
}
