import { InputError } from '../../text/input-error.js';
import { hasLostDigits, LOST_DIGITS, readLongCount } from '../long-count.js';
import { isNumeric } from '../numbers.js';
import { filledWidth } from '../table/rows.js';
import { markOf, rowsOf, separatorIn } from './head.js';
import { type LayoutReader, recordingOf } from './layout.js';

const SIGNATURE = /^(?=.*Clock ?Time).*?([\t;,|])[ "]*Raw ?Time[ "]*(?:\1|$)/i;
const RAW_TIME = /^Raw ?Time$/i;
const BOOKKEEPING = /^(Index|Date|Clock ?Time|Raw ?Time|Trace ?Samp ?ID)$/i;
const DATA_TYPE = /:(BOOL|BYTE|[DL]?WORD|U?[SDL]?INT|L?REAL)$/i;

/** A data trace of Omron's Sysmac Studio. Time is `RawTime`, in ns since 1970, since `ClockTime` has only 10 ms. */
export const openSysmac: LayoutReader = (file, head, options) => {
  const separator = separatorIn(head, SIGNATURE);
  if (!separator) return undefined;
  const rows = rowsOf(file, head, separator);
  const header = rows.find(({ cells }) => cells.some((cell) => RAW_TIME.test(cell)));
  if (!header) return undefined;
  const body = rows.slice(rows.indexOf(header) + 1);
  const width = filledWidth(header.cells);
  const time = header.cells.findIndex((cell) => RAW_TIME.test(cell));
  const index = header.cells.findIndex((cell) => /^Index$/i.test(cell));
  if (options.periodMilliseconds === undefined && hasLostDigits(body.map(({ cells }) => cells[time] ?? '')))
    throw new InputError(LOST_DIGITS, { file, line: body[0].line });
  return recordingOf(file, options, {
    layout: 'Omron Sysmac',
    separator,
    decimal: options.decimal ?? markOf(body, separator),
    channels: header.cells
      .slice(0, width)
      .map((label, i) => ({ name: label.replace(DATA_TYPE, '') || `column ${i + 1}`, column: i + 1 }))
      .filter(({ column }) => !BOOKKEEPING.test(header.cells[column - 1])),
    headerLine: header.line,
    start(pass) {
      let origin: bigint | undefined;
      return {
        take(row) {
          // A spreadsheet's row of totals has a number under `RawTime` too.
          const isSample = index < 0 || isNumeric(row.cells[index] ?? '');
          const count = isSample ? readLongCount(row.cells[time] ?? '') : undefined;
          origin ??= count;
          const nanoseconds = count === undefined || origin === undefined ? Number.NaN : Number(count - origin);
          if (pass.accept(row, nanoseconds, isSample ? row.cells[time] : undefined, width))
            pass.giveRow(nanoseconds, row.cells, row.line);
        },
      };
    },
  });
};
