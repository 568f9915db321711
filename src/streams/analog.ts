import { ANALOG_COUNTS_PER_VOLT, type AnalogSource, analogCount } from '../masters/analog.js';
import { secondsAt } from '../motion/time.js';
import { counting, type MasterSource } from './master.js';
import { atLeast, finite, knownKeys, positive, whole } from './options.js';

export interface AnalogOptions {
  /** A level, or a function of simulated seconds. Default 0. */
  volts?: number | ((seconds: number) => number);
  /** A sine on top of it: centre to peak, at `hertz`. */
  swingVolts?: number;
  hertz?: number;
  /** The standard deviation of electrical noise. */
  noiseVolts?: number;
  /** Default 205. */
  countsPerVolt?: number;
  /** Default 1. */
  seed?: number;
}

/** A voltage as a master, through a converter that saturates at ±10 V. */
export function analog(options: AnalogOptions = {}): MasterSource {
  knownKeys('analog', options, ['volts', 'swingVolts', 'hertz', 'noiseVolts', 'countsPerVolt', 'seed']);
  const { volts = 0, swingVolts = 0, hertz = 0 } = options;
  const settings: AnalogSource = {
    volts: typeof volts === 'function' ? 0 : finite('analog: volts', volts),
    swingVolts: atLeast('analog: swingVolts', swingVolts, 0),
    hertz: swingVolts > 0 ? positive('analog: hertz', hertz) : atLeast('analog: hertz', hertz, 0),
    noiseVolts: atLeast('analog: noiseVolts', options.noiseVolts ?? 0, 0),
    countsPerVolt: positive('analog: countsPerVolt', options.countsPerVolt ?? ANALOG_COUNTS_PER_VOLT),
    seed: whole('analog: seed', options.seed ?? 1),
  };
  return counting('analog', (tickBefore) => {
    const source = { ...settings };
    const countAt = (tick: number): number => {
      if (typeof volts === 'function') source.volts = finite('analog: volts', volts(secondsAt(tick)));
      return analogCount(source, tick);
    };
    return { initial: countAt(tickBefore), countAt };
  });
}
