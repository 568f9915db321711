const GROUPED = /^\d{1,3}([,.' ’]\d{3}){2,6}$/;
const LONG_COUNT = /^(\d{1,20})(?:[.,](\d{1,20}))?(?:e\+?(\d\d?))?$/i;

/** A clock's count with every digit kept, as a double cannot above 2^53. Spreadsheets write it with an exponent. */
export function readLongCount(cell: string): bigint | undefined {
  const match = LONG_COUNT.exec(GROUPED.test(cell) ? cell.replace(/\D/g, '') : cell);
  if (!match) return undefined;
  const [, whole, fraction = '', exponent = '0'] = match;
  return BigInt(whole + fraction.padEnd(Number(exponent), '0').slice(0, Number(exponent)));
}

/** Whether a spreadsheet has rounded these successive counts so far that some have become the same. */
export function hasLostDigits(cells: readonly string[]): boolean {
  return cells.some((cell, i) => cell === cells[i - 1] && /\de/i.test(cell));
}

export const LOST_DIGITS =
  'a spreadsheet has rounded the times, so that rows share one; use the original export, or give the time between rows, as in --period 2ms';
