/** The rows of InfluxDB's two kinds of CSV, as points. */
import { InputError, type Notice } from '../../text/input-error.js';
import { readLines } from '../lines.js';
import { isMissing, isNumeric } from '../numbers.js';
import { quote } from '../recording.js';
import { isStamp } from '../stamps.js';
import { endsInsideCell } from '../table/cut-row.js';
import { filledWidth, MOST_COLUMNS, type Row, RowSplitter } from '../table/rows.js';
import type { Tags } from './series.js';

export interface Point {
  /** The same for all points of one field of one series. */
  key: string;
  field: string;
  tags(): Tags;
  time: string;
  cell: string;
  line: number;
}

/** What the columns of one of the file's tables are for. */
interface Columns {
  names: string[];
  time: number;
  /** In long form, the column that names the field. */
  field: number;
  tags: number[];
  values: number[];
}

const BOOKKEEPING = ['', 'result', 'table', '_start', '_stop', '_field'];
const HEADER = /^(?:(?:""|)([,;\t])"?result"?\1"?table"?\1|"?name"?([,;\t])(?:"?tags"?\2)?"?time"?\2)/;

/** The separator, if the line is a header. A spreadsheet may have changed it. */
export function headerSeparator(line: string): string | undefined {
  const match = HEADER.exec(line);
  return match?.[1] ?? match?.[2];
}

function findColumns(file: string, header: Row, first: Row, annotations: Map<string, string[]>): Columns {
  const names = header.cells;
  const place = { file, line: header.line };
  if (names.length > MOST_COLUMNS) throw new InputError(`the row is past the limit of ${MOST_COLUMNS} columns`, place);
  const flux = names[0] === '';
  const time = names.indexOf(flux ? '_time' : 'time');
  if (time < 0) throw new InputError('this table has no _time column; keep it in the query', place);
  const others = names.flatMap((name, i) => (i === time || (flux && BOOKKEEPING.includes(name)) ? [] : [i]));
  const [types, groups] = [annotations.get('datatype'), annotations.get('group')];
  const isValue = (i: number): boolean => {
    if (names.includes('_value')) return names[i] === '_value';
    if (types) return /^(double|long|unsignedLong|boolean)$/.test(types[i]) && groups?.[i] !== 'true';
    if (!flux && i < time) return false;
    if (names.includes('twin') && ['twin', 'run', 'axis'].includes(names[i])) return false;
    return isNumeric(first.cells[i]) || isMissing(first.cells[i]);
  };
  // Where the file says which columns are tags, other text is a field.
  const grouped = names[1] === 'tags' && first.cells[1] !== '';
  const isTag = (i: number): boolean =>
    grouped ? i < time : types?.[i] !== 'string' || groups?.[i] !== 'false' || names.includes('_value');
  const tags = others.filter((i) => !isValue(i) && isTag(i));
  return { names, time, field: names.indexOf('_field'), tags, values: others.filter(isValue) };
}

function tagsOf({ names, tags }: Columns, cells: readonly string[]): Tags {
  const pairs = (text: string): string[][] =>
    text.split(/(?<!\\),/).map((pair) => pair.split(/(?<!\\)=/).map((part) => part.replace(/\\(.)/g, '$1')));
  return Object.fromEntries(
    tags.flatMap((i) => (names[i] === 'tags' && cells[i] !== '' ? pairs(cells[i]) : [[names[i], cells[i]]])),
  );
}

export async function* readPoints(
  file: string,
  separator: string,
  encoding: string | undefined,
  visit: (point: Point) => void,
  found: Notice[],
): AsyncGenerator<void> {
  const splitter = new RowSplitter(separator);
  const ending = { open: false };
  let pending = new Map<string, string[]>();
  let annotations = pending;
  let header: Row | undefined;
  let columns: Columns | undefined;
  let before: Row[] = [];
  const take = (row: Row): void => {
    const { cells, line, text } = row;
    if (row.comment) pending.set(cells[0], cells);
    if (row.comment || filledWidth(cells) === 0) return;
    if (cells[1] === 'error' && cells[2] === 'reference')
      throw new InputError('the export ends with an error from InfluxDB, so it is not whole', { file, line });
    if (headerSeparator(text) !== undefined) {
      [header, columns, annotations, pending, before] = [row, undefined, pending, new Map(), []];
      return;
    }
    if (!header) return;
    const [width, needed] = [cells.length, filledWidth(header.cells)];
    if (
      ending.open &&
      (width < needed || cells[needed - 1] === '' || endsInLabel(row, before[0]) || endsInsideCell(row, before, []))
    ) {
      found.push({ file, line, message: `skipped the last row, which looks cut short: ${quote(text)}` });
      return;
    }
    if (width < needed || filledWidth(cells) > needed)
      throw new InputError(`the row has ${width} cells, but its table has ${needed} columns`, { file, line });
    before = [row, before[0]];
    const defaults = annotations.get('default');
    if (defaults) for (let i = 1; i < needed; i++) cells[i] ||= defaults[i] ?? '';
    columns ??= findColumns(file, header, row, annotations);
    const own = columns;
    const series = own.tags.map((i) => `${own.names[i]}=${cells[i]}`).join('\n');
    const tags = (): Tags => tagsOf(own, cells);
    for (const i of own.values) {
      const field = own.names[i] === '_value' && own.field >= 0 ? cells[own.field] : own.names[i];
      if (!isMissing(cells[i]))
        visit({ key: `${field}\n${series}`, field, tags, time: cells[own.time], cell: cells[i], line });
    }
  };
  for await (const lines of readLines(file, encoding, ending)) {
    for (const row of splitter.push(lines)) take(row);
    yield;
  }
  for (const row of splitter.flush()) take(row);
}

/** A tag that lost its end would start a series of its own. */
function endsInLabel({ cells }: Row, above: Row | undefined): boolean {
  const [cell, whole] = [cells[cells.length - 1], above?.cells[cells.length - 1] ?? ''];
  return cell !== whole && !isMissing(whole) && !isNumeric(whole) && !isNumeric(cell) && !isStamp(cell);
}
