/** One set of values, over all its seeds. */
import type { Margin } from '../figures/margins.js';
import { yieldInterval } from './confidence.js';
import type { PointRun } from './job.js';
import type { Cause } from './judge.js';

/** Counts are totals, rates and `meanError` are means, and the rest is the worst of the runs. */
export interface SweepRow {
  set: Record<string, number>;
  /** Whether every run did. */
  passed: boolean;
  runs: number;
  failedRuns: number;
  /** Fewer than `runs` when a seed changed nothing. Only these count towards the interval. */
  distinctRuns: number;
  /** That of the first run to fail, with its seed. */
  failure: (Cause & { seed?: number }) | null;
  parts: number;
  rejects: number;
  faults: number;
  yield: number | null;
  /** With 95% confidence. */
  yieldLow: number | null;
  yieldHigh: number | null;
  goodPerHour: number | null;
  meanError: number | null;
  worstError: number | null;
  cpk: number | null;
  leastSpare: number | null;
  /** The tightest first. */
  margins: Margin[];
}

type Reduce = (values: number[]) => number;
const total: Reduce = (values) => values.reduce((sum, value) => sum + value, 0);
const mean: Reduce = (values) => total(values) / values.length;
const least: Reduce = (values) => values.reduce((a, b) => Math.min(a, b));
const largest: Reduce = (values) => values.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a));

export function rowOf(
  set: Record<string, number>,
  runs: readonly PointRun[],
  seeds: readonly (number | undefined)[],
): SweepRow {
  const over = (reduce: Reduce, read: (figures: PointRun['analytics']) => number | null | undefined): number | null => {
    const values = runs.flatMap(({ analytics }) => read(analytics) ?? []);
    return values.length > 0 ? reduce(values) : null;
  };
  const [parts, rejects] = [over(total, (f) => f.production.parts) ?? 0, over(total, (f) => f.production.rejects) ?? 0];
  // The hash does not see the plant, whose noise shows in the quality figure.
  const distinct = new Map(runs.map((run) => [`${run.hash} ${run.analytics.quality?.mean}`, run.analytics.production]));
  const [yieldLow, yieldHigh] = yieldInterval([...distinct.values()]) ?? [null, null];
  const failed = runs.findIndex(({ failure }) => failure);
  const failure = runs[failed]?.failure;
  const margins = runs.flatMap(({ analytics }) => analytics.margins).sort((a, b) => a.margin - b.margin);
  return {
    set,
    passed: !failure,
    runs: runs.length,
    failedRuns: runs.filter((run) => run.failure).length,
    distinctRuns: distinct.size,
    failure: failure ? { ...failure, seed: seeds[failed] } : null,
    parts,
    rejects,
    faults: over(total, (f) => f.faults) ?? 0,
    yield: parts > 0 ? (parts - rejects) / parts : null,
    yieldLow,
    yieldHigh,
    goodPerHour: over(mean, ({ production }) => production.goodPerHour ?? (production.good === 0 ? 0 : null)),
    meanError: over(mean, (f) => f.quality?.mean),
    worstError: over(largest, ({ quality }) => quality && largest([quality.min, quality.max])),
    cpk: over(least, (f) => f.quality?.cpk),
    leastSpare: over(least, (f) => f.cycle?.leastSpare),
    margins: margins.filter(({ name }, at) => margins.findIndex((other) => other.name === name) === at),
  };
}
