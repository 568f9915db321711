import { InputError, type Notice } from '../text/input-error.js';
import { type DateOrder, type DateReadings, readDate } from './dates.js';
import { quote, Tally } from './recording.js';

const STAMP =
  /^(?:(.{5,39}?\d)(?:T|_|,? +|-))?(\d{1,3}):([0-5]\d)(?::([0-5]\d)(?:[.,](\d+)|[:;](\d{3}))?)? ?(?:([AP])\.?M\.?)? ?(?:Z|UTC|GMT)? ?(?:([+-])(\d\d):?(\d\d)?)?$/i;
/** What a spreadsheet leaves of a time with a fraction. */
const MINUTES_AND_SECONDS = /^([0-5]?\d):([0-5]\d[.,]\d+)$/;
const IEC_DURATION =
  /^L?T(?:IME)?#(?=\d)(?:(\d+)d)?(?:(\d+)h)?(?:(\d+)m)?(?:(\d+)s)?(?:(\d+)ms)?(?:(\d+)us)?(?:(\d+)ns)?$/i;
const DAYS_AND_TIME = /^(\d{1,3}) days?,? (\d\d?):([0-5]\d):([0-5]\d(?:\.\d+)?)$/;
/** What may stand around a stamp: brackets, a spreadsheet's apostrophe, an IEC type, a zone's name after its offset. */
const WRAPPING = /^(?:['[]|L?(?:DT|TOD)#)|\]$|(?<=[+-]\d{4}) [A-Z]{3,5}$/g;
const DAY_SECONDS = 86_400;
const HOUR_SECONDS = 3600;
const ORDERS: DateOrder[] = ['dmy', 'mdy', 'ymd'];

const matchStamp = (cell: string): RegExpExecArray | null => STAMP.exec(cell.replace(WRAPPING, ''));

/** The seconds in `T#1m2s500ms` or `0 days 00:01:02.5`. */
function readDuration(cell: string): number | undefined {
  const match = IEC_DURATION.exec(cell) ?? DAYS_AND_TIME.exec(cell);
  const sizes = [DAY_SECONDS, HOUR_SECONDS, 60, 1, 1e-3, 1e-6, 1e-9];
  return match?.slice(1).reduce((sum, part, i) => sum + Number(part ?? 0) * sizes[i], 0);
}

export function isStamp(cell: string): boolean {
  if (!cell.includes(':') && !cell.includes('#')) return false;
  if (readDuration(cell) !== undefined) return true;
  const match = matchStamp(cell);
  return match ? match[1] === undefined || readDate(match[1]) !== undefined : MINUTES_AND_SECONDS.test(cell);
}

export function isTimeOfDay(cell: string): boolean {
  const match = matchStamp(cell);
  return match !== null && match[1] === undefined;
}

/** Reads dates with times, or times of day, as nanoseconds since the first one. */
export class StampReader {
  readonly midnights = new Tally();
  private readonly hours = new Tally();
  private readonly nextDays = new Tally();
  private orders: DateOrder[];
  private firstSeconds: number | undefined;
  private lastSeconds = 0;
  private lastDate: { text: string; readings: DateReadings } | undefined;
  private carriedSeconds = 0;

  constructor(
    private readonly file: string,
    order?: DateOrder,
  ) {
    this.orders = order ? [order] : ORDERS;
  }

  /** NaN for what is not a stamp. */
  read(cell: string, line: number): number {
    const duration = readDuration(cell);
    if (duration !== undefined) return this.since(duration);
    const match = matchStamp(cell);
    if (!match) return this.readMinutes(cell, line);
    const [, date, hour, minute, second = '0', fraction, milliseconds, half, sign, zoneHour, zoneMinute] = match;
    const hours = half ? (Number(hour) % 12) + (half.toUpperCase() === 'P' ? 12 : 0) : Number(hour);
    const zoneSeconds = sign ? Number(sign + 1) * (Number(zoneHour) * HOUR_SECONDS + Number(zoneMinute ?? 0) * 60) : 0;
    const seconds =
      hours * HOUR_SECONDS + Number(minute) * 60 + Number(`${second}.${fraction ?? milliseconds ?? 0}`) - zoneSeconds;
    if (date === undefined) this.carry(seconds, DAY_SECONDS, this.midnights, line);
    else if (date !== this.lastDate?.text) {
      const readings = readDate(date);
      if (!readings) return Number.NaN;
      this.carriedSeconds += this.daysOn(date, readings, line) * DAY_SECONDS;
      this.lastDate = { text: date, readings };
    }
    return this.since(seconds);
  }

  notices(): Notice[] {
    return [
      ...this.midnights.report(this.file, 'the time of day is taken to pass midnight'),
      ...this.hours.report(this.file, 'the minutes and seconds are taken to pass the hour'),
      ...this.nextDays.report(this.file, 'the date is taken as the next day; --date-order dmy, mdy or ymd settles it'),
    ];
  }

  private readMinutes(cell: string, line: number): number {
    const match = MINUTES_AND_SECONDS.exec(cell);
    if (!match) return Number.NaN;
    const seconds = Number(match[1]) * 60 + Number(match[2].replace(',', '.'));
    this.carry(seconds, HOUR_SECONDS, this.hours, line);
    return this.since(seconds);
  }

  private carry(seconds: number, turnSeconds: number, tally: Tally, line: number): void {
    if (this.firstSeconds === undefined || seconds >= this.lastSeconds - turnSeconds / 2) return;
    this.carriedSeconds += turnSeconds;
    tally.add(line);
  }

  private since(seconds: number): number {
    this.lastSeconds = seconds;
    this.firstSeconds ??= seconds;
    return this.carriedSeconds * 1e9 + Math.round((seconds - this.firstSeconds) * 1e9);
  }

  /** Days since the row before. The order matters only where the date changes, and each date may rule some out. */
  private daysOn(date: string, readings: DateReadings, line: number): number {
    const place = { file: this.file, line };
    const fitting = this.orders.filter((order) => readings[order] !== undefined);
    if (fitting.length === 0)
      throw new InputError(`${quote(date)} is no date in the order ${this.orders[0]}; --date-order sets that`, place);
    this.orders = fitting;
    const last = this.lastDate?.readings ?? readings;
    const steps = fitting.map((order) => Number(readings[order]) - Number(last[order]));
    if (steps.every((step) => step === steps[0])) return steps[0];
    if (!steps.includes(1))
      throw new InputError(
        `cannot tell the day from the month in ${quote(date)}; give --date-order ${fitting.join(' or ')}`,
        place,
      );
    this.orders = fitting.filter((_, i) => steps[i] === 1);
    this.nextDays.add(line);
    return 1;
  }
}
