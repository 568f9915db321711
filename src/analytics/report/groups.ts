/** A sweep's rows, arranged along one parameter. */
import type { SweepRow } from '../sweep/row.js';
import type { SweepResult } from '../sweep/sweep.js';

export interface Group {
  /** The other varied parameters. */
  set: Record<string, number>;
  /** In rising order. */
  rows: SweepRow[];
}

/** The one that was searched, else the one with the most values. */
export function mainParameter({ limit, varied, rows }: SweepResult): string | undefined {
  const count = (name: string): number => new Set(rows.map(({ set }) => set[name])).size;
  return limit?.parameter ?? [...varied].sort((a, b) => count(a) - count(b)).at(-1);
}

export function groupsAlong({ rows }: SweepResult, name: string): Group[] {
  const groups = new Map<string, Group>();
  for (const row of rows) {
    const { [name]: _, ...set } = row.set;
    const key = JSON.stringify(set);
    const group = groups.get(key) ?? { set, rows: [] };
    group.rows.push(row);
    groups.set(key, group);
  }
  for (const group of groups.values()) group.rows.sort((a, b) => a.set[name] - b.set[name]);
  return [...groups.values()];
}

function isToday({ parameters }: SweepResult, set: Record<string, number>): boolean {
  return Object.entries(set).every(([name, value]) => parameters[name]?.value === value);
}

export interface Today {
  passed: boolean;
  goodPerHour: number | null;
  /** It was not run itself, but lies between two runs that pass. */
  isEstimate: boolean;
}

export function today(result: SweepResult): Today | undefined {
  const own = result.rows.find(({ set }) => isToday(result, set));
  if (own) return { passed: own.passed, goodPerHour: own.goodPerHour, isEstimate: false };
  const name = mainParameter(result);
  if (!name) return undefined;
  const value = result.parameters[name]?.value;
  const rows = groupsAlong(result, name).find(({ set }) => isToday(result, set))?.rows ?? [];
  const above = rows.findIndex(({ set }) => set[name] > value);
  const [low, high] = [rows[above - 1], rows[above]];
  if (!low?.passed || !high?.passed || low.goodPerHour === null || high.goodPerHour === null) return undefined;
  const share = (value - low.set[name]) / (high.set[name] - low.set[name]);
  return {
    passed: true,
    goodPerHour: low.goodPerHour + share * (high.goodPerHour - low.goodPerHour),
    isEstimate: true,
  };
}

export function makesParts({ twin, rows }: SweepResult): boolean {
  return twin.quality !== null || rows.some(({ parts }) => parts > 0);
}
