/** Reads the values of flags. */
import { ticksCovering } from '../../motion/time.js';
import { parseMilliseconds } from '../../text/duration.js';
import { InputError } from '../../text/input-error.js';

export const MOST_THREADS = 256;

/** For a flag that can be given more than once. */
export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

/** As the user types it: `--time-unit` for the key `timeUnit`. */
export function flagName(key: string): string {
  return `--${key.replace(/[A-Z]/g, '-$&').toLowerCase()}`;
}

export function parseNumber(text: string, what: string): number {
  const value = /^\s*[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?\s*$/i.test(text) ? Number(text) : Number.NaN;
  if (Number.isFinite(value)) return value;
  throw new InputError(`${what} needs a number${/^\d+,\d+$/.test(text) ? ' with a decimal point' : ''}, not "${text}"`);
}

export function parseWhole(text: string, what: string, least: number, most: number): number {
  const value = parseNumber(text, what);
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw new InputError(`${what} needs a whole number from ${least} to ${most}, not ${text}`);
}

export function parseTicks(text: string, flag: string): number {
  return ticksCovering(parseMilliseconds(text, flag));
}

/** `NAME=VALUE` pairs. A later one replaces an earlier one of the same name. */
export function parsePairs(texts: readonly string[] | undefined, flag: string): Record<string, string> {
  return Object.fromEntries(
    (texts ?? []).map((text) => {
      const split = text.indexOf('=');
      if (split < 1) throw new InputError(`${flag} needs NAME=VALUE, not "${text}"`);
      return [text.slice(0, split).trim(), text.slice(split + 1)];
    }),
  );
}

export function parseNumberPairs(texts: readonly string[] | undefined, flag: string): Record<string, number> {
  return Object.fromEntries(
    Object.entries(parsePairs(texts, flag)).map(([name, text]) => [name, parseNumber(text, `${flag} ${name}`)]),
  );
}
