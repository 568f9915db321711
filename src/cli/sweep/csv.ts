/** A sweep's rows for a spreadsheet. */
import type { SweepRow } from '../../analytics/sweep/row.js';
import type { SweepResult } from '../../analytics/sweep/sweep.js';

/** The figures of a row that are single values. */
export const ROW_FIGURES = [
  'runs',
  'failedRuns',
  'parts',
  'rejects',
  'faults',
  'yield',
  'yieldLow',
  'yieldHigh',
  'goodPerHour',
  'meanError',
  'worstError',
  'cpk',
  'leastSpare',
] as const satisfies (keyof SweepRow)[];

const FAILURE = {
  failure: 'type',
  reason: 'reason',
  failureTime: 'time',
  cyclePosition: 'cyclePosition',
  line: 'line',
} as const;

function cell(value: string | number | null | undefined): string {
  if (typeof value !== 'string') return typeof value === 'number' ? String(Number(value.toPrecision(12))) : '';
  // A spreadsheet would run text that starts like a formula.
  const text = value.replace(/\p{Cc}/gu, ' ').replace(/^(?=\s*[=+\-@])/, "'");
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function sweepCsv({ varied, rows }: Pick<SweepResult, 'varied' | 'rows'>): string {
  const lines = rows.map((row) => [
    ...varied.map((name) => row.set[name]),
    Number(row.passed),
    ...ROW_FIGURES.map((key) => row[key]),
    ...Object.values(FAILURE).map((key) => row.failure?.[key]),
  ]);
  const header = [...varied, 'passed', ...ROW_FIGURES, ...Object.keys(FAILURE)];
  return [header, ...lines].map((line) => `${line.map(cell).join(',')}\n`).join('');
}
