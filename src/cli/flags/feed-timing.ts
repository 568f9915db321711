/** `--delay` and `--time-unit`, which mean the same for a feed in `live` and in `fleet add`. */
import { parseMilliseconds } from '../../text/duration.js';
import { InputError } from '../../text/input-error.js';

export interface FeedTimingFlags {
  delay?: string;
  timeUnit?: string;
}

export const DEFAULT_DELAY = '200ms';
const TIME_UNITS: Record<string, number> = { s: 1000, ms: 1, us: 1e-3, µs: 1e-3, ns: 1e-6 };

export function readFeedTiming(flags: FeedTimingFlags): { delayMilliseconds: number; unitMilliseconds: number } {
  const { delay = DEFAULT_DELAY, timeUnit = 'ms' } = flags;
  const delayMilliseconds = parseMilliseconds(delay, '--delay');
  if (delayMilliseconds < 10 || delayMilliseconds > 60_000)
    throw new InputError(`--delay is from 10ms to 60s, not ${delay}`);
  if (!Object.hasOwn(TIME_UNITS, timeUnit))
    throw new InputError(`a feed's --time-unit is s, ms, us or ns, not "${timeUnit}"`);
  return { delayMilliseconds, unitMilliseconds: TIME_UNITS[timeUnit] };
}
