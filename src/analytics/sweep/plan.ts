/** What a sweep is asked to try. */
import { InputError } from '../../text/input-error.js';
import { SCAN_STEPS, type SearchRange } from './find-max.js';

export interface Variation {
  name: string;
  values: number[];
}

export interface SweepPlan {
  vary?: readonly Variation[];
  findMax?: SearchRange;
  /** How many seeds each point is run with, counting up from the twin's own. Default 1. */
  seeds?: number;
  /** Whether `findMax` also ranks the other parameters. Default true. */
  levers?: boolean;
}

export const MOST_RUNS = 100_000;
/** Narrowing one edge to a five-thousandth of the range, at the worst. */
const NARROWING_RUNS = 8;
/** One way that fails at once, and one that climbs and narrows. */
const LEVER_RUNS = 8;

export function refuseRuns(runs: number): void {
  if (runs <= MOST_RUNS) return;
  const count = (value: number): string => value.toLocaleString('en-US');
  throw new InputError(`this sweep would take ${count(runs)} runs, and the most is ${count(MOST_RUNS)}`);
}

export function stepCount(from: number, to: number, step: number): number {
  if (!(step > 0) || !(to >= from))
    throw new InputError(`${from}..${to}:${step} needs an end above its start and a step above 0`);
  return Math.floor((to - from) / step + 1e-9) + 1;
}

/** Both ends are included, and no value carries the residue of binary fractions. */
export function stepsBetween(from: number, to: number, step: number): number[] {
  const count = stepCount(from, to, step);
  refuseRuns(count);
  return Array.from({ length: count }, (_, i) =>
    Math.abs(from + i * step) < step * 1e-9 ? 0 : Number((from + i * step).toPrecision(12)),
  );
}

/** Every combination, with the last variation changing fastest. */
export function combinations(vary: readonly Variation[]): Record<string, number>[] {
  return vary.reduce<Record<string, number>[]>(
    (sets, { name, values }) => sets.flatMap((set) => values.map((value) => ({ ...set, [name]: value }))),
    [{}],
  );
}

/** A plan whose values need only be counted. */
type PlanSize = Omit<SweepPlan, 'vary'> & { vary?: readonly { name: string; values: { length: number } }[] };

/** Exact for a grid, and an estimate for a search. `levers` is the number of parameters that would be ranked. */
export function plannedRuns({ vary = [], findMax, seeds = 1 }: PlanSize, levers = 0): number {
  const others = vary.filter(({ name }) => name !== findMax?.name);
  const grid = others.reduce((count, { values }) => count * values.length, 1);
  if (!findMax) return grid * seeds;
  const search = SCAN_STEPS + 1 + NARROWING_RUNS + (vary.find(({ name }) => name === findMax.name)?.values.length ?? 0);
  return ((others.length > 0 ? grid + 1 : 1) * search + levers * LEVER_RUNS) * seeds;
}
