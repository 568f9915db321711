import { InputError, type Notice } from '../../text/input-error.js';
import { type DecimalMark, markShownBy, NumberReader } from '../numbers.js';
import { type Channel, quote, type TraceOptions } from '../recording.js';
import type { Row } from '../table/rows.js';
import { MOST_COLUMNS } from '../table/shape.js';
import { nanosecondsPer } from '../table/time-column.js';
import { separatorIn } from './head.js';
import { type LayoutReader, type RowReader, readRows, recordingOf } from './layout.js';
import type { LayoutPass } from './layout-pass.js';

const SIGNATURE = /^\s*"?(?:\[key\]|0\.Variable)"? *([\t;,|])/;
const VARIABLE = /^\d+\.Variable$/;
const DATA = /^\d+\.Data$/;
const PROPERTY = /^\d+\.[A-Za-z]/;
/** The bits of the trace's `Flags` that give its resolution. */
const MILLISECONDS_FLAG = 0x10;
const MICROSECONDS_FLAG = 0x20;

interface Outline {
  channels: Channel[];
  /** The line before the first variable. */
  headerLine: number;
  flags: number;
  firstRows: Row[];
  decimal: DecimalMark | undefined;
}

/** The variables follow one another, so it takes a whole pass to learn their names. */
async function outline(file: string, separator: string, encoding?: string): Promise<Outline> {
  const found: Outline = { channels: [], headerLine: 0, flags: 0, firstRows: [], decimal: undefined };
  const { channels, firstRows } = found;
  let awaitsFirst = false;
  for await (const rows of readRows(file, separator, encoding))
    for (const row of rows) {
      const [key, value = '', sample = ''] = row.cells;
      if (key === '') {
        if (awaitsFirst) firstRows.push(row);
        awaitsFirst = false;
        found.decimal ??= markShownBy(sample);
      } else if (VARIABLE.test(key)) {
        if (channels.length === 0) found.headerLine = row.line - 1;
        // An index such as `[1,2]` falls apart if the file was saved again with commas and no quotes.
        const name = row.cells.slice(1).filter(Boolean).join(separator) || key;
        if (channels.push({ name, column: channels.length + 1 }) > MOST_COLUMNS)
          throw new InputError(`the trace is past the limit of ${MOST_COLUMNS} variables`, { file, line: row.line });
      } else if (DATA.test(key)) awaitsFirst = true;
      else if (key === 'Flags') found.flags = Number(value);
    }
  return found;
}

function findUnit(file: string, flags: number, { timeUnit }: TraceOptions, notices: Notice[]): number {
  if (flags & MICROSECONDS_FLAG) return 1e3;
  if (flags & MILLISECONDS_FLAG) return 1e6;
  if (timeUnit === undefined)
    notices.push({ file, message: '"Flags" gives no resolution, so times are taken as ms; --time-unit changes that' });
  const unit = nanosecondsPer(timeUnit ?? 'ms');
  if (!unit) throw new InputError(`--time-unit takes ns, us, ms, s, min, h or d, not ${quote(timeUnit ?? '')}`);
  return unit;
}

function readBlocks(pass: LayoutPass, origin: number, unitNanoseconds: number): RowReader {
  let column = 0;
  let inData = false;
  return {
    take(row: Row): void {
      const { cells, line } = row;
      if (VARIABLE.test(cells[0])) [column, inData] = [column + 1, false];
      else if (DATA.test(cells[0])) inData = true;
      else if (cells[0] !== '') {
        if (inData && !PROPERTY.test(cells[0])) pass.stray(row, `${quote(row.text)} is not a time and a value`);
      } else if (!inData) pass.refuse('the sample has no "Data" line above it', line);
      else {
        const nanoseconds = Math.round((pass.numbers.read(cells[1], line) - origin) * unitNanoseconds);
        if (!pass.accept(row, nanoseconds, cells[1], 3)) return;
        for (let i = 0; i < pass.taps.length; i++)
          if (pass.taps[i].channel.column === column) pass.give(i, nanoseconds, cells[2], line);
      }
    },
  };
}

/** A CODESYS trace saved as text: settings, then a block of `; time; value` rows for each variable. */
export const openCodesys: LayoutReader = async (file, head, options) => {
  const separator = separatorIn(head, SIGNATURE);
  if (!separator) return undefined;
  const { channels, headerLine, flags, firstRows, ...shown } = await outline(file, separator, options.encoding);
  const decimal = options.decimal ?? shown.decimal;
  const numbers = new NumberReader(file, decimal);
  const starts = firstRows.map(({ cells, line }) => numbers.read(cells[1] ?? '', line)).filter(Number.isFinite);
  const notices: Notice[] = [];
  const unit = findUnit(file, flags, options, notices);
  return recordingOf(file, options, {
    layout: 'CODESYS',
    separator,
    decimal,
    channels,
    headerLine,
    notices,
    applies: flags & (MILLISECONDS_FLAG | MICROSECONDS_FLAG) ? [] : ['timeUnit'],
    start: (pass) => readBlocks(pass, starts.length > 0 ? Math.min(...starts) : 0, unit),
  });
};
