import { isMissing, isNumeric } from '../numbers.js';
import type { Row } from './rows.js';

const ROWS_THAT_SHOW_A_FORMAT = 10;
/** How many times the step before it a last step must be, to be out of line. */
const OUT_OF_LINE = 3;

const decimals = (cell = ''): number => /[.,](\d*)$/.exec(cell)?.[1].length ?? 0;
const roughly = (cell = ''): number => Number(cell.replace(',', '.'));

/**
 * Whether a last row with no line end stops inside its last cell. Many writers leave the line end off a whole row, so
 * the cell must look cut as well. `before` is the two rows above it, nearest first, and `body` the table's first rows.
 */
export function endsInsideCell({ cells }: Row, before: readonly (Row | undefined)[], body: readonly Row[]): boolean {
  const column = cells.length - 1;
  const cell = cells[column];
  const [previous, earlier] = before.map((row) => row?.cells[column]);
  if (previous === undefined || !isNumeric(previous) || isMissing(cell)) return false;
  if (!isNumeric(cell)) return /^"?[-+\d.,e]*$/i.test(cell) || previous.startsWith(cell);

  const places = decimals(previous);
  const fixed =
    body.length > ROWS_THAT_SHOW_A_FORMAT && body.slice(0, -1).every((row) => decimals(row.cells[column]) === places);
  if (fixed && decimals(cell) < places) return true;

  const [value, last] = [roughly(cell), roughly(previous)];
  const step = Math.abs(value - last);
  if (!(step > OUT_OF_LINE * Math.abs(last - roughly(earlier)))) return false;
  if (/e/i.test(previous) && !/e[-+]?\d\d/i.test(cell)) return cell.length < previous.length;
  if (!/^[-+]?[1-9]\d*$/.test(cell)) return false;
  // With its lost digits back, it would lie near the row above.
  const digits = Math.floor(Math.log10(Math.abs(last))) + 1 - String(Math.abs(value)).length;
  return [digits, digits + 1].some(
    (lost) => lost > 0 && Math.abs(value * 10 ** lost - last) < Math.max(step / 4, lost === digits ? 10 ** lost : 0),
  );
}
