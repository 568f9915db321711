import { InputError } from '../../text/input-error.js';
import { NumberReader } from '../numbers.js';
import { quote, type TraceOptions } from '../recording.js';
import { isStamp, StampReader } from '../stamps.js';
import type { Shape } from './shape.js';
import type { TimeSource } from './time-column.js';

/** A clock may show whole seconds and drift, so only spans this long and this far apart disagree. */
const LEAST_SPAN_NANOSECONDS = 5e9;
const MOST_RATIO = 2;

/**
 * Checks a column of numbers against a wall clock in the same rows, and refuses it if they disagree. WinCC's
 * `Time_ms`, for one, counts millionths of a day.
 */
export function checkAgainstClock(file: string, shape: Shape, time: TimeSource, options: TraceOptions): void {
  if (time.kind !== 'numbers' || options.map?.time !== undefined || options.timeUnit !== undefined) return;
  // A stamp with no seconds is too coarse to judge by.
  const clock = shape.body[0].cells.findIndex((cell) => isStamp(cell) && /:\d\d:/.test(cell));
  if (clock < 0) return;
  const rows = shape.body.filter(({ cells }) => isStamp(cells[clock] ?? ''));
  const ends = [rows[0], rows[rows.length - 1]];
  const numbers = new NumberReader(file, shape.decimal);
  const [first, last] = ends.map(({ cells, line }) => numbers.read(cells[time.column] ?? '', line));
  const stamps = new StampReader(file, options.dateOrder);
  let span: number;
  try {
    span = rows.map(({ cells, line }) => stamps.read(cells[clock], line))[rows.length - 1];
  } catch {
    // Dates that cannot be told apart are no fault in a column that is not used.
    return;
  }
  const ratio = ((last - first) * time.nanoseconds) / span;
  if (!(span >= LEAST_SPAN_NANOSECONDS && (ratio > MOST_RATIO || (ratio >= 0 && ratio < 1 / MOST_RATIO)))) return;
  const [name, clockName] = [time.column, clock].map((column) => quote(shape.names[column]));
  const disagree = `${name} disagrees with the clock times under ${clockName}`;
  throw new InputError(`${disagree}; choose one with --map time=COLUMN`, {
    file,
    line: shape.header?.line,
  });
}
