/** Hands the program's gains, filter and holding mode to the axis's motor. Other drives have no use for them. */
import type { Axis } from '../../motion/axis.js';
import { RAMP_SHAPES } from '../../motion/ramp-shape.js';
import { fault, type Servo } from './state.js';

const Filter = { directForward: 1, directReverse: 2, pavFeedForward: 4, pav: 5 } as const;
const FILTER_BITS = 0x07;
const DEFINED_BITS = 0xb7;
const DEFAULT_ERROR_LIMIT = 30000;

export const isDirect = ({ filter }: Servo): boolean =>
  filter === Filter.directForward || filter === Filter.directReverse;

/** Until the program sets one, the twin's stands. */
export const errorLimitOf = ({ drive }: Axis, servo: Servo): number =>
  servo.errorLimit ?? (drive.mostErrorCounts || DEFAULT_ERROR_LIMIT);

/** The ramps' shape holds from the next plan on. The filter waits for a profile instruction. */
export function setMode(axis: Axis, servo: Servo, mode: number): void {
  if ((mode & ~DEFINED_BITS) !== 0 || (mode & FILTER_BITS) > Filter.pav)
    throw fault(`${mode} is no filter and mode of axis ${axis.number}`);
  servo.mode = mode;
  axis.timed.shape = RAMP_SHAPES[(mode >> 4) & 3];
}

/** These act as soon as they are stored. */
export function feedForward({ drive }: Axis, servo: Servo): void {
  const tuning = drive.motor?.tuning;
  if (!tuning) return;
  tuning.velocityFeedForward = servo.velocityFeedForward ?? tuning.velocityFeedForward;
  tuning.accelerationFeedForward = servo.accelerationFeedForward ?? tuning.accelerationFeedForward;
  const level = servo.velocityFeedForward ?? 0;
  if (isDirect(servo)) tuning.directOutput = servo.filter === Filter.directForward ? level : 0 - level;
}

/** What a profile instruction sets. The twin's own gains and filter stand until the program gives others. */
export function tune(axis: Axis, servo: Servo): void {
  const tuning = axis.drive.motor?.tuning;
  servo.filter = (servo.mode ?? 0) & FILTER_BITS;
  if (!tuning) {
    if (isDirect(servo))
      throw fault(`direct mode needs a drive of type motor, which axis ${axis.number} does not have`);
    return;
  }
  if (servo.filter === Filter.pavFeedForward) throw fault('filter 4, PAVff, is not modelled');
  if (servo.mode !== null) tuning.filter = isDirect(servo) ? 'direct' : servo.filter === Filter.pav ? 'pav' : 'pid';
  tuning.proportional = servo.proportional ?? tuning.proportional;
  tuning.integral = servo.integral ?? tuning.integral;
  tuning.derivative = servo.derivative ?? tuning.derivative;
  tuning.gainScaling = servo.gainScaling ?? tuning.gainScaling;
  tuning.holding = servo.holding;
  tuning.deadbandCounts = servo.deadband;
  feedForward(axis, servo);
}
