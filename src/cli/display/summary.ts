/** A run's result, for people. */
import type { Figures } from '../../analytics/figures/analytics.js';
import { describeVerdict, type Verdict } from '../../twin/expectations.js';
import type { RunResult } from '../../twin/result.js';
import { PROGRAM_NOTES } from '../../twin/tally.js';
import type { TwinDescription } from '../../twin/tick.js';
import { figureRows, peakLines } from './figures.js';
import { count, decimal, duration, plural, signed, table } from './format.js';

const MOST_LISTED = 5;
const MOST_VARIABLES = 24;

function listed(
  title: string,
  total: number,
  items: readonly { time: number; line?: number; message: string }[],
): string[] {
  if (items.length === 0) return [];
  const rows = items
    .slice(0, MOST_LISTED)
    .map(({ time, line, message }) => [`${time.toFixed(3)} s`, line ? `line ${line}` : '', message]);
  return ['', total > rows.length ? `${title} (the first ${rows.length} of ${count(total)})` : title, ...table(rows)];
}

function plantRows({ kpis, rejectsByReason }: RunResult, { quality }: TwinDescription): string[][] {
  if (!quality) return [];
  const { parts, good, rejects, meanError, minError, maxError } = kpis;
  const reasons = Object.entries(rejectsByReason).map(([reason, amount]) => `${count(amount)} ${reason}`);
  const rows = [
    [
      'Parts',
      `${count(parts)}: ${count(good)} good, ${plural(rejects, 'reject')}${reasons.length > 0 ? ` (${reasons.join(', ')})` : ''}`,
    ],
  ];
  if (meanError === null || minError === null || maxError === null) return rows;
  const { name, unit, lowerLimit, upperLimit } = quality;
  const allowed = [
    lowerLimit === null ? [] : `from ${signed(lowerLimit)}`,
    upperLimit === null ? [] : `up to ${signed(upperLimit)}`,
  ]
    .flat()
    .join(' ');
  const figures = `mean ${signed(meanError)}, least ${signed(minError)}, most ${signed(maxError)} ${unit}`;
  return [...rows, [`${name[0].toUpperCase()}${name.slice(1)} error`, `${figures} (good ${allowed})`]];
}

const ALIGNMENT_WORDS = { start: 'lined up at the start', travel: 'by travel since the start', none: 'not lined up' };

function residualRows({ residuals = [] }: RunResult, twin: TwinDescription): string[][] {
  return residuals.flatMap(({ axis, peak, peakTime, rms, mean, tolerance, excursions, align }) => {
    const { name = axis, countsPerUnit = 1 } = twin.axes.find((each) => each.axis === axis) ?? {};
    const title = `Residual of ${name}`;
    if (peak === null || peakTime === null || rms === null || mean === null) return [[title, 'no tick was compared']];
    const unit = countsPerUnit === 1 ? 'counts' : twin.unit;
    const length = (counts: number): string => `${decimal(counts / countsPerUnit)} ${unit}`;
    const passed = excursions === 0 ? 'never passed' : `passed ${plural(excursions, 'time')}`;
    return [
      [title, `peak ${length(peak)} at ${peakTime.toFixed(3)} s, RMS ${length(rms)}, mean ${length(mean)}`],
      ['', `real less twin, ${ALIGNMENT_WORDS[align]}; the tolerance of ${length(tolerance)} was ${passed}`],
    ];
  });
}

function staleRows({ kpis, events }: RunResult): string[][] {
  if (kpis.staleSeconds === 0) return [];
  const silences = `${plural(events['feed-stale'], 'time')}, for ${duration(kpis.staleSeconds)} in all`;
  return [['Stale feed', kpis.unjudged > 0 ? `${silences}; ${plural(kpis.unjudged, 'more part')} unjudged` : silences]];
}

function pairs(values: Record<string, number>): string {
  const all = Object.entries(values).map(([name, value]) => `${name}=${decimal(value, 8)}`);
  return (
    all.slice(0, MOST_VARIABLES).join('  ') +
    (all.length > MOST_VARIABLES ? `  and ${all.length - MOST_VARIABLES} more` : '')
  );
}

/** `extraRows` go below the plant's figures. */
export function summaryLines(
  result: RunResult,
  twin: TwinDescription,
  verdicts: readonly Verdict[],
  extraRows: string[][] = [],
  figures?: Figures,
): string[] {
  const { kpis } = result;
  const axes = result.axes.map(({ actual }, index) => {
    const { name, countsPerUnit } = twin.axes[index];
    return countsPerUnit === 1
      ? `${name} at ${decimal(actual)} counts`
      : `${name} at ${decimal(actual / countsPerUnit)} ${twin.unit}`;
  });
  const rows = [
    ['Parameters', pairs(result.parameters)],
    ...plantRows(result, twin),
    ...(figures ? figureRows(figures) : []),
    ...staleRows(result),
    ['Faults', `${count(kpis.faults)}, and ${plural(kpis.errors, 'controller error')}`],
    ['Axes', axes.join(', ')],
    ...residualRows(result, twin),
    ['Variables', pairs(result.variables)],
    ...extraRows,
    ['State hash', result.hash],
  ];
  const notes = PROGRAM_NOTES.reduce((sum, type) => sum + (result.events[type] ?? 0), 0);
  const expectations = table(verdicts.map((verdict) => [verdict.met ? 'met' : 'FAILED', describeVerdict(verdict)]));
  return [
    `${result.twin}: ${duration(result.seconds)}, ${plural(result.ticks, 'tick')}`,
    ...table(rows.filter(([, text]) => text !== '')),
    ...(figures ? peakLines(figures) : []),
    ...listed('Rejects and faults', kpis.rejects + kpis.faults, result.failures),
    ...listed('Controller errors', kpis.errors, result.errors),
    ...listed('Program notes', notes, result.notes ?? []),
    ...listed('Program output', result.events.text ?? 0, result.messages),
    ...(verdicts.length > 0 ? ['', 'Expectations', ...expectations] : []),
  ];
}
