/** The analytics that a scenario's `expect` can name. They are worked out above this folder, and handed in. */
import type { Quality, TwinDescription } from './tick.js';

const PRODUCTION = ['yield', 'partsPerHour', 'goodPerHour'] as const;
const QUALITY = ['deviation', 'p1', 'p5', 'p50', 'p95', 'p99', 'cpk'] as const;
const CYCLE = ['leastSpare', 'meanSpare', 'overruns'] as const;

type Values<Names extends readonly string[]> = Record<Names[number], number | null>;

export interface Measures {
  production: Values<typeof PRODUCTION>;
  quality: (Values<typeof QUALITY> & Quality & { mean: number }) | null;
  cycle: Values<typeof CYCLE> | null;
  axes: {
    axis: string;
    error: { peak: number; rms: number };
    velocity: { peak: number };
    acceleration: { peak: number };
    travel: { min: number; max: number };
    torque?: { peak: number; rms: number; saturatedSeconds: number };
  }[];
}

type Entry = [name: string, value: number | null];

/** Parts that are all alike and within the limits have no Cpk to print, but meet any that is asked for. */
function capability(quality: Measures['quality']): number | null {
  if (!quality || quality.deviation === null) return null;
  const { cpk, mean, lowerLimit, upperLimit } = quality;
  return cpk ?? (mean >= (lowerLimit ?? mean) && mean <= (upperLimit ?? mean) ? Number.POSITIVE_INFINITY : null);
}

function ofAxis(name: string, axis: Measures['axes'][number] | undefined, hasMotor: boolean): Entry[] {
  return Object.entries({
    errorPeak: axis?.error.peak,
    errorRms: axis?.error.rms,
    velocityPeak: axis?.velocity.peak,
    accelerationPeak: axis?.acceleration.peak,
    travelMin: axis?.travel.min,
    travelMax: axis?.travel.max,
    ...(hasMotor && {
      torquePeak: axis?.torque?.peak,
      torqueRms: axis?.torque?.rms,
      saturatedSeconds: axis?.torque?.saturatedSeconds,
    }),
  }).map(([key, value]) => [`axes.${name}.${key}`, value ?? null]);
}

/** Every name that this twin has. Without `measures`, each is null. */
export function namedMeasures(twin: TwinDescription, measures?: Measures): Entry[] {
  const { production, quality = null, cycle, axes } = measures ?? {};
  return [
    ...PRODUCTION.map((name): Entry => [name, production?.[name] ?? null]),
    ...QUALITY.map((name): Entry => [name, name === 'cpk' ? capability(quality) : (quality?.[name] ?? null)]),
    ...CYCLE.map((name): Entry => [name, cycle?.[name] ?? null]),
    ...twin.axes.flatMap(({ axis, name, maxTorque }) => {
      const figures = axes?.find((each) => each.axis === axis);
      return [name, axis].flatMap((each) => ofAxis(each, figures, maxTorque !== undefined));
    }),
  ];
}
