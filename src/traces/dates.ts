export type DateOrder = 'dmy' | 'mdy' | 'ymd';

/** Day numbers since 1970, under each order in which a date can be read. */
export type DateReadings = Partial<Record<DateOrder, number>>;

/** English, German, French, Spanish and Italian, by their first letters. */
const MONTHS = [
  /^(jan|jän|ene|gen)/,
  /^(feb|f[eé]v)/,
  /^(m[aä]r|mrz)/,
  /^(apr|avr|abr)/,
  /^(ma[yig])/,
  /^(jun|juin|giu)/,
  /^(jul|juil|lug)/,
  /^(aug|ao[uû]|ago)/,
  /^(sep|set)/,
  /^(o[ckt]t)/,
  /^nov/,
  /^(d[eé][cz]|dic)/,
];
const WEEKDAY = /^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|\p{L}+(?:tag|woch))\.?,? +/iu;
const NUMERIC = /^(\d{1,4})([-/.]) ?(\d\d?)\2 ?(\d{1,4})$/;
const COMPACT = /^(\d{4})(\d\d)(\d\d)$/;
const MONTH_BETWEEN = /^(\d{1,4})(?:st|nd|rd|th)?[-/. ]*(\p{L}{3,10})[-/., ]*(\d{1,4})$/u;
const MONTH_FIRST = /^(\p{L}{3,10})[-/. ]+(\d\d?)(?:st|nd|rd|th)?[-/, ]+(\d{4}|\d\d)$/u;
const DAY_MILLISECONDS = 86_400_000;

function dayNumber(year: string, month: string | number, day: string): number | undefined {
  if ((year.length !== 2 && year.length !== 4) || day.length > 2) return undefined;
  const date = new Date(Date.UTC(Number(year) + (year.length === 2 ? 2000 : 0), Number(month) - 1, Number(day)));
  return date.getUTCMonth() === Number(month) - 1 ? date.getTime() / DAY_MILLISECONDS : undefined;
}

const monthNumber = (name: string): number => MONTHS.findIndex((month) => month.test(name.toLowerCase())) + 1;
const inAnyOrder = (day: number | undefined): DateReadings => ({ dmy: day, mdy: day, ymd: day });

function readings(text: string): DateReadings {
  const numeric = NUMERIC.exec(text);
  if (numeric) {
    const [, a, , b, c] = numeric;
    if (a.length === 4) return inAnyOrder(dayNumber(a, b, c));
    return { dmy: dayNumber(c, b, a), mdy: dayNumber(c, a, b), ymd: dayNumber(a, b, c) };
  }
  const compact = COMPACT.exec(text);
  if (compact) return inAnyOrder(dayNumber(compact[1], compact[2], compact[3]));
  const between = MONTH_BETWEEN.exec(text);
  if (between) {
    const [, a, name, c] = between;
    return inAnyOrder(a.length === 4 ? dayNumber(a, monthNumber(name), c) : dayNumber(c, monthNumber(name), a));
  }
  const first = MONTH_FIRST.exec(text);
  return first ? inAnyOrder(dayNumber(first[3], monthNumber(first[1]), first[2])) : {};
}

/** Nothing for what is a date in no order. */
export function readDate(text: string): DateReadings | undefined {
  const found = text.length > 40 ? {} : readings(text.replace(WEEKDAY, ''));
  return Object.values(found).some((day) => day !== undefined) ? found : undefined;
}

/** Eight bare digits are a date only in front of a time. */
export function isDate(cell: string): boolean {
  return !COMPACT.test(cell) && readDate(cell) !== undefined;
}
