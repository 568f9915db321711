/**
 * The highest value of one parameter that passes. The whole range is scanned first, since a line can fail at one speed
 * and run at a higher one. The values tried depend on the results alone, never on how many are run at once.
 */
import type { SweepRow } from './row.js';

export interface SearchRange {
  name: string;
  from: number;
  to: number;
}

export type RowAt = (value: number) => Promise<SweepRow>;

export interface Search {
  /** The highest value that passed, and the next one tried. Null when none passed, or none above it failed. */
  value: number | null;
  failsAt: number | null;
  /** Every value tried from the start of the range up to this one passed. */
  safeValue: number | null;
  /** Runs of values below `value` that failed. */
  failingBelow: { from: number; to: number; reason: string }[];
  rows: SweepRow[];
}

export const SCAN_STEPS = 32;

/** A power of ten, near a thousandth of the range. */
export function resolutionOf({ from, to }: SearchRange): number {
  return Number(`1e${Math.floor(Math.log10((to - from) / 500))}`);
}

export function snap(value: number, resolution: number): number {
  return Number((Math.round(value / resolution) * resolution).toPrecision(12));
}

/** From a value that passes and a higher one that fails, to two such that are neighbours. */
export async function narrow(passes: number, fails: number, resolution: number, rowAt: RowAt): Promise<number> {
  let [low, high] = [passes, fails];
  for (
    let middle = snap((low + high) / 2, resolution);
    middle > low && middle < high;
    middle = snap((low + high) / 2, resolution)
  ) {
    if ((await rowAt(middle)).passed) low = middle;
    else high = middle;
  }
  return low;
}

/** `extra` are further values to scan. */
export async function findMax(range: SearchRange, extra: readonly number[], evaluate: RowAt): Promise<Search> {
  const { name, from, to } = range;
  const resolution = resolutionOf(range);
  const tried = new Map<number, SweepRow>();
  const rowAt: RowAt = async (value) => {
    const row = await evaluate(value);
    tried.set(value, row);
    return row;
  };
  const inOrder = (): SweepRow[] => [...tried].sort(([a], [b]) => a - b).map(([, row]) => row);
  const inner = Array.from({ length: SCAN_STEPS - 1 }, (_, i) =>
    snap(from + ((to - from) * (i + 1)) / SCAN_STEPS, resolution),
  );
  await Promise.all([from, ...inner, to, ...extra.filter((value) => value > from && value < to)].map(rowAt));

  const scan = inOrder();
  const edges = scan.flatMap((row, at) => (row.passed && scan[at + 1]?.passed === false ? [at] : []));
  const outer = edges.filter((_, at) => at === 0 || at === edges.length - 1);
  await Promise.all(outer.map((at) => narrow(scan[at].set[name], scan[at + 1].set[name], resolution, rowAt)));

  const rows = inOrder();
  const valueAt = (at: number): number | null => rows[at]?.set[name] ?? null;
  const highest = rows.findLastIndex(({ passed }) => passed);
  const firstFailure = rows.findIndex(({ passed }) => !passed);
  const failingBelow: Search['failingBelow'] = [];
  for (const [at, { failure, set }] of rows.slice(0, Math.max(0, highest)).entries()) {
    if (!failure) continue;
    if (at === 0 || rows[at - 1].passed) failingBelow.push({ from: set[name], to: set[name], reason: failure.reason });
    else failingBelow[failingBelow.length - 1].to = set[name];
  }
  const safeValue = firstFailure < 0 ? to : valueAt(firstFailure - 1);
  return { value: valueAt(highest), failsAt: valueAt(highest + 1), safeValue, failingBelow, rows };
}
