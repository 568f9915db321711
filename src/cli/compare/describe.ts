/** Two runs side by side, for people. */
import type { ComparedRun, Comparison } from '../../analytics/compare/compare.js';
import type { ProgramPlace } from '../../analytics/compare/parting.js';
import type { TwinEvent } from '../../twin/tick.js';
import { rippleText, rounded } from '../display/figures.js';
import { count, decimal, duration, table } from '../display/format.js';

const MOST_VARIABLES = 12;
const ABSENT = '-';

type Cell = number | string | null | undefined;

/** By label, which carries the unit, so that figures in different units never share a row. */
function cellsOf({ analytics }: ComparedRun): Map<string, Cell> {
  const { from, to, withheldSeconds, production, quality, cycle, axes, ripple, faults, firstFailure } = analytics;
  const cells = new Map<string, Cell>([['Time covered', `${duration(from)} to ${duration(to)}`]]);
  const add = (entries: Record<string, Cell>): void => {
    for (const [label, cell] of Object.entries(entries)) cells.set(label, cell);
  };
  add({ 'Withheld for a silent feed, s': withheldSeconds || null });
  if (production.yield !== null) {
    add({ Parts: production.parts, Rejects: production.rejects, 'Yield, %': Math.floor(1e4 * production.yield) / 100 });
    add({ 'Good parts an hour': production.goodPerHour && Math.round(production.goodPerHour) });
  }
  add({ Faults: faults });
  add({ 'First failure': firstFailure && `${firstFailure.reason ?? firstFailure.type} at ${firstFailure.time} s` });
  if (quality) {
    const { name, unit, mean, deviation, min, max, cpk } = quality;
    for (const [word, value] of Object.entries({ mean, σ: deviation, least: min, most: max }))
      cells.set(`${name[0].toUpperCase()}${name.slice(1)} error ${word}, ${unit}`, value);
    add({ Cpk: cpk });
  }
  if (cycle) add({ 'Least time to spare, s': cycle.leastSpare, Overruns: cycle.overruns });
  for (const { name, unit, velocity, acceleration, travel, error } of axes) {
    add({
      [`${name} peak speed, ${unit}/s`]: velocity.peak,
      [`${name} peak acceleration, ${unit}/s²`]: acceleration.peak,
      [`${name} travel, ${unit}`]: travel.max - travel.min,
      [`${name} peak following error, ${unit}`]: error.peak,
      [`${name} RMS following error, ${unit}`]: error.rms,
    });
  }
  for (const each of ripple)
    cells.set(`Ripple of ${each.master}`, rippleText({ ...each, tones: each.tones.slice(0, 1) }) || null);
  return cells;
}

const numberText = (value: number): string => (Math.abs(value) >= 1000 ? count(Math.round(value)) : rounded(value));

function figureRows(runA: ComparedRun, runB: ComparedRun): string[][] {
  const [ofA, ofB] = [cellsOf(runA), cellsOf(runB)];
  const text = (cell: Cell): string => (typeof cell === 'number' ? numberText(cell) : (cell ?? ABSENT));
  return [...new Set([...ofA.keys(), ...ofB.keys()])].flatMap((label) => {
    const [a, b] = [ofA.get(label), ofB.get(label)];
    if ((a == null && b == null) || (!a && !b && label.includes('following error'))) return [];
    const change = typeof a === 'number' && typeof b === 'number' ? numberText(b - a) : '0';
    return [[label, text(a), text(b), change === '0' ? '' : change.replace(/^\d/, '+$&')]];
  });
}

function settingRows({ a, b, parameters, samePrograms }: Comparison): string[][] {
  const setting = (value: Comparison['parameters'][number]['a']): string =>
    value === null ? ABSENT : value.start === value.end ? `${value.start}` : `${value.start}, later ${value.end}`;
  const program = ({ program, dialect }: ComparedRun): string => `${program.split(/[\\/]/).at(-1)} (${dialect})`;
  return [
    ...(a.twin === b.twin ? [] : [['twin', a.twin, b.twin]]),
    ...(samePrograms ? [] : [['program', program(a), program(b)]]),
    ...(a.seed === b.seed ? [] : [['seed', `${a.seed}`, `${b.seed}`]]),
    ...parameters.map((each) => [each.name, setting(each.a), setting(each.b)]),
  ];
}

function partingLines({ a, b, compared, parting, partedEarlier, identical }: Comparison): string[] {
  if (!compared) return ['They hold no time in common, so their ticks cannot be compared.'];
  const earlier = partedEarlier ? [`They had parted before ${compared.from} s, in ticks that were not kept.`] : [];
  if (!parting) {
    const same = `the same at every tick from ${compared.from} s to ${compared.to} s`;
    const longer = a.ticks === b.ticks ? '' : `, and then ${a.ticks > b.ticks ? 'A' : 'B'} goes on`;
    return [...earlier, identical ? `They are identical: ${same}.` : `They are ${same}${longer}.`];
  }
  const place = ({ line, statement }: ProgramPlace): string => (line ? `line ${line}: ${statement ?? ''}` : 'ended');
  const rows = parting.differences.map(({ quantity, unit, a, b }) => [
    quantity,
    ...[a, b].map((value) => `${decimal(value, 6)} ${unit}`),
  ]);
  return [
    ...earlier,
    `They ${partedEarlier ? 'differ' : 'first part'} at ${parting.time} s, tick ${count(parting.tick)}`,
    ...table([['', 'A', 'B'], ...rows]),
    ...table([
      ["A's program", place(parting.a)],
      ["B's program", place(parting.b)],
    ]),
  ];
}

function outcomeLines({ outcome, parting }: Comparison): string[] {
  if (!outcome) return parting ? ['', 'No outcome differs.'] : [];
  const row = (side: string, event: TwinEvent | null): string[] =>
    event
      ? [side, `${event.time.toFixed(3)} s`, event.line ? `line ${event.line}` : '', event.message]
      : [side, 'none'];
  const title = `The first outcome that differs is number ${count(outcome.number)}`;
  return ['', title, ...table([row('A', outcome.a), row('B', outcome.b)])];
}

/** Only where nothing else tells two runs of one length apart. */
function variableLines({ a, b, parting, compared }: Comparison): string[] {
  if (parting || !compared || a.ticks !== b.ticks) return [];
  const rows = Object.keys({ ...a.variables, ...b.variables })
    .map((name) => [name, ...[a, b].map(({ variables }) => `${variables[name] ?? ABSENT}`)])
    .filter(([, inA, inB]) => inA !== inB);
  if (rows.length === 0) return [];
  const title = `Variables that differ at the end${rows.length > MOST_VARIABLES ? ` (${MOST_VARIABLES} of ${rows.length})` : ''}`;
  return ['', title, ...table([['', 'A', 'B'], ...rows.slice(0, MOST_VARIABLES)])];
}

export function comparisonLines(comparison: Comparison, labels: readonly string[]): string[] {
  const { a, b, unmatched } = comparison;
  const settings = settingRows(comparison);
  return [
    `A: ${labels[0]}`,
    `B: ${labels[1]}`,
    '',
    ...(settings.length > 0
      ? ['Settings that differ', ...table([['', 'A', 'B'], ...settings])]
      : ['Their programs, seeds and parameters are the same.']),
    '',
    'Figures',
    ...table([['', 'A', 'B', 'B less A'], ...figureRows(a, b)]),
    '',
    ...partingLines(comparison),
    ...(unmatched.length > 0 ? [`Only one of them has ${unmatched.join(', ')}, which could not be compared.`] : []),
    ...outcomeLines(comparison),
    ...variableLines(comparison),
  ];
}
