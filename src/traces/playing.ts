/** Which part of a recording plays, how fast, and how often. */
import { InputError, type Notice } from '../text/input-error.js';
import { timeText } from './checks/timing-watch.js';
import { settle, TICK_NANOSECONDS, tickCovering } from './grid.js';
import type { TraceOptions } from './recording.js';

const MOST_SPEED = 1000;

/** Times are the recording's own. */
export interface Playing {
  fromNanoseconds: number;
  toNanoseconds: number;
  speed: number;
  loop: boolean;
  /** Nothing for a loop, which has no end. */
  ticks: number | undefined;
}

/** The faults that show without reading the file. */
export function checkPlaying({ speed = 1, fromMilliseconds = 0, toMilliseconds }: TraceOptions): void {
  if (!(speed >= 1 / MOST_SPEED && speed <= MOST_SPEED))
    throw new InputError(`--trace-speed needs a factor from ${1 / MOST_SPEED} to ${MOST_SPEED}, not ${speed}`);
  if (!(fromMilliseconds >= 0)) throw new InputError('--trace-from cannot be before the first row');
  if (toMilliseconds !== undefined && !(toMilliseconds > fromMilliseconds))
    throw new InputError('--trace-to must be later than --trace-from, which is 0 if not given');
}

export function planPlaying(file: string, lastNanoseconds: number, options: TraceOptions, notices: Notice[]): Playing {
  const { speed = 1, loop = false, fromMilliseconds = 0, toMilliseconds } = options;
  const end = settle(lastNanoseconds);
  const fromNanoseconds = settle(Math.round(fromMilliseconds * 1e6));
  const asked = toMilliseconds === undefined ? end : settle(Math.round(toMilliseconds * 1e6));
  const ends = `the recording ends ${timeText(end)} after its first row`;
  if (fromNanoseconds > 0 && fromNanoseconds >= end)
    throw new InputError(`--trace-from is too late: ${ends}`, { file });
  if (asked > end) notices.push({ file, message: `${ends}, before --trace-to` });
  const toNanoseconds = Math.min(asked, end);
  const played = (toNanoseconds - fromNanoseconds) / speed;
  if (loop && played < TICK_NANOSECONDS) throw new InputError('a loop must last at least one tick of 2 ms', { file });
  return { fromNanoseconds, toNanoseconds, speed, loop, ticks: loop ? undefined : Math.max(1, tickCovering(played)) };
}
