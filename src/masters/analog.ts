/** A voltage as a master: a level with an optional swing and electrical noise, read by a ±10 V converter. */
import { bellNoise, clamp, sineOfTurns, wholeCounts } from '../motion/portable-math.js';
import { secondsAt } from '../motion/time.js';

export const ANALOG_COUNTS_PER_VOLT = 205;
const RANGE_VOLTS = 10;

export interface AnalogSource {
  volts: number;
  swingVolts: number;
  hertz: number;
  /** The noise's standard deviation. */
  noiseVolts: number;
  countsPerVolt: number;
  seed: number;
}

function convertVolts(volts: number, countsPerVolt: number): number {
  return wholeCounts(clamp(volts, -RANGE_VOLTS, RANGE_VOLTS) * countsPerVolt);
}

export function analogCount(source: AnalogSource, tick: number): number {
  const swing = source.swingVolts * sineOfTurns(source.hertz * secondsAt(tick));
  const noise = source.noiseVolts > 0 ? source.noiseVolts * bellNoise(source.seed, tick) : 0;
  return convertVolts(source.volts + swing + noise, source.countsPerVolt);
}
