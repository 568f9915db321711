import type { Notice } from '../../text/input-error.js';
import type { DateOrder } from '../dates.js';
import { TICK_NANOSECONDS } from '../grid.js';
import { readLines } from '../lines.js';
import { splitUnit } from '../names.js';
import type { Recording, Tap, TraceOptions } from '../recording.js';
import { checkAgainstClock } from './clock-check.js';
import { RowSplitter } from './rows.js';
import { findShape, type Shape } from './shape.js';
import { TablePass } from './table-pass.js';
import { findTime, type TimeSource } from './time-column.js';

export type TableOptions = TraceOptions & { dateOrder?: DateOrder };

/** A table whose first lines have been understood. */
export interface Table {
  file: string;
  layout: string;
  shape: Shape;
  time: TimeSource;
  options: TableOptions;
  notices: Notice[];
}

const TICKS_COLUMN = /^(axis\d+\.\w+|(out|enc|ani|vari|in|reg|index)\d+|menc)$/;

function isTicksFile({ names }: Shape, { map, periodMilliseconds, timeUnit }: TraceOptions): boolean {
  if (map?.time !== undefined || periodMilliseconds !== undefined || (timeUnit ?? 's') !== 's') return false;
  const [first, ...others] = names;
  return (
    first === 'time' &&
    others.every((name) => TICKS_COLUMN.test(name)) &&
    others.some((name) => name.endsWith('.cyclePosition'))
  );
}

export function findTable(file: string, head: readonly string[], options: TableOptions): Table {
  const shape = findShape(file, head, options.decimal);
  const notices = [...shape.notices];
  const table = { file, shape, options, notices };
  if (isTicksFile(shape, options)) {
    const time: TimeSource = { kind: 'numbers', column: 0, nanoseconds: 1e9, firstNanoseconds: TICK_NANOSECONDS };
    if (shape.names.some((name) => /^(in|reg|index)\d/.test(name)))
      notices.push({
        file,
        message: 'a ticks file holds inputs only at ticks, so edges and latches come up to 2 ms late',
      });
    return { ...table, layout: 'Lineshaft ticks', time };
  }
  const layout = /^"Time"[,;]"/.test(shape.header?.text ?? '') ? 'Grafana export' : 'plain table';
  const time = findTime(file, shape, options, notices);
  checkAgainstClock(file, shape, time, options);
  return { ...table, layout, time };
}

export function startPass({ file, shape, time, options }: Table, taps: readonly Tap[]): TablePass {
  return new TablePass(file, shape, time, taps, options.dateOrder);
}

export async function* runPass(
  { file, shape, options }: Table,
  pass: Pick<TablePass, 'take' | 'finish'>,
  found: Notice[],
): AsyncGenerator<void> {
  const splitter = new RowSplitter(shape.separator);
  const ending = { open: false };
  for await (const lines of readLines(file, options.encoding, ending)) {
    const rows = splitter.push(lines);
    for (let i = 0; i < rows.length; i++) pass.take(rows[i], ending.open && i === rows.length - 1);
    yield;
  }
  const rows = splitter.flush();
  for (const row of rows) pass.take(row, ending.open && row === rows.at(-1));
  found.push(...pass.finish());
}

/** One row per instant and one column per channel. */
export function byColumns(table: Table): Recording {
  const { file, layout, shape, time, notices } = table;
  const parts = time.kind === 'stamps' ? [time.dateColumn, time.millisecondColumn] : [];
  const timeColumns = time.kind === 'period' ? [] : [time.column, ...parts];
  return {
    file,
    layout,
    notices,
    channels: shape.names
      .map((name, i) => ({ name, column: i + 1, unit: splitUnit(name).unit || shape.units[i] || undefined }))
      .filter(({ column }) => !timeColumns.includes(column - 1)),
    read: (taps, found) => runPass(table, startPass(table, taps), found),
  };
}

export function openTable(file: string, head: readonly string[], options: TableOptions): Recording {
  return byColumns(findTable(file, head, options));
}
