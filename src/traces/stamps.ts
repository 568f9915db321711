import { InputError } from '../text/input-error.js';
import { quote, Tally } from './recording.js';

const STAMP =
  /^(?:(\d{1,4})[-/.](\d\d?)[-/.](\d{1,4})(?:T|,? +))?(\d\d?):([0-5]\d):([0-5]\d(?:[.,]\d+)?) ?([AP]M)? ?(?:Z|UTC|([+-])(\d\d):?(\d\d)?)?$/i;
const DAY_SECONDS = 86_400;

export function isStamp(cell: string): boolean {
  return STAMP.test(cell);
}

const dayNumber = (year: number, month: number, day: number): number =>
  month > 12 || day > 31 ? Number.NaN : Date.UTC(year, month - 1, day) / (DAY_SECONDS * 1000);

/** Reads dates with times, or times of day, as nanoseconds since the first one. */
export class StampReader {
  readonly midnights = new Tally();
  private firstSeconds: number | undefined;
  private lastSeconds = 0;
  private lastDays: number[] | undefined;
  private days = 0;

  constructor(private readonly file: string) {}

  /** NaN for what is not a stamp. */
  read(cell: string, line: number): number {
    const match = STAMP.exec(cell);
    if (!match) return Number.NaN;
    const [, a, b, c, hour, minute, second, half, sign, zoneHour, zoneMinute] = match;
    const hours = half ? (Number(hour) % 12) + (half.toUpperCase() === 'PM' ? 12 : 0) : Number(hour);
    const zoneSeconds = sign ? Number(sign + 1) * (Number(zoneHour) * 3600 + Number(zoneMinute ?? 0) * 60) : 0;
    const seconds = hours * 3600 + Number(minute) * 60 + Number(second.replace(',', '.')) - zoneSeconds;
    if (a !== undefined) {
      const step = this.daysOn(Number(a), Number(b), Number(c));
      if (step === undefined)
        throw new InputError(`cannot tell the day from the month in ${quote(cell)}; save dates as YYYY-MM-DD`, {
          file: this.file,
          line,
        });
      this.days += step;
    } else if (seconds < this.lastSeconds - DAY_SECONDS / 2) {
      this.days++;
      this.midnights.add(line);
    }
    this.lastSeconds = seconds;
    this.firstSeconds ??= seconds;
    return this.days * DAY_SECONDS * 1e9 + Math.round((seconds - this.firstSeconds) * 1e9);
  }

  /** Days since the row before. Whether day or month comes first need not be known for the same day or the next. */
  private daysOn(a: number, b: number, c: number): number | undefined {
    const days = a > 31 ? [dayNumber(a, b, c)] : [dayNumber(c, b, a), dayNumber(c, a, b)];
    const last = this.lastDays ?? days;
    this.lastDays = days;
    const steps = days.map((day, i) => day - last[i]).filter((step) => !Number.isNaN(step));
    return steps.length === 1 ? steps[0] : steps.find((step) => step === 0 || step === 1);
  }
}
