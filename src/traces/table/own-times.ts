import type { Notice } from '../../text/input-error.js';
import { isMissing, isNumeric, NumberReader } from '../numbers.js';
import { distinct, quote, type Recording } from '../recording.js';
import { isStamp, StampReader } from '../stamps.js';
import type { Row } from './rows.js';
import type { Shape } from './shape.js';
import { byColumns, runPass, startPass, type Table } from './table.js';
import { besidesTime, isLater, type TimeSource, timeIn } from './time-column.js';

const LEAST_SHARE_RISING = 0.75;

const letters = (text: string): string => text.replace(/\P{L}/gu, '').toLowerCase();

/** The columns, from 0, that each begin a group: `Time,a,Time,b`, `t1,a,t2,b` or `a Time,a Value,b Time,b Value`. */
function findTimeColumns({ names, body }: Shape): number[] {
  const bare = besidesTime(names[0]) === '';
  const stem = (name: string): string | undefined => /\p{L}+/u.exec(name)?.[0];
  const isNamedSo = (name: string, next: string): boolean => {
    const rest = besidesTime(name);
    if (rest === undefined || besidesTime(next) === '') return false;
    return bare ? rest === '' && stem(name) === stem(names[0]) : rest !== '' && letters(next).includes(letters(rest));
  };
  // `T1` and `T2` may as well be temperatures, which do not keep rising.
  const advances = (column: number): boolean => {
    const cells = body.map((row) => row.cells[column] ?? '').filter((cell) => isStamp(cell) || isNumeric(cell));
    const steps = cells.slice(1).filter((cell, i) => isLater(cell, cells[i]));
    return cells.length > 0 && steps.length >= LEAST_SHARE_RISING * (cells.length - 1);
  };
  return names.slice(0, -1).flatMap((name, i) => (isNamedSo(name, names[i + 1]) && advances(i) ? [i] : []));
}

/** How much later than the earliest of them each time column begins. */
function findStarts(
  { file, shape, options }: Table,
  times: readonly TimeSource[],
  columns: readonly number[],
): number[] {
  const numbers = new NumberReader(file, shape.decimal);
  const stamps = new StampReader(file, options.dateOrder);
  const firsts = times.map((time, i) => {
    const row = shape.body.find(({ cells }) => !isMissing(cells[columns[i]] ?? '')) as Row;
    const cell = row.cells[columns[i]];
    return time.kind === 'stamps' ? stamps.read(cell, row.line) : numbers.read(cell, row.line) * time.nanoseconds;
  });
  return firsts.map((first) => Math.round(first - Math.min(...firsts)) || 0);
}

/** A table in which each channel takes the time column on its left. Nothing for a table with one time for a row. */
export function byOwnTimes(table: Table): Recording | undefined {
  const { file, shape, options } = table;
  if (options.map?.time !== undefined) return undefined;
  const columns = findTimeColumns(shape);
  if (columns.length < 2 || columns[0] !== 0 || table.time.kind === 'period') return undefined;

  const notices: Notice[] = [...shape.notices];
  const times = columns.map((column) => timeIn(file, shape, column, options.timeUnit, notices));
  if (times.some(({ kind }) => kind !== times[0].kind)) return undefined;
  const starts = findStarts(table, times, columns);
  notices.push({
    file,
    line: shape.header?.line,
    message: `each channel takes the time column on its left, such as ${quote(shape.names[columns[1]])}; --map time=COLUMN gives one to all`,
  });
  return {
    file,
    layout: 'table with several time columns',
    notices: distinct(notices),
    channels: byColumns({ ...table, time: times[0] }).channels.filter(({ column }) => !columns.includes(column - 1)),
    read(taps, found) {
      const groups = columns.flatMap((from, i) => {
        const to = columns[i + 1] ?? shape.names.length;
        const own = taps.filter(({ channel }) => channel.column > from && channel.column <= to);
        const time = { ...times[i], firstNanoseconds: starts[i] };
        const part = { ...table, time, shape: { ...shape, valueColumns: [from + 1] } };
        return own.length > 0 ? [{ from, to, pass: startPass(part, own) }] : [];
      });
      const take = (row: Row, open?: boolean): void => {
        // A group that has ended leaves its cells empty.
        for (const { from, to, pass } of groups) if (!row.cells.slice(from, to).every(isMissing)) pass.take(row, open);
      };
      return runPass(table, { take, finish: () => distinct(groups.flatMap(({ pass }) => pass.finish())) }, found);
    },
  };
}
