/** A search's result, with what lies behind it. */
import { ticksCovering } from '../../motion/time.js';
import type { Margin } from '../figures/margins.js';
import type { CycleCapture } from './capture.js';
import type { Evaluator } from './evaluator.js';
import { resolutionOf, type Search, type SearchRange } from './find-max.js';
import type { Lever } from './levers.js';
import type { SweepRow } from './row.js';

export interface Limit extends Omit<Search, 'rows'> {
  parameter: string;
  /** The other values that it was searched at, where a sweep varies them too. */
  set: Record<string, number>;
  /** `all-pass`: the top of the range passes, so the limit lies above `value`. `all-fail`: `value` is null. */
  outcome: 'found' | 'all-pass' | 'all-fail';
  /** What fails first above it. */
  reason: string;
  failure: SweepRow['failure'];
  resolution: number;
  /** At `value`. */
  goodPerHour: number | null;
  margins: Margin[];
  levers: Lever[];
  /** The cycle in which the line fails at `failsAt`, and the same moment of the run at `value`. */
  cycles: { good: CycleCapture; failing: CycleCapture } | null;
}

export function limitOf(range: SearchRange, set: Record<string, number>, { rows, ...search }: Search): Limit {
  const { name, from, to } = range;
  const { value, failsAt, failingBelow } = search;
  const rowAt = (wanted: number | null): SweepRow | undefined => rows.find((row) => row.set[name] === wanted);
  const failure = rowAt(failsAt)?.failure ?? null;
  const outcome = value === null ? 'all-fail' : failsAt === null ? 'all-pass' : 'found';
  const passing =
    failingBelow.length > 0 ? 'the top of the range passes' : `the whole range from ${from} to ${to} passes`;
  const reasons = {
    found: failure?.reason ?? '',
    'all-pass': `${passing}, so the limit lies above ${to}`,
    'all-fail': `the whole range from ${from} to ${to} fails; at ${from}: ${failure?.reason}`,
  };
  return {
    parameter: name,
    set,
    ...search,
    outcome,
    reason: reasons[outcome],
    failure,
    resolution: resolutionOf(range),
    goodPerHour: rowAt(value)?.goodPerHour ?? null,
    margins: rowAt(value)?.margins ?? [],
    levers: [],
    cycles: null,
  };
}

export async function captureCycles(
  { parameter, value, failsAt, failure }: Limit,
  evaluator: Evaluator,
): Promise<Limit['cycles']> {
  if (value === null || failsAt === null || failure?.time == null) return null;
  const point = { seed: failure.seed, captureTick: ticksCovering(failure.time * 1000) };
  const [good, failing] = await Promise.all(
    [value, failsAt].map((each) => evaluator.capture({ ...point, set: { [parameter]: each } })),
  );
  return good && failing ? { good, failing } : null;
}
