import { InputError, type Notice } from '../../text/input-error.js';
import { isDate } from '../dates.js';
import { hasLostDigits, LOST_DIGITS } from '../long-count.js';
import { findChannel, listChannels, splitUnit } from '../names.js';
import { isNumeric, NumberReader } from '../numbers.js';
import { type Channel, quote, type TraceOptions } from '../recording.js';
import { isStamp, isTimeOfDay } from '../stamps.js';
import type { Row } from './rows.js';
import type { Shape } from './shape.js';

/** Where a table's time comes from. Columns count from 0. */
export type TimeSource = (
  | { kind: 'period'; nanoseconds: number }
  | {
      kind: 'numbers';
      column: number;
      nanoseconds: number;
    }
  | { kind: 'stamps'; column: number; dateColumn?: number; millisecondColumn?: number }
) & {
  /** The time of the first row, if not 0. */
  firstNanoseconds?: number;
};

const UNITS: [RegExp, number][] = [
  [/^(ns|nsec|nanos|nanoseconds?)$/i, 1],
  [/^([uµμ]s|[uµμ]sec|micros|microseconds?)$/i, 1e3],
  [/^(ms|msecs?|millis|milliseconds?)$/i, 1e6],
  [/^(s|secs?|seconds?)$/i, 1e9],
  [/^(min|minutes?)$/i, 60e9],
  [/^(h|hours?)$/i, 3600e9],
  [/^(d|days?)$/i, 86_400e9],
];
const MILLISECONDS = /^(ms|msec|millis|millitm|milliseconds?)$/i;
/** How a spreadsheet saves a count of 12 digits or more. */
const ROUNDED_CLOCK = /^\d([.,]\d{1,5})?E\+1\d$/;
const TIME_WORD =
  /^(t|ts|zeit|zeitstempel|temps|tiempo|tempo|elapsed|epoch|(date|elapsed|rel|relative|unix|epoch|sample)?time(stamp)?)$/i;

export function nanosecondsPer(unit: string): number | undefined {
  return UNITS.find(([pattern]) => pattern.test(unit))?.[1];
}

/** A unit, or a multiple of one such as `100ns`. */
function nanosecondsPerStep(text: string): number | undefined {
  const [, times = '1', unit] = /^(\d+(?:\.\d+)?)? ?(.*)$/s.exec(text) as RegExpExecArray;
  return Number(times) * (nanosecondsPer(unit) ?? 0) || undefined;
}

/** Parts `time [s]`, `t_ms`, `Time/s`, `time in s` or `timeMs` into word and unit. */
function readLabel(label: string): { word: string; words: string[]; unit?: string } {
  // A data frame numbers a name that comes twice, as in `Time [s].1`.
  const { name, unit } = splitUnit(label.replace(/\.\d+$/, ''));
  const words = name
    // The capital in `t_mS` begins no word.
    .replace(/(?<![a-z])[mun]S$/, (unit) => unit.toLowerCase())
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .split(/[\s_/.,-]+/)
    .filter((word) => word !== 'in');
  const suffix = unit === undefined && nanosecondsPer(words.at(-1) ?? '') ? words.pop() : undefined;
  return { word: words.join(''), words, unit: unit ?? suffix };
}

export function isTimeName(label: string): boolean {
  const { word, unit } = readLabel(label);
  return TIME_WORD.test(word) || (word === '' && (nanosecondsPer(unit ?? '') ?? Number.POSITIVE_INFINITY) <= 1e9);
}

/** What a label such as `Time2 [s]` or `Belt Time` says besides time and its unit. Nothing if it does not say time. */
export function besidesTime(label: string): string | undefined {
  const words = readLabel(label).words.map((word) => word.replace(/\d+/g, ''));
  if (TIME_WORD.test(words.join(''))) return '';
  const others = words.filter((each) => !TIME_WORD.test(each));
  return others.length < words.length ? others.join('') : undefined;
}

/** Clock readings show their unit by their size. They count from 1970, or under Windows from 1601 or the year 1. */
const EPOCHS: [unit: string, least: number, most: number][] = [
  ['s', 1e9, 4e9],
  ['ms', 1e12, 4e12],
  ['us', 1e15, 4e15],
  ['ns', 1e18, 4e18],
  ['100ns', 1.25e17, 1.6e17],
  ['100ns', 6.3e17, 6.7e17],
];
const ROWS_OF_A_LOG = 20;

/** A spreadsheet counts days since 1900, which look just like seconds since midnight. */
function mayBeDays(times: readonly number[]): boolean {
  if (!(times[0] > 36_000 && times[0] < 60_000)) return false;
  const whole = (value: number): boolean => Math.abs(value - Math.round(value)) < 0.01;
  const clockLike = times.every((time) => whole(time * 86_400)) && !times.every((time) => whole(time * 1000));
  return clockLike || (times[times.length - 1] - times[0]) / (times.length - 1) < 2e-4;
}

function assumeUnit(times: readonly number[]): string {
  const epoch = EPOCHS.find(([, least, most]) => times[0] >= least && times[0] < most);
  if (epoch) return epoch[0];
  // Nobody logs motion as slowly as once a second, but a few rows typed by hand may well be that far apart.
  const step = (times[times.length - 1] - times[0]) / (times.length - 1);
  return times.length >= ROWS_OF_A_LOG && step >= 1 ? 'ms' : 's';
}

function findUnit(file: string, shape: Shape, column: number, flag: string | undefined, notices: Notice[]): number {
  const name = quote(shape.names[column]);
  const place = { file, line: shape.header?.line };
  const written = readLabel(shape.names[column]).unit || shape.units[column] || undefined;
  const [stated, given] = [nanosecondsPer(written ?? ''), nanosecondsPerStep(flag ?? '')];
  if (stated && given && stated !== given)
    notices.push({ ...place, message: `--time-unit ${flag} is not used, since ${name} is marked as ${written}` });
  const known = stated ?? given;
  if (known) return known;
  if (written)
    throw new InputError(`the time column ${name} is in ${quote(written)}; give --time-unit or --period`, place);
  const numbers = new NumberReader(file, shape.decimal);
  const times = shape.body.map((row) => numbers.read(row.cells[column] ?? '', row.line)).filter(Number.isFinite);
  if (mayBeDays(times))
    throw new InputError(
      `${times[0]} under ${name} could be seconds or a spreadsheet's date; give --time-unit s or --time-unit d`,
      place,
    );
  const unit = assumeUnit(times);
  notices.push({
    ...place,
    message: `the time column ${name} has no unit and is taken as ${unit === 's' ? 'seconds' : unit}; --time-unit changes that`,
  });
  return nanosecondsPerStep(unit) as number;
}

/** Loggers often give the date, the time of day and its milliseconds a column each. */
function findStampParts({ body, names }: Shape, column: number): TimeSource {
  const { cells } = body.find((row) => isStamp(row.cells[column] ?? '')) as Row;
  const dateColumn = isTimeOfDay(cells[column]) ? cells.findIndex(isDate) : -1;
  const wholeSeconds = body.every((row) => !/:\d\d[.,]/.test(row.cells[column] ?? ''));
  const apart = wholeSeconds && MILLISECONDS.test(names[column + 1] ?? '');
  // A count of milliseconds that passes 999 is a clock of its own, and the finer one.
  if (apart && body.some((row) => Number(row.cells[column + 1]) > 999))
    return { kind: 'numbers', column: column + 1, nanoseconds: 1e6 };
  return {
    kind: 'stamps',
    column,
    dateColumn: dateColumn < 0 ? undefined : dateColumn,
    millisecondColumn: apart ? column + 1 : undefined,
  };
}

/** Roughly, from the cells alone. A clock time need only differ, since it may pass midnight. */
export function isLater(cell: string, before: string): boolean {
  return cell !== before && !(Number(cell.replace(',', '.')) < Number(before.replace(',', '.')));
}

/** Whether each of the first rows is later than the one before it. Bare milliseconds may be only part of a time. */
function rises({ body, names }: Shape, column: number): boolean {
  const cells = body.map((row) => row.cells[column] ?? '').filter((cell) => isStamp(cell) || isNumeric(cell));
  if (cells.length < 2 || MILLISECONDS.test(names[column])) return false;
  return cells.slice(1).every((cell, i) => isLater(cell, cells[i]));
}

export function findTime(file: string, shape: Shape, options: TraceOptions, notices: Notice[]): TimeSource {
  const { periodMilliseconds, timeUnit, map } = options;
  if (timeUnit !== undefined && !nanosecondsPerStep(timeUnit))
    throw new InputError(
      `--time-unit takes ns, us, ms, s, min, h or d, or a multiple such as 100us, not ${quote(timeUnit)}`,
    );
  const columns: Channel[] = shape.names.map((name, i) => ({ name, column: i + 1 }));
  const holdsStamps = ({ column }: Channel): boolean => shape.body.some((row) => isStamp(row.cells[column - 1] ?? ''));
  // Beside a column that says time in full, a bare T is more likely a temperature or a torque.
  const isLetter = ({ name }: Channel): number => Number(name.length === 1);
  // A wall clock in whole seconds often stands beside a finer count.
  const isFiner = ({ column }: Channel): number => Number(rises(shape, column - 1));
  const named = columns
    .filter(({ name }) => isTimeName(name))
    .sort((a, b) => isLetter(a) - isLetter(b) || isFiner(b) - isFiner(a));
  const firstIsTime =
    nanosecondsPer(readLabel(shape.names[0]).unit || shape.units[0] || '') !== undefined ||
    (besidesTime(shape.names[0]) !== undefined && rises(shape, 0));
  const time =
    map?.time !== undefined
      ? findChannel(file, columns, 'time', map.time)
      : (named[0] ?? columns.find(holdsStamps) ?? (firstIsTime ? columns[0] : undefined));
  const place = { file, line: shape.header?.line };

  if (periodMilliseconds !== undefined) {
    if (!(periodMilliseconds > 0 && Number.isFinite(periodMilliseconds)))
      throw new InputError('--period must be longer than zero');
    if (time) notices.push({ ...place, message: `--period is used in place of the time column ${quote(time.name)}` });
    return { kind: 'period', nanoseconds: periodMilliseconds * 1e6 };
  }
  if (!time)
    throw new InputError(
      `found no time column. Give the time between rows, as in --period 2ms, or name the column, as in --map time=1. The columns are:${listChannels(columns)}`,
      place,
    );
  if (map?.time === undefined && named.length !== 1)
    notices.push({ ...place, message: `time is taken from ${quote(time.name)}; --map time=COLUMN changes that` });
  return timeIn(file, shape, time.column - 1, timeUnit, notices);
}

export function timeIn(
  file: string,
  shape: Shape,
  column: number,
  timeUnit: string | undefined,
  notices: Notice[],
): TimeSource {
  if (shape.body.some((row) => isStamp(row.cells[column] ?? ''))) return findStampParts(shape, column);
  const cells = shape.body.map((row) => row.cells[column] ?? '');
  if (ROUNDED_CLOCK.test(cells[0]) && hasLostDigits(cells))
    throw new InputError(LOST_DIGITS, { file, line: shape.body[0].line });
  return { kind: 'numbers', column, nanoseconds: findUnit(file, shape, column, timeUnit, notices) };
}
