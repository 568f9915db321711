/** A sweep's result for the terminal. */
import type { Margin } from '../../analytics/figures/margins.js';
import { TRACE_SPEED } from '../../analytics/sweep/job.js';
import type { Cause } from '../../analytics/sweep/judge.js';
import type { Lever } from '../../analytics/sweep/levers.js';
import type { Limit } from '../../analytics/sweep/limit.js';
import type { SweepRow } from '../../analytics/sweep/row.js';
import type { SweepResult } from '../../analytics/sweep/sweep.js';
import { count, decimal, duration, plural, signed, table } from '../display/format.js';

const percent = (share: number): string => `${decimal(share * 100, 1)}%`;
const rate = (perHour: number): string => count(Math.round(perHour));
const short = (value: number): number => Number(value.toPrecision(4));
const known = (value: number | null, show: (value: number) => string): string => (value === null ? '-' : show(value));

function amount({ parameters }: SweepResult, name: string, value: number): string {
  return `${value} ${parameters[name]?.unit ?? ''}`.trim();
}

function rowTable({ varied, rows, seeds, twin }: SweepResult): string[] {
  type Column = [title: string, cell: (row: SweepRow) => string];
  const interval = ({ yieldLow, yieldHigh }: SweepRow): string =>
    yieldLow === null || yieldHigh === null ? '-' : `${percent(yieldLow)} to ${percent(yieldHigh)}`;
  const verdict = ({ failure, failedRuns, runs }: SweepRow): string =>
    failure ? `fails${runs > 1 ? ` ${failedRuns} of ${runs}` : ''}: ${failure.type}` : 'passes';
  const columns: (Column | false)[] = [
    ...varied.map((name): Column => [name, ({ set }) => String(set[name])]),
    ['Parts', ({ parts }) => count(parts)],
    ['Rejects', ({ rejects }) => count(rejects)],
    ['Yield', (row) => known(row.yield, percent)],
    seeds > 1 && ['95% interval', interval],
    ['Good an hour', ({ goodPerHour }) => known(goodPerHour, rate)],
    !!twin.quality && [`Worst error (${twin.quality.unit})`, ({ worstError }) => known(worstError, signed)],
    rows.some(({ leastSpare }) => leastSpare !== null) && [
      'Spare (s)',
      (row) => known(row.leastSpare, (spare) => decimal(spare, 3)),
    ],
    ['Result', verdict],
  ];
  const shown = columns.filter((column) => column !== false);
  return table([shown.map(([title]) => title), ...rows.map((row) => shown.map(([, cell]) => cell(row)))]);
}

function failureRows({ twin, seeds }: SweepResult, failure: Cause & { seed?: number }): string[][] {
  const { reason, time, cyclePosition, line, statement, seed } = failure;
  const inCycle = cyclePosition === null ? '' : `, ${decimal(cyclePosition, 2)} ${twin.unit} into the cycle`;
  return [
    ['What', reason],
    ...(time === null ? [] : [['When', `at ${duration(time)}${inCycle}`]]),
    ...(line === null ? [] : [['Program', `line ${line}${statement ? `: ${statement}` : ''}`]]),
    ...(seeds > 1 ? [['Seed', String(seed)]] : []),
  ];
}

function marginRow({ name, margin, used, limit, unit }: Margin): string[] {
  return [name, percent(margin), `${short(used)} of ${short(limit)} ${unit}`];
}

function leverLines(result: SweepResult, { levers, parameter: searched }: Limit): string[] {
  if (levers.length === 0) return [];
  const row = ({ parameter, from, to, limit, gain, atLeast }: Lever): string[] => [
    parameter,
    `${from} to ${amount(result, parameter, to ?? from)}`,
    `limit ${atLeast ? 'at least ' : ''}${amount(result, searched, limit)}`,
    `+${gain}`,
  ];
  const idle = levers.filter(({ to }) => to === null).map(({ parameter }) => parameter);
  return [
    '',
    'What a 10% change would do:',
    ...table(levers.filter(({ to }) => to !== null).map(row)),
    ...(idle.length > 0 ? [`  No gain from ${idle.join(', ')}`] : []),
  ];
}

function headline(result: SweepResult, { parameter, value, outcome, reason, goodPerHour }: Limit): string {
  if (outcome !== 'found' || value === null) return `No limit found: ${reason}.`;
  const { speed, [TRACE_SPEED]: played } = result.parameters;
  const mean =
    parameter === TRACE_SPEED && speed && result.meanSpeed
      ? ` (a mean speed of ${amount(result, 'speed', short(result.meanSpeed * value))})`
      : parameter === 'speed' && played && result.meanSpeed
        ? ` (the recording at ${short(value / result.meanSpeed)} times its speed)`
        : '';
  const output = goodPerHour ? `, with ${rate(goodPerHour)} good parts an hour` : '';
  return `The limit is ${parameter} = ${amount(result, parameter, value)}${mean}${output}.`;
}

function limitLines(result: SweepResult, limit: Limit): string[] {
  const { parameter, value, failsAt, failure, failingBelow, safeValue, margins } = limit;
  const at = (each: number): string => amount(result, parameter, each);
  const lines = [headline(result, limit)];
  if (failure && failsAt !== null)
    lines.push('', `At ${at(failsAt)} it fails:`, ...table(failureRows(result, failure)));
  if (failingBelow.length > 0) {
    const safe = safeValue === null ? '' : `; every value tried up to ${at(safeValue)} passes`;
    const rows = failingBelow.map(({ from, to, reason }) => [from === to ? at(to) : `${from} to ${at(to)}`, reason]);
    lines.push('', `It also fails at lower values${safe}:`, ...table(rows));
  }
  if (value !== null && margins.length > 0)
    lines.push('', `Margins at ${at(value)}:`, ...table(margins.map(marginRow)));
  return [...lines, ...leverLines(result, limit)];
}

function limitsTable(limits: readonly Limit[]): string[] {
  const names = Object.keys(limits[0].set);
  const rows = limits.map(({ set, value, outcome, goodPerHour, failure }) => [
    ...names.map((name) => String(set[name])),
    value === null ? 'none passes' : `${outcome === 'all-pass' ? 'above ' : ''}${value}`,
    known(goodPerHour, rate),
    failure?.type ?? '-',
  ]);
  return table([[...names, `Highest ${limits[0].parameter}`, 'Good an hour', 'Fails first'], ...rows]);
}

function gridLines(result: SweepResult): string[] {
  const { rows, varied } = result;
  const tally = `${count(rows.filter(({ passed }) => passed).length)} of ${plural(rows.length, 'point')} passed.`;
  const first = rows.find(({ failure }) => failure);
  if (!first?.failure) return [tally];
  const values = varied.map((name) => `${name} = ${amount(result, name, first.set[name])}`).join(', ');
  return [`${tally} The first failure${values && `, at ${values}`}:`, ...table(failureRows(result, first.failure))];
}

export function describeSweep(result: SweepResult): string[] {
  const { twin, source, runs, seconds, criteria, limit, limits, meanSpeed } = result;
  return [
    `${twin.name}: ${source}`,
    `${plural(runs, 'run')} of ${duration(seconds)}${meanSpeed ? ' as recorded' : ''}. To pass: ${criteria.join(', ')}.`,
    '',
    ...(limits ? [...limitsTable(limits), '', "At the twin's own values:"] : [...rowTable(result), '']),
    ...(limit ? limitLines(result, limit) : gridLines(result)),
  ];
}
