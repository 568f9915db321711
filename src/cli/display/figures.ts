/** A run's analytics, as rows of the summary. */
import type { Figures } from '../../analytics/figures/analytics.js';
import type { AxisFigures, Peak } from '../../analytics/figures/axis-meter.js';
import type { RippleFigures } from '../../analytics/figures/ripple-meter.js';
import { TORQUE_UNIT, type TorqueFigures } from '../../analytics/figures/torque-meter.js';
import { count, decimal, duration, plural, signed, table } from './format.js';

const MOST_TONES_SHOWN = 3;

export const rounded = (value: number): string => decimal(Number(value.toPrecision(4)), 6);

export function rippleText({ unit, tones }: RippleFigures): string {
  const texts = tones.slice(0, MOST_TONES_SHOWN).map(({ hertz, share, amplitude, wavelength }) => {
    const size = share === null ? `±${rounded(amplitude)} ${unit}` : `±${decimal(100 * share, 2)}%`;
    return `${size} at ${decimal(hertz, 2)} Hz${wavelength === null ? '' : ` (every ${rounded(wavelength)} ${unit})`}`;
  });
  return texts.join(', ');
}

function torqueText({ peak, limit, rms, rated, saturatedSeconds }: TorqueFigures): string {
  const mean = `RMS ${rounded(rms)}${rated === null ? '' : ` of ${rounded(rated)}`}`;
  const saturated = saturatedSeconds > 0 ? `, ${rounded(saturatedSeconds)} s at the limit` : '';
  return `peak ${rounded(peak)} of ${rounded(limit)} ${TORQUE_UNIT}, ${mean}${saturated}`;
}

export function figureRows({ from, withheldSeconds, production, quality, cycle, axes, ripple }: Figures): string[][] {
  const rows: string[][] = [];
  const coverage = [
    from > 0 ? `from ${duration(from)} on` : [],
    withheldSeconds > 0 ? `without ${duration(withheldSeconds)} that a silent feed touched` : [],
  ];
  rows.push(['Analytics', coverage.flat().join(', ')]);
  if (quality?.deviation != null) {
    const { deviation, p5, p50, p95, unit, cpk } = quality;
    const percentiles = `5% ${signed(p5)}, median ${signed(p50)}, 95% ${signed(p95)} ${unit}`;
    rows.push([
      'Spread',
      `σ ${decimal(deviation, 5)}, ${percentiles}${cpk === null ? '' : `, Cpk ${decimal(cpk, 2)}`}`,
    ]);
  }
  if (production.goodPerHour !== null && production.yield !== null) {
    const rate = `${count(Math.round(production.goodPerHour))} good parts an hour`;
    // Rounded down, so that a single reject never shows as 100%.
    rows.push(['Throughput', `${rate}, yield ${decimal(Math.floor(1e4 * production.yield) / 100, 2)}%`]);
  }
  if (cycle) {
    const overruns = cycle.overruns > 0 ? `; ${cycle.axis} overran in ${count(cycle.overruns)}` : '';
    const spare = `least ${decimal(cycle.leastSpare, 3)} s, mean ${decimal(cycle.meanSpare, 3)} s`;
    rows.push(['Time to spare', `${spare}, over ${plural(cycle.count, 'cycle')}${overruns}`]);
  }
  for (const { name, torque } of axes) if (torque) rows.push([`Torque of ${name}`, torqueText(torque)]);
  return [...rows, ...ripple.map((each) => [`Ripple of ${each.master}`, rippleText(each)])];
}

function axisRow({ name, unit, velocity, acceleration, travel, error }: AxisFigures): string[] {
  const peak = ({ peak, limit }: Peak, per: string): string =>
    `${rounded(peak)}${limit === null ? '' : ` of ${rounded(limit)}`} ${unit}${per}`;
  const ends = [travel.lowerLimit, travel.upperLimit];
  const limits = ends.some((end) => end !== null)
    ? ` of ${ends.map((end) => (end === null ? 'any' : rounded(end))).join(' to ')}`
    : '';
  const range = `${decimal(travel.min, 3)} to ${decimal(travel.max, 3)}${limits} ${unit}`;
  return [
    name,
    peak(velocity, '/s'),
    peak(acceleration, '/s²'),
    range,
    `${peak(error, '')}, RMS ${rounded(error.rms)}`,
  ];
}

/** Axes that never moved are left out, and so is the following error if none had any. */
export function peakLines({ from, axes }: Figures): string[] {
  const moved = axes.filter(({ travel, error }) => travel.max > travel.min || error.peak > 0);
  if (moved.length === 0) return [];
  const rows = [['', 'speed', 'acceleration over 20 ms', 'travel', 'following error'], ...moved.map(axisRow)];
  const lagged = moved.some(({ error }) => error.peak > 0);
  const heading = from > 0 ? `Peaks from ${duration(from)} on` : 'Peaks';
  return ['', heading, ...table(lagged ? rows : rows.map((row) => row.slice(0, -1)))];
}
