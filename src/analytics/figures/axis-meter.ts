/** How hard an axis worked, and how well it followed. */
import { type Axis, followingError, totalRatio } from '../../motion/axis.js';
import { secondsAt } from '../../motion/time.js';
import type { Rig } from '../../twin/rig.js';
import { type TorqueFigures, TorqueMeter } from './torque-meter.js';

/** The largest size that a figure reached, when it first did, and the limit that it has, if any. */
export interface Peak {
  peak: number;
  time: number;
  limit: number | null;
}

/** Lengths are in `unit`, and times in seconds. */
export interface AxisFigures {
  axis: string;
  name: string;
  unit: string;
  error: Peak & { rms: number };
  /** The master cycle in equal parts, with null for a part that was never reached. Null if there is no cycle. */
  errorByCycle: { peak: (number | null)[]; rms: (number | null)[] } | null;
  velocity: Peak;
  acceleration: Peak;
  travel: { min: number; max: number; lowerLimit: number | null; upperLimit: number | null };
  /** Only with a `motor` drive. */
  torque?: TorqueFigures;
}

const CYCLE_BINS = 36;
/** From one tick to the next, a single count looks like 250,000 counts/s². Over 20 ms it is a hundredth of that. */
export const WINDOW_TICKS = 10;
const WINDOW_SECONDS = secondsAt(WINDOW_TICKS);

class PeakHold {
  size = 0;
  tick = 0;

  see(value: number, tick: number): void {
    if (Math.abs(value) <= this.size) return;
    this.size = Math.abs(value);
    this.tick = tick;
  }
}

function tightest(...limits: (number | undefined)[]): number | null {
  const given = limits.filter((limit): limit is number => limit !== undefined && limit > 0 && Number.isFinite(limit));
  return given.length > 0 ? Math.min(...given) : null;
}

/** The most that whole counts, of the axis and of its master, can add to one tick's step. Prediction magnifies the master's. */
function roundingCounts(axis: Axis): number {
  const { predicts, delayTicks, windowTicks } = axis.master;
  // An axis that has just left its gear has no ratio, but still the master's last step.
  const ratio = Math.max(1, Math.abs(totalRatio(axis)));
  return 1 + ratio * (predicts ? 1 + (2 * delayTicks) / windowTicks : 1);
}

export class AxisMeter {
  private readonly error = new PeakHold();
  private readonly step = new PeakHold();
  private readonly stepChange = new PeakHold();
  private readonly torque: TorqueMeter | null;
  private squares = 0;
  private least: number;
  private most: number;
  private tickPosition: number;
  private windowPosition: number;
  private windowStep = Number.NaN;
  private readonly binTicks = new Float64Array(CYCLE_BINS);
  private readonly binSquares = new Float64Array(CYCLE_BINS);
  private readonly binPeaks = new Float64Array(CYCLE_BINS);

  constructor(private readonly axis: Axis) {
    this.torque = axis.drive.motor ? new TorqueMeter(axis.drive.motor) : null;
    this.least = axis.drive.position;
    this.most = axis.drive.position;
    this.tickPosition = axis.drive.position;
    this.windowPosition = axis.drive.position;
  }

  /** `lineTurn` is the share of the line's cycle that has passed, or -1. An axis that counts a cycle goes by its own. */
  record(tick: number, lineTurn: number): void {
    const { cycle, drive, profile } = this.axis;
    const { position } = drive;
    this.torque?.record(tick);
    if (position < this.least) this.least = position;
    if (position > this.most) this.most = position;
    // A peak that is shorter than a window shows only in a single tick's step.
    const step = Math.abs(position - this.tickPosition);
    this.tickPosition = position;
    if ((step - 1) * WINDOW_TICKS > this.step.size)
      this.step.see(Math.max(0, step - roundingCounts(this.axis)) * WINDOW_TICKS, tick);
    const turn = cycle.lengthCounts > 0 ? cycle.position / cycle.lengthCounts : lineTurn;
    const bin = turn >= 0 && turn < 1 ? (turn * CYCLE_BINS) | 0 : -1;
    if (bin >= 0) this.binTicks[bin]++;
    const error = profile === position ? 0 : Math.abs(followingError(this.axis));
    if (error === 0) return;
    this.squares += error * error;
    this.error.see(error, tick);
    if (bin < 0) return;
    this.binSquares[bin] += error * error;
    if (error > this.binPeaks[bin]) this.binPeaks[bin] = error;
  }

  /** For a tick that is left out. The next window begins after it. */
  skip(): void {
    this.tickPosition = this.axis.drive.position;
    this.windowPosition = this.axis.drive.position;
    this.windowStep = Number.NaN;
  }

  /** Every `WINDOW_TICKS`. */
  closeWindow(tick: number): void {
    const step = this.axis.drive.position - this.windowPosition;
    this.step.see(step, tick);
    if (!Number.isNaN(this.windowStep)) this.stepChange.see(step - this.windowStep, tick - WINDOW_TICKS);
    this.windowPosition = this.axis.drive.position;
    this.windowStep = step;
  }

  figures(rig: Rig, ticks: number): AxisFigures {
    const { number, drive, limiter, travel, offset } = this.axis;
    const settings = rig.axes.find((each) => each.number === number);
    const scale = settings?.countsPerUnit ?? 1;
    const rated = (value: number | undefined): number | undefined => value && value * scale;
    const units = (counts: number | null): number | null => (counts === null ? null : counts / scale);
    const peak = ({ size, tick }: PeakHold, per: number, limit: number | null): Peak => ({
      peak: size / per / scale,
      time: secondsAt(tick),
      limit: units(limit),
    });
    const byBin = (value: (bin: number) => number): (number | null)[] =>
      Array.from(this.binTicks, (count, bin) => (count > 0 ? value(bin) / scale : null));
    const end = (choose: (...values: number[]) => number, hard: number | null, soft: number | null): number | null => {
      const ends = [hard, soft === null ? null : soft - offset].filter((each) => each !== null);
      return ends.length > 0 ? choose(...ends) / scale : null;
    };
    const mostVelocity = tightest(drive.mostVelocity, limiter.mostVelocity, rated(settings?.rated?.speed));
    const mostAcceleration = tightest(limiter.mostAcceleration, rated(settings?.rated?.acceleration));
    const ratedTorque = settings?.drive.type === 'motor' ? settings.drive.ratedTorque : undefined;
    return {
      axis: `axis${number}`,
      name: settings?.name ?? `axis${number}`,
      unit: settings ? rig.twin.unit : 'counts',
      error: {
        ...peak(this.error, 1, tightest(drive.mostErrorCounts)),
        rms: Math.sqrt(this.squares / Math.max(1, ticks)) / scale,
      },
      errorByCycle: this.binTicks.some((count) => count > 0)
        ? {
            peak: byBin((bin) => this.binPeaks[bin]),
            rms: byBin((bin) => Math.sqrt(this.binSquares[bin] / this.binTicks[bin])),
          }
        : null,
      velocity: peak(this.step, WINDOW_SECONDS, mostVelocity),
      acceleration: peak(this.stepChange, WINDOW_SECONDS ** 2, mostAcceleration),
      travel: {
        min: this.least / scale,
        max: this.most / scale,
        lowerLimit: end(Math.max, travel.negativeAt, travel.softNegativeAt),
        upperLimit: end(Math.min, travel.positiveAt, travel.softPositiveAt),
      },
      ...(this.torque && { torque: this.torque.figures(ticks, ratedTorque) }),
    };
  }
}
