import { InputError, type Notice } from '../../text/input-error.js';
import { readHead } from '../lines.js';
import { isNumeric, NumberReader } from '../numbers.js';
import { quote, type Recording, type Tap, type TraceOptions } from '../recording.js';
import { MOST_COLUMNS } from '../table/rows.js';
import { nanosecondsPer } from '../table/time-column.js';
import { headerSeparator, type Point, readPoints } from './csv-rows.js';
import { nameChannels, originOf, readInstant, refusePeriod, refuseSeveralRuns, type Tags } from './series.js';

const EPOCH_UNITS: Record<number, string> = { 10: 's', 13: 'ms', 16: 'us', 19: 'ns' };

const findHeader = (head: readonly string[]): number => head.findIndex((line) => !/^("?#|"?sep=|[\s,;]*$)/.test(line));

export function isInfluxCsv(head: readonly string[]): boolean {
  const at = findHeader(head);
  const separator = headerSeparator(head[at] ?? '');
  if (separator === undefined) return false;
  if (!/^"?name/.test(head[at])) return true;
  // Anyone's table may start with a name and a time, but not with a time as InfluxDB writes it.
  const cells = (head[at + 1] ?? '').split(separator);
  return cells.some((cell) => readInstant(cell) !== undefined || /^\d{10}(\d{3}){0,3}$/.test(cell));
}

/** The reader for annotated CSV and for InfluxDB 1's CSV. Tables follow one another, so opening takes a pass. */
export async function openInfluxCsv(file: string, options: TraceOptions): Promise<Recording> {
  refusePeriod(file, options);
  const head = await readHead(file, options.encoding);
  const header = head[findHeader(head)];
  const separator = headerSeparator(header) ?? ',';
  const notices: Notice[] = [];
  let unit = options.timeUnit;
  const instantOf = ({ time, line }: Point): bigint => {
    const instant = readInstant(time);
    if (instant !== undefined) return instant;
    if (!/^\d+$/.test(time)) throw new InputError(`${quote(time)} is not a time as InfluxDB writes it`, { file, line });
    if (unit === undefined) {
      unit = EPOCH_UNITS[time.length] ?? 'ns';
      notices.push({ file, line, message: `the time has no unit and is taken as ${unit}; --time-unit changes that` });
    }
    const nanoseconds = nanosecondsPer(unit);
    if (!nanoseconds) throw new InputError(`--time-unit takes ns, us, ms, s, min, h or d, not ${quote(unit)}`);
    return BigInt(time) * BigInt(nanoseconds);
  };

  const found = new Map<string, { key: string; field: string; tags: Tags; time: string }>();
  let first: bigint | undefined;
  const note = (point: Point): void => {
    const { key, field, time, line } = point;
    const known = found.get(key);
    if (known?.time === time)
      throw new InputError(
        `${quote(field)} has two values at one time, so several series are mixed; export them apart, with GROUP BY *`,
        { file, line },
      );
    if (known) known.time = time;
    if (known || !isNumeric(point.cell)) return;
    if (found.set(key, { key, field, tags: point.tags(), time }).size > MOST_COLUMNS)
      throw new InputError(`the export is past the limit of ${MOST_COLUMNS} channels`, { file, line });
    const instant = instantOf(point);
    if (first === undefined || instant < first) first = instant;
  };
  for await (const _ of readPoints(file, separator, options.encoding, note, []));
  if (first === undefined) throw new InputError('the export holds no numeric points', { file });
  const series = [...found.values()];
  refuseSeveralRuns(file, series, 'export one of them');
  const origin = originOf(first, series);
  return {
    file,
    layout: /^"?name/.test(header) ? 'InfluxDB 1 CSV' : 'InfluxDB annotated CSV',
    notices,
    channels: nameChannels(series),
    read(taps: readonly Tap[], said: Notice[]): AsyncGenerator<void> {
      const numbers = new NumberReader(file, options.decimal ?? (separator === ',' ? '.' : undefined));
      const byKey = new Map(series.map(({ key }, i) => [key, taps.filter(({ channel }) => channel.column === i + 1)]));
      const give = (point: Point): void => {
        const { key, cell, line } = point;
        for (const { channel, sink } of byKey.get(key) ?? []) {
          const value = numbers.read(cell, line);
          if (!Number.isFinite(value))
            throw new InputError(`${quote(cell)} under ${quote(channel.name)} is not a number`, { file, line });
          sink(Number(instantOf(point) - origin), value, line);
        }
      };
      return readPoints(file, separator, options.encoding, give, said);
    },
  };
}
