/** What-if analysis: a grid of runs, a search for the limit, or a search at each point of a grid. */
import { once } from 'node:events';
import { Evaluator } from './evaluator.js';
import { findMax, type SearchRange } from './find-max.js';
import { type PointRunner, TRACE_SPEED } from './job.js';
import { rankLevers } from './levers.js';
import { captureCycles, type Limit, limitOf } from './limit.js';
import { combinations, plannedRuns, type SweepPlan } from './plan.js';
import type { SweepRow } from './row.js';
import type { Subject } from './subject.js';

export interface SweepResult extends Subject {
  /** The parameters that differ between rows. A search's comes last. */
  varied: string[];
  seeds: number;
  runs: number;
  rows: SweepRow[];
  /** With a search: at the twin's own values of the other parameters, and at each combination of those that are varied. */
  limit?: Limit;
  limits?: Limit[];
  warnings: string[];
}

export interface SweepOptions {
  /** Told, once, how to read the share that is done. A search's is an estimate. */
  onStart?(done: () => number): void;
  /** Rejects the sweep at once with its reason. Closing the runner ends the points under way. */
  signal?: AbortSignal;
}

function leverValues({ parameters }: Subject, { findMax, levers = true }: SweepPlan): Record<string, number> {
  const speeds = ['speed', TRACE_SPEED];
  const isSearched = (name: string): boolean =>
    name === findMax?.name ||
    (TRACE_SPEED in parameters && speeds.includes(name) && (name === 'speed' || speeds.includes(findMax?.name ?? '')));
  const others = Object.entries(parameters).filter(([name, { value }]) => levers && !isSearched(name) && value !== 0);
  return Object.fromEntries(others.map(([name, { value }]) => [name, value]));
}

async function search(
  subject: Subject,
  plan: SweepPlan,
  range: SearchRange,
  evaluator: Evaluator,
): Promise<Pick<SweepResult, 'rows' | 'limit' | 'limits'>> {
  const { vary = [] } = plan;
  const asked = vary.find(({ name }) => name === range.name)?.values ?? [];
  // The twin's own value is run too, so that the limit can be set against what the line makes today.
  const own = subject.parameters[range.name]?.value;
  const extra = own === undefined ? asked : [...asked, own];
  const others = vary.filter(({ name }) => name !== range.name);
  const sets = others.length > 0 ? [{}, ...combinations(others)] : [{}];
  const searches = await Promise.all(
    sets.map((set) => findMax(range, extra, (value) => evaluator.row({ ...set, [range.name]: value }))),
  );
  const [limit, ...limits] = searches.map((each, at) => limitOf(range, sets[at], each));
  if (limit.outcome === 'found' && limit.value !== null) {
    [limit.levers, limit.cycles] = await Promise.all([
      rankLevers(leverValues(subject, plan), range, limit.value, (set) => evaluator.row(set)),
      captureCycles(limit, evaluator),
    ]);
  }
  if (limits.length === 0) return { rows: searches[0].rows, limit };
  return { rows: searches.slice(1).flatMap(({ rows }) => rows), limit, limits };
}

/** A line that is late for its next cycle shows it only in the parts that follow. */
const FEWEST_PARTS = 3;

function warningsOf({ twin }: Subject, seeds: number, rows: readonly SweepRow[]): string[] {
  const isQuiet = seeds > 1 && rows.every(({ distinctRuns }) => distinctRuns === 1);
  const isShort = rows.some(
    ({ failure, parts, runs }) => (!failure || failure.type === 'no parts') && parts < FEWEST_PARTS * runs,
  );
  return [
    ...(isQuiet ? ['every seed gave the same run, since this twin has no noise at these values'] : []),
    ...(twin.quality && isShort
      ? [`some runs made fewer than ${FEWEST_PARTS} parts, too few to judge a line by; lengthen them with --for`]
      : []),
  ];
}

/** The subject comes from `subjectOf`, which has checked the plan. The runner is left open. */
export async function sweep(
  subject: Subject,
  plan: SweepPlan,
  runner: PointRunner,
  options: SweepOptions = {},
): Promise<SweepResult> {
  const { vary = [], findMax: range, seeds = 1 } = plan;
  const failed = new AbortController();
  const signal = options.signal ? AbortSignal.any([options.signal, failed.signal]) : failed.signal;
  const seedList = Array.from({ length: seeds }, (_, i) => (subject.seed + i) >>> 0);
  const evaluator = new Evaluator(runner, seedList, signal);
  const planned = plannedRuns(plan, Object.keys(leverValues(subject, plan)).length);
  options.onStart?.(() => Math.min(0.99, evaluator.done / planned));
  try {
    signal.throwIfAborted();
    const aborted = once(signal, 'abort').then(() => Promise.reject(signal.reason));
    const work = range
      ? search(subject, plan, range, evaluator)
      : Promise.all(combinations(vary).map((set) => evaluator.row(set))).then((rows) => ({ rows }));
    const found = await Promise.race([work, aborted]);
    const varied = [
      ...vary.map(({ name }) => name).filter((name) => name !== range?.name),
      ...(range ? [range.name] : []),
    ];
    const warnings = warningsOf(subject, seeds, found.rows);
    return { ...subject, varied, seeds, runs: evaluator.done, ...found, warnings };
  } catch (error) {
    failed.abort(error);
    throw error;
  }
}
