/**
 * The controller's side of a servo loop: from the error in whole counts to a 16-bit output of ±10 V, every 500 µs.
 *
 *   pid     P × error + D × (error − last error) + I × the earlier errors' sum, in count-seconds
 *   pav     P × error + velocity feed-forward × counts a sample + acceleration feed-forward × the change in that
 *   direct  a fixed output, and no loop
 */
import { clamp } from './portable-math.js';
import { TICK_SECONDS } from './time.js';

export const SAMPLES_PER_TICK = 4;
export const SAMPLE_SECONDS = TICK_SECONDS / SAMPLES_PER_TICK;
/** The output at 10 V. */
export const FULL_OUTPUT = 32767;
export const FULL_VOLTS = 10;

/** What a program may change at any time. */
export interface Tuning {
  filter: 'pid' | 'pav' | 'direct';
  proportional: number;
  integral: number;
  derivative: number;
  /** Each step above 8 doubles those three gains, and each step below halves them. */
  gainScaling: number;
  velocityFeedForward: number;
  accelerationFeedForward: number;
  /** For the direct filter, within ±`FULL_OUTPUT`. */
  directOutput: number;
  /** At rest: always correct, correct only outside the deadband, or let go once the position has been reached. */
  holding: 'servo' | 'deadband' | 'off';
  deadbandCounts: number;
}

export const NO_TUNING: Readonly<Tuning> = {
  filter: 'pid',
  proportional: 0,
  integral: 0,
  derivative: 0,
  gainScaling: 8,
  velocityFeedForward: 0,
  accelerationFeedForward: 0,
  directOutput: 0,
  holding: 'servo',
  deadbandCounts: 0,
};

export interface ServoFilter {
  /** Steps of the output for one unit of the filter's sum. */
  outputPerUnit: number;
  lastError: number;
  errorCountSeconds: number;
  /** Whether the load has reached the command since that came to rest. */
  arrived: boolean;
}

export function clearFilter(filter: ServoFilter): void {
  filter.lastError = 0;
  filter.errorCountSeconds = 0;
  filter.arrived = false;
}

function letsGo(filter: ServoFilter, { holding, deadbandCounts }: Tuning, error: number): boolean {
  if (holding === 'deadband') return Math.abs(error) <= deadbandCounts;
  if (holding === 'off' && (error === 0 || error * filter.lastError < 0)) filter.arrived = true;
  return holding === 'off' && filter.arrived;
}

/** One sample of a closed loop. `step` is the commanded counts in this sample, and `stepChange` that less the last one's. */
export function filterOutput(
  filter: ServoFilter,
  tuning: Tuning,
  error: number,
  step: number,
  stepChange: number,
  atRest: boolean,
): number {
  if (!atRest) filter.arrived = false;
  const idle = atRest && letsGo(filter, tuning, error);
  const errorChange = error - filter.lastError;
  filter.lastError = error;
  if (idle) {
    filter.errorCountSeconds = 0;
    return 0;
  }
  const scale = (filter.outputPerUnit * (1 << tuning.gainScaling)) / 256;
  let output = scale * tuning.proportional * error;
  if (tuning.filter === 'pav') {
    output += filter.outputPerUnit * (tuning.velocityFeedForward * step + tuning.accelerationFeedForward * stepChange);
  } else {
    output += scale * (tuning.derivative * errorChange + tuning.integral * filter.errorCountSeconds);
    // The sum stops where it alone asks for the whole output, or a long jam would take as long again to unwind.
    const most = tuning.integral > 0 ? FULL_OUTPUT / (scale * tuning.integral) : 0;
    filter.errorCountSeconds = clamp(filter.errorCountSeconds + error * SAMPLE_SECONDS, -most, most);
  }
  if (output > FULL_OUTPUT) return FULL_OUTPUT;
  return output < -FULL_OUTPUT ? -FULL_OUTPUT : Math.floor(output + 0.5);
}
