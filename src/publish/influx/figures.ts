/** A run's analytics as lines for InfluxDB. They carry the stamp of the last tick that they cover. */
import type { Figures } from '../../analytics/figures/analytics.js';
import type { AxisFigures } from '../../analytics/figures/axis-meter.js';
import type { RippleFigures } from '../../analytics/figures/ripple-meter.js';
import { MOST_TONES } from '../../analytics/figures/ripple-peaks.js';
import { TICKS_PER_SECOND } from '../../motion/time.js';
import type { RunInfo } from '../../twin/sink.js';
import { encodeSeries, pointEncoder } from './line-protocol.js';

/** Counted from the run's start, so that a replay meets the same ticks. */
export const FIGURES_EVERY_TICKS = 5 * TICKS_PER_SECOND;

type Point = [measurement: string, tags: Record<string, string>, fields: object];

/** It takes the place of a tone that has gone, which would otherwise stay its series' last value. */
const NO_TONE = { hertz: 0, amplitude: 0, speedAmplitude: 0, share: 0, wavelength: 0 };

function axisPoints({
  axis,
  name,
  unit,
  error,
  errorByCycle,
  velocity,
  acceleration,
  travel,
  torque,
}: AxisFigures): Point[] {
  const tags = { axis, name, unit };
  const fields = {
    errorPeak: error.peak,
    errorRms: error.rms,
    errorLimit: error.limit,
    velocityPeak: velocity.peak,
    velocityLimit: velocity.limit,
    accelerationPeak: acceleration.peak,
    accelerationLimit: acceleration.limit,
    travelMin: travel.min,
    travelMax: travel.max,
    travelLowerLimit: travel.lowerLimit,
    travelUpperLimit: travel.upperLimit,
    torquePeak: torque?.peak,
    torqueRms: torque?.rms,
    torqueLimit: torque?.limit,
    saturatedSeconds: torque?.saturatedSeconds,
  };
  const { peak = [], rms = [] } = errorByCycle ?? {};
  const byCycle = peak.map((most, bin): Point => {
    const degrees = String(((bin + 0.5) * 360) / peak.length).padStart(3, '0');
    return ['cycle_error', { ...tags, degrees }, { peak: most, rms: rms[bin] }];
  });
  return [['axis_figures', tags, fields], ...byCycle];
}

function ripplePoints({ master, unit, tones, spectrum }: RippleFigures): Point[] {
  return [
    // Padded, since tags sort as text.
    ...spectrum.map((band): Point => ['ripple', { master, unit, band: band.hertz.toFixed(2).padStart(6, '0') }, band]),
    ...Array.from({ length: MOST_TONES }, (_, index): Point => {
      const tone = tones[index] ?? NO_TONE;
      const fields = { ...tone, share: tone.share ?? 0, wavelength: tone.wavelength ?? 0 };
      return ['tone', { master, unit, rank: String(index + 1) }, fields];
    }),
  ];
}

function pointsOf({ from, to, withheldSeconds, production, quality, cycle, axes, ripple, margins }: Figures): Point[] {
  const points: Point[] = [['production', {}, { seconds: to - from, withheldSeconds, ...production }]];
  if (quality) points.push(['quality', { name: quality.name, unit: quality.unit }, quality]);
  if (cycle) points.push(['spare', { name: cycle.axis }, cycle]);
  return [
    ...points,
    ...axes.flatMap(axisPoints),
    ...ripple.flatMap(ripplePoints),
    ...margins.map((margin): Point => ['margin', { name: margin.name, unit: margin.unit }, margin]),
  ];
}

/** Only the numbers among each point's values become fields. Figures that cover no tick have no lines. */
export function figureLines(figures: Figures, { twin, run, startMilliseconds }: RunInfo): string[] {
  if (figures.to === figures.from) return [];
  const milliseconds = startMilliseconds + Math.round(figures.to * 1000);
  return pointsOf(figures).map(([measurement, tags, values]) => {
    const fields = Object.fromEntries(Object.entries(values).filter(([, value]) => typeof value === 'number'));
    const series = encodeSeries(measurement, { twin: twin.name, run, ...tags });
    return pointEncoder(Object.keys(fields))(series, fields, milliseconds);
  });
}
