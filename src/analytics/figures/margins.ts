/** Every limit that a run has, with how much of it was left. */
import type { AxisFigures, Peak } from './axis-meter.js';
import type { CycleFigures } from './cycle-meter.js';
import type { QualityFigures } from './production.js';
import { TORQUE_UNIT } from './torque-meter.js';

export interface Margin {
  /** Such as `carriage travel`. */
  name: string;
  kind: 'cycle' | 'quality' | 'travel' | 'speed' | 'acceleration' | 'error' | 'torque' | 'rms-torque';
  used: number;
  limit: number;
  unit: string;
  /** The share of the limit that was not used; negative past it. */
  margin: number;
}

function against(name: string, kind: Margin['kind'], used: number, limit: number | null, unit: string): Margin[] {
  return limit === null || limit === 0 ? [] : [{ name, kind, used, limit, unit, margin: 1 - used / limit }];
}

const least = (margins: Margin[]): Margin[] => margins.sort((a, b) => a.margin - b.margin).slice(0, 1);

function ofAxis({ name, unit, travel, velocity, acceleration, error, torque }: AxisFigures): Margin[] {
  const peak = (words: string, kind: Margin['kind'], { peak, limit }: Peak, per: string): Margin[] =>
    against(`${name} ${words}`, kind, peak, limit, unit + per);
  return [
    ...least([
      ...against(`${name} travel`, 'travel', travel.max, travel.upperLimit, unit),
      ...against(`${name} travel`, 'travel', travel.min, travel.lowerLimit, unit),
    ]),
    ...peak('speed', 'speed', velocity, '/s'),
    ...peak('acceleration', 'acceleration', acceleration, '/s²'),
    ...peak('following error', 'error', error, ''),
    ...(torque ? against(`${name} torque`, 'torque', torque.peak, torque.limit, TORQUE_UNIT) : []),
    ...(torque ? against(`${name} RMS torque`, 'rms-torque', torque.rms, torque.rated, TORQUE_UNIT) : []),
  ];
}

function ofQuality({ name, unit, min, max, lowerLimit, upperLimit }: QualityFigures): Margin[] {
  return least([
    ...against(`${name} error`, 'quality', max, upperLimit, unit),
    ...against(`${name} error`, 'quality', min, lowerLimit, unit),
  ]);
}

/** The tightest first. */
export function marginsOf(
  axes: readonly AxisFigures[],
  quality: QualityFigures | null,
  cycle: CycleFigures | null,
  unit: string,
): Margin[] {
  return [
    ...(cycle
      ? against(`${cycle.axis} cycle`, 'cycle', cycle.length * (1 - cycle.leastSpareShare), cycle.length, unit)
      : []),
    ...(quality ? ofQuality(quality) : []),
    ...axes.flatMap(ofAxis),
  ].sort((a, b) => a.margin - b.margin);
}
