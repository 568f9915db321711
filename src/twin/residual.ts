/**
 * Twin against machine: how far each real axis is from the twin's.
 *
 * In: the counts on `real1` to `real8`. Out: the residual, which is real less twin, its totals, and an event at each end
 * of an excursion. It only watches: nothing here reaches the controller or the plant.
 */
import { type Axis, actualPosition, followingError } from '../motion/axis.js';
import type { Outcome } from '../motion/events.js';
import { realAxisOf } from '../motion/ports.js';
import type { Rack } from '../motion/rack.js';
import { secondsAt } from '../motion/time.js';
import { shown } from '../plant/part.js';
import type { Definition } from './definition.js';
import type { FeedStart } from './feed.js';
import type { Alignment, Twin } from './schema/twin.js';

export const DEFAULT_TOLERANCE_COUNTS = 100;
/** An excursion ends once the residual has kept within this share of the tolerance for half a second. */
const CALM_SHARE = 0.8;
const CALM_TICKS = 250;

/** How one axis is compared. `unit` and `countsPerUnit` are for messages. */
export interface ComparisonRule {
  name: string;
  unit: string;
  countsPerUnit: number;
  toleranceCounts: number;
  align: Alignment;
}

/** Positions are in counts. */
export interface Comparison {
  /** The axis's index, and the port's place among the feed's positions. */
  axis: number;
  place: number;
  /** As it came in. */
  count: number;
  /** What the real counter reads at the twin's zero; null until they have been lined up. */
  zero: number | null;
  /** Null on a tick that is left out. */
  residual: number | null;
  /** The twin's following error while it makes up a silence of the feed, and otherwise 0. */
  lagCounts: number;
  ticks: number;
  sum: number;
  sumOfSquares: number;
  peak: number;
  peakTick: number;
  excursions: number;
  beyond: boolean;
  calmTicks: number;
}

/** One axis over the run so far, in counts. The figures are null until a tick has been compared. */
export interface ResidualResult {
  axis: string;
  /** The largest either way, without its sign, and when it was, in seconds. */
  peak: number | null;
  peakTime: number | null;
  rms: number | null;
  mean: number | null;
  /** How many ticks were compared, and how often the tolerance was passed. */
  ticks: number;
  excursions: number;
  tolerance: number;
  align: Alignment;
  zero: number | null;
}

/** The command line's settings for this port come first, then those for all ports, then the twin's. */
export function comparisonRule({ real = {} }: Definition, twin: Twin, index: number): ComparisonRule {
  const [name, axis] = Object.entries(twin.axes).find(([, { number }]) => number === index + 1) ?? [];
  const { tolerance, align = 'start' } = { ...axis?.real, ...real.all, ...real[`real${index + 1}`] };
  const countsPerUnit = axis?.countsPerUnit ?? 1;
  return {
    name: name ?? `axis${index + 1}`,
    unit: axis ? twin.unit : 'counts',
    countsPerUnit,
    toleranceCounts: tolerance === undefined ? DEFAULT_TOLERANCE_COUNTS : tolerance * countsPerUnit,
    align,
  };
}

export function createComparisons({ signals, positions }: FeedStart): Comparison[] {
  const totals = { ticks: 0, sum: 0, sumOfSquares: 0, peak: 0, peakTick: 0, excursions: 0, calmTicks: 0 };
  return signals
    .map((port, place) => ({ axis: realAxisOf(port), place, count: positions[place] }))
    .filter(({ axis }) => axis >= 0)
    .sort((a, b) => a.axis - b.axis)
    .map((wiring) => ({ ...wiring, zero: null, residual: null, lagCounts: 0, beyond: false, ...totals }));
}

function twinPosition(axis: Axis, { align }: ComparisonRule): number {
  return align === 'travel' ? actualPosition(axis) - axis.offset : actualPosition(axis);
}

/** Takes the present positions as agreeing, unless the rule is to compare them as they are. */
export function lineUp(comparison: Comparison, rule: ComparisonRule, rack: Rack): number {
  comparison.zero = rule.align === 'none' ? 0 : comparison.count - twinPosition(rack.axes[comparison.axis], rule);
  return comparison.zero;
}

function excursionEvent({ axis, beyond }: Comparison, rule: ComparisonRule, value: number): Outcome {
  const length = (counts: number): string => `${shown(counts / rule.countsPerUnit)} ${rule.unit}`;
  const tolerance = length(rule.toleranceCounts);
  const side = value > 0 ? 'above' : 'below';
  const message = beyond
    ? `the real ${rule.name} reads ${length(Math.abs(value))} ${side} the twin's, past the tolerance of ${tolerance}`
    : `the real ${rule.name} is back within ${tolerance} of the twin's`;
  return {
    kind: beyond ? 'fault' : 'note',
    type: beyond ? 'residual-high' : 'residual-back',
    axis: axis + 1,
    value,
    message,
  };
}

function watchTolerance(comparison: Comparison, rule: ComparisonRule, residual: number, outcomes: Outcome[]): void {
  const size = Math.abs(residual);
  if (comparison.beyond) {
    comparison.calmTicks = size <= CALM_SHARE * rule.toleranceCounts ? comparison.calmTicks + 1 : 0;
    if (comparison.calmTicks < CALM_TICKS) return;
  } else if (size > rule.toleranceCounts) comparison.excursions++;
  else return;
  comparison.beyond = !comparison.beyond;
  comparison.calmTicks = 0;
  outcomes.push(excursionEvent(comparison, rule, residual));
}

/** `trusted` is false on a tick that must be left out. */
export function compare(
  comparison: Comparison,
  rule: ComparisonRule,
  rack: Rack,
  count: number,
  trusted: boolean,
): void {
  const axis = rack.axes[comparison.axis];
  comparison.count = count;
  comparison.residual = null;
  // A feed that is silent from the first tick may never have given a true starting count.
  if (!trusted && rack.tick === 1) comparison.zero = null;
  const lag = Math.abs(followingError(axis));
  const leftOut = !trusted || (lag > rule.toleranceCounts && lag < comparison.lagCounts);
  comparison.lagCounts = leftOut ? lag : 0;
  if (leftOut || !axis.used) return;
  const residual = count - (comparison.zero ?? lineUp(comparison, rule, rack)) - twinPosition(axis, rule);
  comparison.residual = residual;
  if (comparison.ticks++ === 0 || Math.abs(residual) > comparison.peak) {
    comparison.peak = Math.abs(residual);
    comparison.peakTick = rack.tick;
  }
  comparison.sum += residual;
  comparison.sumOfSquares += residual * residual;
  watchTolerance(comparison, rule, residual, rack.outcomes);
}

export function residualResult(comparison: Comparison, { toleranceCounts, align }: ComparisonRule): ResidualResult {
  const { axis, ticks, sum, sumOfSquares, peak, peakTick, excursions, zero } = comparison;
  const figures =
    ticks > 0
      ? { peak, peakTime: secondsAt(peakTick), rms: Math.sqrt(sumOfSquares / ticks), mean: sum / ticks }
      : { peak: null, peakTime: null, rms: null, mean: null };
  return { axis: `axis${axis + 1}`, ...figures, ticks, excursions, tolerance: toleranceCounts, align, zero };
}
