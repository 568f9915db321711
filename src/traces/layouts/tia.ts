import { isNumeric } from '../numbers.js';
import { filledWidth } from '../table/rows.js';
import { nanosecondsPer } from '../table/time-column.js';
import { channelsFrom, markOf, rowsOf, separatorIn } from './head.js';
import { type LayoutReader, recordingOf } from './layout.js';

const SIGNATURE = /^[^\t;,|]*([\t;,|]) *"?X ?\((?:[nuµμm]?s|min|h)\)(?: ?\[|"?(?:\1|$))/i;
const TIME_LABEL = /^X ?\((.+?)\)/i;

/** A Siemens TIA Portal trace: a sample number, `X(ms)` from the trigger, and the tags. */
export const openTia: LayoutReader = (file, head, options) => {
  const separator = separatorIn(head, SIGNATURE);
  if (!separator) return undefined;
  const rows = rowsOf(file, head, separator);
  const header = rows.find(({ cells }) => TIME_LABEL.test(cells[1] ?? ''));
  const unit = nanosecondsPer(TIME_LABEL.exec(header?.cells[1] ?? '')?.[1] ?? '');
  if (!header || !unit) return undefined;
  const width = filledWidth(header.cells);
  return recordingOf(file, options, {
    layout: 'Siemens TIA',
    separator,
    decimal: options.decimal ?? markOf(rows.slice(rows.indexOf(header) + 1), separator),
    channels: channelsFrom(header, 2),
    headerLine: header.line,
    start(pass) {
      let origin: number | undefined;
      return {
        take(row) {
          const { cells, line } = row;
          // A spreadsheet's row of totals has a number under `X` too.
          const isSample = isNumeric(cells[0]);
          const time = isSample ? pass.numbers.read(cells[1] ?? '', line) : Number.NaN;
          if (!pass.accept(row, time, isSample ? cells[1] : undefined, width)) return;
          origin ??= time;
          pass.giveRow(Math.round((time - origin) * unit), cells, line);
        },
      };
    },
  });
};
