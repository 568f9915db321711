import { InputError, type Place } from './input-error.js';

const MILLISECONDS: Record<string, number> = {
  ns: 1e-6,
  us: 1e-3,
  µs: 1e-3,
  ms: 1,
  s: 1000,
  m: 60_000,
  min: 60_000,
  h: 3_600_000,
  d: 86_400_000,
};

/** Ten years. */
export const LONGEST_MILLISECONDS: number = 10 * 365 * 86_400_000;

export const DURATION_PATTERN = /^\s*(\d+(?:\.\d*)?|\.\d+)\s*(ns|us|µs|ms|s|min|m|h|d)\s*$/;

export const TOO_LONG = 'is too long a time: it is at most ten years';

/** NaN for what is not a duration. */
function millisecondsIn(text: string): number {
  const match = DURATION_PATTERN.exec(text);
  // Fifteen digits drop the binary residue of products such as 1.1 × 1000.
  return match ? Number((Number(match[1]) * MILLISECONDS[match[2]]).toPrecision(15)) : Number.NaN;
}

export const isTooLong = (text: string): boolean => millisecondsIn(text) > LONGEST_MILLISECONDS;

/** Reads `250ms`, `12.5s`, `3m` or `8h` as milliseconds. A bare number is refused, since its unit would be a guess. */
export function parseMilliseconds(text: string, what: string, place?: Place): number {
  const milliseconds = millisecondsIn(text);
  if (Number.isNaN(milliseconds))
    throw new InputError(`${what} needs a time with its unit, such as 500ms, 90s, 5m or 8h, not "${text}"`, place);
  if (milliseconds > LONGEST_MILLISECONDS) throw new InputError(`${what} ${TOO_LONG}`, place);
  return milliseconds;
}
