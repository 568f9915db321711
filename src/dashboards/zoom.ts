/** Series that come from ticks in a close zoom, and from the one-second roll-ups otherwise. */
import { AXIS_STATUS } from '../motion/axis.js';
import { type Columns, type InfluxQuery, list, overTime, plain, type Scope } from './queries.js';

// Grafana sends both queries. InfluxDB reduces these to true or false before it reads anything, so only one does work.
const CLOSE = '$__interval_ms < 1000';
const WIDE = '$__interval_ms >= 1000';

/** The least and the greatest value in each interval. A mean would flatten a spike of one tick. */
export function envelope(
  name: string,
  measurement: 'axis' | 'line',
  field: string,
  source: Scope,
  divisor = 1,
): InfluxQuery[] {
  const scale = divisor === 1 ? '' : ` / ${divisor}`;
  const extremes = (least: string, most: string): Columns => ({
    min: `min("${least}")${scale}`,
    max: `max("${most}")${scale}`,
  });
  const alias = `${plain(name)} $col`;
  return [
    // `line` is not stored on every tick, so an empty interval there is no gap.
    overTime(extremes(field, field), source(measurement, CLOSE), alias, [], measurement === 'line' ? 'none' : 'null'),
    overTime(extremes(`${field}_min`, `${field}_max`), source(`${measurement}_1s`, WIDE), alias),
  ];
}

/** The share of each interval for which each status bit was on. */
export function statusShares(source: Scope): InfluxQuery[] {
  const each = (expression: (name: string, bit: number) => string): Columns =>
    Object.fromEntries(Object.entries(AXIS_STATUS).map(([name, bit]) => [name, expression(name, bit)]));
  const means = each((name) => `mean("${name}")`);
  // The status is stored as a float, which has no bitwise operators.
  const bits = each((_, bit) => `floor("status" / ${bit}) % 2`);
  return [
    overTime(means, `FROM (SELECT ${list(bits)} ${source('axis', CLOSE)}) WHERE $timeFilter`, '$col'),
    overTime(means, source('axis_1s', WIDE), '$col'),
  ];
}
