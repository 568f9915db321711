import type { Binding } from '../bindings.js';
import { unitOf } from '../kinds/kind.js';
import { quote } from '../recording.js';

const MILLIMETRES: [RegExp, number][] = [
  [/^[uµμ]m$/, 0.001],
  [/^(mm|millimet(er|re)s?)$/, 1],
  [/^cm$/, 10],
  [/^(m|met(er|re)s?|mpm)$/, 1000],
  [/^(in|inch|inches|ips|ipm)$/, 25.4],
  [/^(ft|feet|fpm)$/, 304.8],
];

const millimetres = (unit: string): number => MILLIMETRES.find(([pattern]) => pattern.test(unit))?.[1] ?? Number.NaN;

/** What to say of a position with no `--scale`, if it does not look like counts. */
export function scaleHint(
  { port, channel, scale, twinScale, second }: Binding,
  fractional: boolean,
): string | undefined {
  if (scale !== undefined || second) return undefined;
  const name = quote(channel.name, 160);
  const unit = unitOf(channel);
  const length = unit?.split('/')[0].trim().toLowerCase() ?? '';
  const twinUnit = twinScale?.unit.toLowerCase() ?? '';
  const twinUnits = length === twinUnit ? 1 : millimetres(length) / millimetres(twinUnit);
  if (twinScale && twinUnits > 0) {
    const right = Number((twinScale.countsPerUnit * twinUnits).toPrecision(12));
    if (right !== 1)
      return `${name} is in ${unit}, but is taken as counts; at the twin's ${twinScale.countsPerUnit} counts per ${twinScale.unit}, give --scale ${port}=${right}`;
  }
  if (!fractional) return undefined;
  const twins = twinScale ? ` (${twinScale.countsPerUnit} for the twin's ${twinScale.unit})` : '';
  return `${name} has fractions, which are rounded to whole counts; if it is in other units, give --scale ${port}=COUNTS_PER_UNIT${twins}`;
}
