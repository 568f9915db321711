/**
 * How a follower sees its master.
 *
 * In: the master's count, once a tick. Out: `position`, the count now, and `tracked`, the position that profiles use.
 * A controller takes `delayTicks` to turn a sample into motion, so `tracked` is that old. Prediction adds the distance
 * the master will have covered at its recent velocity, which cancels the delay at constant speed.
 */
import { decayAt } from './portable-math.js';
import { TICK_SECONDS, TICKS_PER_SECOND } from './time.js';

const HISTORY_TICKS = 32;
const HISTORY_MASK = HISTORY_TICKS - 1;
/** A filter only approaches its input. Closer than this it is taken to have arrived, so that rest is exact. */
const SETTLED_COUNTS = 1e-3;

export interface Measurement {
  /** The signal followed, or -1 for none. */
  signal: number;
  /** 1, or -1 for an inverted master. */
  sign: number;
  /** Counts every pulse as forward, whichever way the master turns. */
  rectified: boolean;
  /** 0 to 8. */
  delayTicks: number;
  predicts: boolean;
  /** Velocity is the travel over this many ticks, 1 to 16. */
  windowTicks: number;
  /** The part of its error that the low-pass filter keeps each tick; 0 is no filter. */
  filterDecay: number;

  /** The signal's last value, and the master position that it amounts to. */
  reading: number;
  position: number;
  tracked: number;
  /** Counts a second. */
  velocity: number;
  history: number[];
  newest: number;
}

export function createMeasurement(): Measurement {
  return {
    signal: -1,
    sign: 1,
    rectified: false,
    delayTicks: 2,
    predicts: true,
    windowTicks: 2,
    filterDecay: 0,
    reading: 0,
    position: 0,
    tracked: 0,
    velocity: 0,
    history: Array.from({ length: HISTORY_TICKS }, () => 0),
    newest: 0,
  };
}

/** Starts to watch a signal. Its past is taken to be steady motion at its last step, so a moving master is no jolt. */
export function watchSignal(
  measurement: Measurement,
  signal: number,
  sign: number,
  reading: number,
  step: number,
): void {
  const position = reading * sign + 0;
  const travel = measurement.rectified ? Math.abs(step) : step * sign;
  measurement.signal = signal;
  measurement.sign = sign;
  measurement.reading = reading;
  measurement.position = position;
  measurement.newest = 0;
  for (let age = 0; age < HISTORY_TICKS; age++) measurement.history[-age & HISTORY_MASK] = position - age * travel;
  track(measurement);
}

/** A first-order low-pass filter on the position; 0 Hz turns it off. */
export function setFilter(measurement: Measurement, hertz: number): void {
  measurement.filterDecay = hertz > 0 ? decayAt(hertz, TICK_SECONDS) : 0;
}

function track(measurement: Measurement): void {
  const { history, delayTicks, windowTicks } = measurement;
  const delayed = history[(measurement.newest - delayTicks) & HISTORY_MASK];
  const step = (delayed - history[(measurement.newest - delayTicks - windowTicks) & HISTORY_MASK]) / windowTicks;
  measurement.velocity = step * TICKS_PER_SECOND;
  measurement.tracked = measurement.predicts ? delayed + step * delayTicks : delayed;
}

export function measure(measurement: Measurement, reading: number): void {
  const position = measurement.rectified
    ? measurement.position + Math.abs(reading - measurement.reading)
    : measurement.position + (reading - measurement.reading) * measurement.sign;
  let filtered = position;
  if (measurement.filterDecay > 0) {
    const lag = (position - measurement.history[measurement.newest]) * measurement.filterDecay;
    if (Math.abs(lag) > SETTLED_COUNTS) filtered -= lag;
  }
  measurement.reading = reading;
  measurement.position = position;
  measurement.newest = (measurement.newest + 1) & HISTORY_MASK;
  measurement.history[measurement.newest] = filtered;
  track(measurement);
}

/** Takes in a jump of the signal as though it had always been there, so that it leaves no velocity behind. */
export function absorbJump(measurement: Measurement, reading: number): void {
  const jump = measurement.rectified ? 0 : (reading - measurement.reading) * measurement.sign;
  measurement.reading = reading;
  measurement.position += jump;
  for (let i = 0; i < HISTORY_TICKS; i++) measurement.history[i] += jump;
  track(measurement);
}

/** The master position for an earlier reading within this tick. */
export function positionFor(measurement: Measurement, reading: number): number {
  const since = measurement.reading - reading;
  return measurement.position - (measurement.rectified ? Math.abs(since) : since * measurement.sign);
}

/**
 * How far the master is known to have come. A prediction can run past a place that the master never reaches, or
 * reaches a tick later, so whatever cannot be undone waits for this as well as for `tracked`.
 */
export function countedPosition(measurement: Measurement): number {
  return measurement.predicts ? measurement.position : measurement.tracked;
}

/** Whether `tracked` trails `position` at constant speed. */
export function trails(measurement: Measurement): boolean {
  return measurement.filterDecay > 0 || (measurement.delayTicks > 0 && !measurement.predicts);
}

/**
 * Where a profile that starts now is anchored. The count itself is free of prediction noise, but a follower that
 * trails has not seen it yet and would step backwards to meet it.
 */
export function presentOrigin(measurement: Measurement): number {
  return trails(measurement) ? measurement.tracked : measurement.position;
}
