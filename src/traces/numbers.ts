import { InputError, type Notice } from '../text/input-error.js';
import { quote, Tally } from './recording.js';

export type DecimalMark = '.' | ',';

const WHOLE = /^[+-]?\d+$/;
const NUMBER = { '.': /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i, ',': /^[+-]?(\d+(,\d*)?|,\d+)(e[+-]?\d+)?$/i };
const GROUPED = {
  '.': /^[+-]?[1-9]\d{0,2}([,' ’]\d{3})+(\.\d*)?$/,
  ',': /^[+-]?[1-9]\d{0,2}([.' ’]\d{3})+(,\d*)?$/,
};
/** As C and IEC 61131-3 write words: `0x00FF`, `16#00FF` and `2#1010_0001`. */
const BASED = /^(?:(?:0x|16#)([\dA-F][\dA-F_]*)|2#([01][01_]*))$/i;
/** With a spreadsheet's words in German, French, Spanish and Italian. */
const LEVELS = new Map([
  ...['true', 'on', 'high', 'wahr', 'vrai', 'verdadero', 'vero'].map((word) => [word, 1] as const),
  ...['false', 'off', 'low', 'falsch', 'faux', 'falso'].map((word) => [word, 0] as const),
]);
const MISSING = /^(|-|-?nan|null|undefined|none|na|#?n\/[ad]|#nv|-?1[.,]#(qnan|ind)0*)$/i;

const withPlainMinus = (cell: string): string => cell.replace('−', '-');
const fits = (cell: string, mark: DecimalMark): boolean => NUMBER[mark].test(cell) || GROUPED[mark].test(cell);

export function isMissing(cell: string): boolean {
  return MISSING.test(cell);
}

function readBased(cell: string): number | undefined {
  const match = BASED.exec(cell);
  return match ? Number.parseInt((match[1] ?? match[2]).replaceAll('_', ''), match[1] ? 16 : 2) : undefined;
}

/** Whether the cell is a number under either decimal mark or in another base, or a word for a level. */
export function isNumeric(cell: string): boolean {
  const plain = withPlainMinus(cell);
  return fits(plain, '.') || fits(plain, ',') || LEVELS.has(cell.toLowerCase()) || BASED.test(cell);
}

export const UNIT_HINT = '; keep units in the header and out of the cells (in Grafana, turn off "Formatted data")';

/** `12.5 mm`, as a display formats it. The unit may change from row to row, so it is never just dropped. */
export function hasUnit(cell: string): boolean {
  return /^[-+]?\d[\d.,]* ?[\p{L}%°][\p{L}/²]*$/u.test(cell);
}

/** The only mark under which the cell is a number: `0,5` shows one, while `12` and `1,234` do not. */
export function markShownBy(cell: string): DecimalMark | undefined {
  const plain = withPlainMinus(cell);
  const point = fits(plain, '.');
  if (point === fits(plain, ',')) return undefined;
  return point ? '.' : ',';
}

/** Reads the numbers of one pass over a file, holding them all to one decimal mark. */
export class NumberReader {
  private readonly grouped = new Tally();

  constructor(
    private readonly file: string,
    private mark: DecimalMark | undefined,
  ) {}

  /** NaN for what is not a number. */
  read(cell: string, line: number): number {
    if (this.mark === '.' ? NUMBER['.'].test(cell) : WHOLE.test(cell)) return Number(cell);
    if (!isNumeric(cell)) return Number.NaN;
    const plain = withPlainMinus(cell);
    if (!/[.,]/.test(plain))
      return LEVELS.get(cell.toLowerCase()) ?? readBased(cell) ?? Number(plain.replace(/[' ’]/g, ''));
    this.mark ??= markShownBy(plain);
    const place = { file: this.file, line };
    if (this.mark === undefined)
      throw new InputError(
        `${quote(cell)} could be a fraction or thousands; give the decimal mark with --decimal . or --decimal ,`,
        place,
      );
    if (NUMBER[this.mark].test(plain)) return Number(plain.replace(',', '.'));
    if (!GROUPED[this.mark].test(plain))
      throw new InputError(`${quote(cell)} does not fit the decimal mark "${this.mark}"; --decimal sets it`, place);
    this.grouped.add(line);
    return Number(plain.replace(this.mark === '.' ? /[,' ’]/g : /[.' ’]/g, '').replace(',', '.'));
  }

  notices(): Notice[] {
    const message = `digits are read as grouped in thousands, with "${this.mark}" as the decimal mark; --decimal changes that`;
    return this.grouped.report(this.file, message);
  }
}
