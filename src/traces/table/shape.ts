import { InputError, type Notice } from '../../text/input-error.js';
import { splitUnit } from '../names.js';
import { type DecimalMark, hasUnit, isMissing, isNumeric, markShownBy, UNIT_HINT } from '../numbers.js';
import { quote } from '../recording.js';
import { isStamp } from '../stamps.js';
import { filledWidth, MOST_COLUMNS, type Row, RowSplitter } from './rows.js';
import { isTimeName, nanosecondsPer } from './time-column.js';

export { MOST_COLUMNS };

/** How a table is laid out, as its first lines show. */
export interface Shape {
  separator: string;
  decimal: DecimalMark | undefined;
  header: Row | undefined;
  names: string[];
  /** From a row under the header. */
  units: string[];
  /** The columns that hold a value in most rows. */
  valueColumns: number[];
  /** The first rows of data. */
  body: Row[];
  notices: Notice[];
}

const DECLARED_SEPARATOR = /^"?sep=(.)"?[,;\s]*$/i;
/** A line drawn under a name. */
const RULE = /^[-=]+$/;
const UNIT = /^([[(].*[\])]|[-=]+|counts?|cts|inc|pulses|steps|[mcµu]?m|in|inch|deg|°|rev|v|bool|bit|units?)$/i;

const isValue = (cell: string): boolean => isNumeric(cell) || isStamp(cell);
const count = <T>(items: readonly T[], test: (item: T) => boolean): number => items.filter(test).length;
const filled = (row: Row): string[] => row.cells.filter((cell) => cell !== '');

function splitHead(head: readonly string[], separator: string): Row[] {
  const splitter = new RowSplitter(separator);
  return [...splitter.push(head), ...splitter.flush()].filter(
    (row) => filledWidth(row.cells) > 0 && !DECLARED_SEPARATOR.test(row.text),
  );
}

function findSeparator(head: readonly string[], decimal: DecimalMark | undefined): string {
  const declared = DECLARED_SEPARATOR.exec(head[0] ?? '');
  if (declared) return declared[1];
  const sample = head.filter((line) => /\d/.test(line)).slice(-100);
  const rowsFitting = (separator: string, fits: (cells: string[]) => boolean): number =>
    count(splitHead(sample, separator), ({ cells, comment }) => !comment && cells.length > 1 && fits(cells));
  const holdsValue = (cells: string[]): boolean => cells.some(isValue);
  // A comma may be a decimal mark and a space may be padding, so they come after the marks that can only separate.
  const scores: [string, number][] = [
    ['\t', rowsFitting('\t', holdsValue)],
    [';', rowsFitting(';', holdsValue)],
    ['|', rowsFitting('|', holdsValue)],
    [' ', rowsFitting(' ', (cells) => cells.every((cell) => isValue(cell) && !/^,|,$/.test(cell)))],
    [',', decimal === ',' && !sample.at(-1)?.includes('"') ? 0 : rowsFitting(',', holdsValue)],
    [' ', rowsFitting(' ', holdsValue)],
  ];
  const best = Math.max(...scores.map(([, score]) => score));
  const singles = count(sample, (line) => isValue(line.trim()));
  return scores.find(([, score]) => score > best / 2 && score > singles / 2)?.[0] ?? '\t';
}

function findValueColumns(rows: readonly Row[]): number[] {
  const withValues = rows.filter((row) => !row.comment && row.cells.some(isValue));
  const votes: number[] = [];
  for (const { cells } of withValues)
    cells.forEach((cell, column) => {
      votes[column] = (votes[column] ?? 0) + Number(isValue(cell));
    });
  const most = Math.max(...votes);
  // Key and value lines above a short table can outvote its first column, hence a third and not a half.
  return votes.flatMap((vote, column) => (vote > most / 3 ? [column] : []));
}

function isUnitRow(row: Row): boolean {
  const cells = filled(row);
  return count(cells, (cell) => UNIT.test(cell) || nanosecondsPer(cell) !== undefined) >= cells.length / 2;
}

/** Under spaces, `time [s]` and `belt position` fall into two cells, as do the names over a date and its time. */
function rejoinNames(row: Row, width: number): Row {
  if (row.cells.length === width && isValue(row.cells[0])) return row;
  const spaced = row.text.trim().split(/\s{2,}|\t/);
  if (!row.comment && spaced.length === width && !row.text.includes('"')) return { ...row, cells: spaced };
  const cells: string[] = [];
  for (const cell of row.cells)
    if (
      (/^[[(]/.test(cell) && /^[^[(]/.test(cells.at(-1) ?? '')) ||
      /^(date time|datum zeit)$/i.test(`${cells.at(-1)} ${cell}`)
    )
      cells[cells.length - 1] += ` ${cell}`;
    else cells.push(cell);
  return { ...row, cells };
}

/** Of the rows above the data that are wide enough to name it, the likeliest. */
function findHeader(above: readonly Row[], valueColumns: readonly number[], width: number): Row | undefined {
  const least = valueColumns[valueColumns.length - 1] + 1;
  const merit = (row: Row): number =>
    (row.cells.some(isValue) ? 0 : 16) +
    (isUnitRow(row) ? 0 : 8) +
    (filledWidth(row.cells) <= width ? 4 : 0) +
    (row.comment ? 0 : 2) +
    (row.cells.some(isTimeName) ? 1 : 0);
  return above
    .filter((row) => filledWidth(row.cells) >= least && !isValue(row.cells[valueColumns[0]]))
    .filter((row) => !row.comment || filledWidth(row.cells) <= width)
    .reduce<Row | undefined>((best, row) => (best && merit(best) > merit(row) ? best : row), undefined);
}

function findDecimal(body: readonly Row[], separator: string): DecimalMark | undefined {
  const marks = body.flatMap((row) => row.cells.map(markShownBy));
  const [points, commas] = [count(marks, (mark) => mark === '.'), count(marks, (mark) => mark === ',')];
  if (points + commas > 0) return commas > points ? ',' : '.';
  const bareCommas = separator === ',' && !body.some((row) => row.text.includes('"'));
  return bareCommas ? '.' : undefined;
}

function refuseWordy(file: string, rows: readonly Row[]): never {
  for (const { cells, line } of rows.slice(1)) {
    const cell = cells.find(hasUnit);
    if (cell) throw new InputError(`${quote(cell)} is not a number${UNIT_HINT}`, { file, line });
  }
  throw new InputError('found no row of numbers near the top of the file', { file });
}

export function findShape(file: string, head: readonly string[], decimal: DecimalMark | undefined): Shape {
  const separator = findSeparator(head, decimal);
  const rows = splitHead(head, separator);
  const wide = rows.find((row) => row.cells.length > MOST_COLUMNS);
  if (wide) throw new InputError(`the row is past the limit of ${MOST_COLUMNS} columns`, { file, line: wide.line });
  if (rows.length === 0) throw new InputError('the trace is empty', { file });

  const valueColumns = findValueColumns(rows);
  const firstClean = rows.findIndex(
    ({ cells, comment }) =>
      !comment &&
      cells.some(isValue) &&
      valueColumns.every((column) => column < cells.length && (isValue(cells[column]) || isMissing(cells[column]))),
  );
  if (firstClean < 0) refuseWordy(file, rows);
  const width = Math.max(...rows.slice(firstClean).map((row) => (row.cells.some(isValue) ? row.cells.length : 0)));
  const above = rows.slice(0, firstClean).map((row) => (separator === ' ' ? rejoinNames(row, width) : row));
  // Under spaces, names that outnumber the columns cannot be matched to them.
  const candidates = separator === ' ' ? above.filter((row) => row.cells.length <= width) : above;
  const header = findHeader(candidates, valueColumns, width);

  // A faulty row just under the header is data, to be refused as such, and not one more title.
  const underHeader = header ? above.filter((row) => row.line > header.line) : [];
  const firstLine = (underHeader.find((row) => !row.comment && row.cells.some(isValue)) ?? rows[firstClean]).line;
  const body = rows.filter((row) => row.line >= firstLine && !row.comment);
  const unitRow = underHeader.find((row) => row.line < firstLine && isUnitRow(row));
  const skipped = above.filter((row) => row.line < firstLine && row !== header && row !== unitRow && !row.comment);
  // A separator at the end of every row makes no column.
  const filledColumns = header && Math.max(...[header, ...body].map((row) => filledWidth(row.cells)));
  const more = skipped.length > 1 ? ` and ${skipped.length - 1} more` : '';
  return {
    separator,
    decimal: decimal ?? findDecimal(body, separator),
    header,
    names: (header ?? body[0]).cells.slice(0, filledColumns).map((cell, i) => (header && cell) || `column ${i + 1}`),
    units: unitRow?.cells.map((cell) => splitUnit(cell).unit ?? cell.replace(RULE, '')) ?? [],
    valueColumns,
    body,
    notices: skipped
      .slice(0, 1)
      .map(({ line, text }) => ({ file, line, message: `skipped above the table: ${quote(text)}${more}` })),
  };
}
