/** How much of its torque a motor used. */
import type { Motor } from '../../motion/motor.js';
import { SAMPLE_SECONDS } from '../../motion/servo-filter.js';
import { secondsAt } from '../../motion/time.js';

/** In N·m, from each tick's mean. */
export interface TorqueFigures {
  peak: number;
  /** When the peak was first reached. */
  time: number;
  limit: number;
  rms: number;
  /** What the motor can give for ever, which the RMS is held against. */
  rated: number | null;
  /** The time at the limit, counted in the loop's own samples. */
  saturatedSeconds: number;
}

export const TORQUE_UNIT = 'N·m';

export class TorqueMeter {
  private peak = 0;
  private peakTick = 0;
  private squares = 0;
  private saturatedSamples = 0;

  constructor(private readonly motor: Motor) {}

  record(tick: number): void {
    const { torque, saturatedSamples } = this.motor;
    this.squares += torque * torque;
    this.saturatedSamples += saturatedSamples;
    if (Math.abs(torque) <= this.peak) return;
    this.peak = Math.abs(torque);
    this.peakTick = tick;
  }

  figures(ticks: number, rated: number | undefined): TorqueFigures {
    return {
      peak: this.peak,
      time: secondsAt(this.peakTick),
      limit: this.motor.model.mostTorque,
      rms: Math.sqrt(this.squares / Math.max(1, ticks)),
      rated: rated ?? null,
      saturatedSeconds: this.saturatedSamples * SAMPLE_SECONDS,
    };
  }
}
