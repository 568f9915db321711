import { InputError } from '../../text/input-error.js';
import { filledWidth } from '../table/rows.js';
import { markOf, rowsOf, separatorIn } from './head.js';
import { type LayoutReader, recordingOf } from './layout.js';
import { hasLostDigits, LOST_DIGITS, readLongCount } from './long-count.js';

const SIGNATURE = /^\s*"?Index"? *([\t;,|])(?:.*\1)? *"?RawTime"? *\1/;
const BOOKKEEPING = new Set(['Index', 'Date', 'ClockTime', 'RawTime', 'TraceSampID']);
const DATA_TYPE = /:(BOOL|BYTE|[DL]?WORD|U?[SDL]?INT|L?REAL)$/;

/** A data trace of Omron's Sysmac Studio. Time is `RawTime`, in ns since 1970, since `ClockTime` has only 10 ms. */
export const openSysmac: LayoutReader = (file, head, options) => {
  const separator = separatorIn(head, SIGNATURE);
  if (!separator) return undefined;
  const rows = rowsOf(file, head, separator);
  const header = rows.find(({ cells }) => cells[0] === 'Index' && cells.includes('RawTime'));
  if (!header) return undefined;
  const body = rows.slice(rows.indexOf(header) + 1);
  const width = filledWidth(header.cells);
  const time = header.cells.indexOf('RawTime');
  if (options.periodMilliseconds === undefined && hasLostDigits(body.map(({ cells }) => cells[time] ?? '')))
    throw new InputError(LOST_DIGITS, { file, line: body[0].line });
  return recordingOf(file, options, {
    layout: 'Omron Sysmac',
    separator,
    decimal: options.decimal ?? markOf(body, separator),
    channels: header.cells
      .slice(0, width)
      .map((label, i) => ({ name: label.replace(DATA_TYPE, '') || `column ${i + 1}`, column: i + 1 }))
      .filter(({ column }) => !BOOKKEEPING.has(header.cells[column - 1])),
    headerLine: header.line,
    start(pass) {
      let origin: bigint | undefined;
      return {
        take(row) {
          const count = readLongCount(row.cells[time] ?? '');
          origin ??= count;
          const nanoseconds = count === undefined || origin === undefined ? Number.NaN : Number(count - origin);
          if (pass.accept(row, nanoseconds, row.cells[time], width)) pass.giveRow(nanoseconds, row.cells, row.line);
        },
      };
    },
  });
};
