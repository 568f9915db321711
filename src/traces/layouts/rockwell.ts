import { Tally } from '../recording.js';
import { isStamp, StampReader } from '../stamps.js';
import { filledWidth, type Row } from '../table/rows.js';
import { channelsFrom, markOf, rowsOf, separatorIn } from './head.js';
import { type LayoutReader, recordingOf } from './layout.js';

const SIGNATURE = /^\s*"?Header:"? *([\t;,|]) *"?Date"? *\1 *"?Time\b/i;
const TIME_COLUMN = 2;
const NOT_DATA = 'the row does not begin with "Data"';
const MOST_SETTINGS = 20;
const SETTING = /^(?!Data:).+:$/i;

const namesOf = ({ cells }: Row): string => cells.slice(0, filledWidth(cells)).join('\n');

/** Saved with semicolons and no quotes, the time's own semicolon parts it from its milliseconds. */
function rejoinTime(row: Row): Row {
  const [mark, date, time, milliseconds, ...values] = row.cells;
  return milliseconds === undefined ? row : { ...row, cells: [mark, date, `${time};${milliseconds}`, ...values] };
}

/** What follows the semicolon is a count of milliseconds, whose leading zeros a spreadsheet may have dropped. */
function stampOf([, date, time = '']: readonly string[]): string {
  const clock = time.replace(/;(\d+)/, (_, milliseconds: string) => `.${milliseconds.padStart(3, '0')}`);
  return isStamp(`${date} ${clock}`) ? `${date} ${clock}` : clock;
}

/** A trend log of RSLogix or Studio 5000: settings, then `Header:,Date,Time` and rows of `Data`. */
export const openRockwell: LayoutReader = (file, head, options) => {
  const separator = separatorIn(head, SIGNATURE);
  if (!separator) return undefined;
  const rows = rowsOf(file, head, separator);
  const header = rows.find(({ cells }) => /^Header:$/i.test(cells[0]));
  if (!header) return undefined;
  const body = rows.slice(rows.indexOf(header) + 1);
  const width = filledWidth(header.cells);
  const parted =
    separator === ';' &&
    body.some(({ cells }) => filledWidth(cells) > width) &&
    body.every(({ cells }) => !cells[TIME_COLUMN]?.includes(';'));
  return recordingOf(file, options, {
    layout: 'Rockwell trend',
    separator,
    decimal: options.decimal ?? markOf(body, separator),
    channels: channelsFrom(header, TIME_COLUMN + 1),
    headerLine: header.line,
    start(pass) {
      const stamps = new StampReader(file, options.dateOrder);
      const captures = new Tally();
      /** Settings are a trailer, unless the header of another capture follows them. */
      const settings: Row[] = [];
      const dropSettings = (): void => {
        for (const row of settings.splice(0)) pass.stray(row, NOT_DATA);
      };
      return {
        take(written) {
          if (/^Header:$/i.test(written.cells[0])) {
            if (namesOf(written) !== namesOf(header))
              pass.refuse('this capture has other tags than the first', written.line);
            settings.length = 0;
            captures.add(written.line);
            return;
          }
          if (SETTING.test(written.cells[0]) && settings.length < MOST_SETTINGS) {
            settings.push(written);
            return;
          }
          dropSettings();
          const row = parted ? rejoinTime(written) : written;
          const { cells, line } = row;
          const nanoseconds = /^Data:?$/i.test(cells[0]) ? stamps.read(stampOf(cells), line) : undefined;
          if (nanoseconds === undefined) pass.stray(row, NOT_DATA);
          else if (pass.accept(row, nanoseconds, cells[TIME_COLUMN], width)) pass.giveRow(nanoseconds, cells, line);
        },
        finish() {
          dropSettings();
          return [...stamps.notices(), ...captures.report(file, 'another capture begins, and keeps its own times')];
        },
      };
    },
  });
};
