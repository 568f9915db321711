/** What InfluxDB's exports and its answers have in common. */
import { InputError } from '../../text/input-error.js';
import { TICK_NANOSECONDS } from '../grid.js';
import { type Channel, quote, type TraceOptions } from '../recording.js';

export type Tags = Readonly<Record<string, string>>;

const RFC_3339 = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d(?::\d\d)?)(?:\.(\d{1,9}))?(Z|[+-]\d\d:\d\d)$/;
const MOST_RUNS_LISTED = 10;

/** Nanoseconds since 1970, which are too many for a double. */
export function readInstant(text: string): bigint | undefined {
  const match = RFC_3339.exec(text);
  if (!match) return undefined;
  const [, date, time, fraction = '', zone] = match;
  const milliseconds = Date.parse(`${date}T${time}${zone}`);
  return Number.isNaN(milliseconds) ? undefined : BigInt(milliseconds) * 1_000_000n + BigInt(fraction.padEnd(9, '0'));
}

const isStoredRun = (tags: Tags): boolean => Boolean(tags.twin && tags.run);

/** Time 0. A run that Lineshaft stored starts with tick 1, and is replayed tick for tick. */
export function originOf(first: bigint, series: readonly { tags: Tags }[]): bigint {
  return series.every(({ tags }) => isStoredRun(tags)) ? first - BigInt(TICK_NANOSECONDS) : first;
}

/** Runs have no time 0 in common. */
export function refuseSeveralRuns(file: string, series: readonly { tags: Tags }[], remedy: string): void {
  const runs = [...new Set(series.filter(({ tags }) => isStoredRun(tags)).map(({ tags }) => quote(tags.run)))];
  if (runs.length < 2) return;
  const listed = runs.slice(-MOST_RUNS_LISTED).join(', ');
  throw new InputError(`this holds ${runs.length} runs, among them ${listed}; ${remedy}`, { file });
}

/** A channel is named by its field, and by those tags that tell it from others of that field. */
export function nameChannels(series: readonly { field: string; tags: Tags }[]): Channel[] {
  return series.map(({ field, tags }, i) => {
    const namesakes = series.filter((other) => other.field === field);
    const telling = Object.entries(tags).filter(
      ([key, value]) => value !== '' && namesakes.some((other) => other.tags[key] !== value),
    );
    const label = telling.map(([key, value]) => `${key}=${value}`).join(', ');
    return { name: label === '' ? field : `${field} {${label}}`, column: i + 1 };
  });
}

export function refusePeriod(file: string, { periodMilliseconds, map }: TraceOptions): void {
  if (periodMilliseconds !== undefined || map?.time !== undefined)
    throw new InputError("InfluxDB's points have their own times, so --period and --map time do not apply", { file });
}
