import { InputError } from '../../text/input-error.js';
import { suggest } from '../../text/nearest.js';
import { quote, type Recording, type Tap, type TraceOptions } from '../recording.js';
import { MOST_COLUMNS } from '../table/rows.js';
import { fieldName, RangeClient } from './range-client.js';
import { type Range, readRangeUrl } from './range-url.js';
import { nameChannels, originOf, readInstant, refusePeriod, refuseSeveralRuns, type Tags } from './series.js';

const PAGE_POINTS = 5000;

/** One field of one series. Channels of a series share their `tags` object. */
interface Source {
  field: string;
  tags: Tags;
}

/** The range as it stood when it was opened, so that every pass sees the same points. */
interface Contents {
  sources: Source[];
  first: bigint;
  last: bigint;
}

function instantOf(client: RangeClient, time: unknown): bigint {
  const instant = readInstant(String(time));
  if (instant === undefined) throw new InputError(`InfluxDB gave ${quote(String(time))} as a time`, client);
  return instant;
}

function refuseUnknown(client: RangeClient, kind: string, wanted: readonly string[], known: readonly string[]): void {
  const name = wanted.find((each) => !known.includes(each));
  if (name !== undefined) throw new InputError(`there is no ${kind} ${quote(name)}${suggest(name, known)}`, client);
}

async function findFields(client: RangeClient, range: Range): Promise<string[]> {
  const keys = await client.show('FIELD KEYS');
  if (keys.length === 0)
    refuseUnknown(client, 'measurement', [range.measurement], (await client.show('MEASUREMENTS')).flat());
  const numeric = [...new Set(keys.filter(([, type]) => type !== 'string').map(([name]) => name))];
  if (numeric.length === 0) throw new InputError('the measurement has no numeric field', client);
  refuseUnknown(client, 'numeric field', range.fields, numeric);
  const tagKeys = range.tags.map(([key]) => key);
  if (tagKeys.length > 0) refuseUnknown(client, 'tag', tagKeys, (await client.show('TAG KEYS')).flat());
  return range.fields.length > 0 ? range.fields : numeric;
}

async function findContents(client: RangeClient, range: Range): Promise<Contents> {
  const fields = await findFields(client, range);
  const counts = fields.map((field, i) => `count(${fieldName(field)}) AS count${i}`).join();
  const sources = (await client.select(counts, range, 'GROUP BY *')).flatMap(({ tags = {}, values = [] }) =>
    fields.filter((_, i) => Number(values[0]?.[i + 1]) > 0).map((field) => ({ field, tags })),
  );
  if (sources.length === 0) throw new InputError('the range holds no points; check from, to and the tags', client);
  refuseSeveralRuns(client.file, sources, 'choose one by adding &run=ID');
  if (sources.length > MOST_COLUMNS)
    throw new InputError(`the range is past the limit of ${MOST_COLUMNS} channels; name a field or a tag`, client);
  const end = async (order: string): Promise<bigint> => {
    const [series] = await client.select(fields.map(fieldName).join(), range, `ORDER BY time ${order} LIMIT 1`);
    return instantOf(client, series?.values?.[0]?.[0]);
  };
  return { sources, first: await end('ASC'), last: await end('DESC') };
}

/** Pages by time, which is unique within a series. A sample's line is its place in its channel. */
async function* readPages(client: RangeClient, contents: Contents, taps: readonly Tap[]): AsyncGenerator<void> {
  const { sources, first, last } = contents;
  const origin = originOf(first, sources);
  const sourceOf = ({ channel }: Tap): Source => sources[channel.column - 1];
  const cursors = [...new Set(taps.map((tap) => sourceOf(tap).tags))].map((tags) => {
    const own = taps.filter((tap) => sourceOf(tap).tags === tags);
    return { tags: Object.entries(tags), from: first, to: last, own, counts: own.map(() => 0) };
  });
  try {
    while (cursors.length > 0) {
      // The series that is furthest behind goes next, so that none piles up in the reader.
      const cursor = cursors.reduce((a, b) => (b.from < a.from ? b : a));
      const fields = cursor.own.map((tap, i) => `${fieldName(sourceOf(tap).field)} AS value${i}`).join();
      const [{ values = [] } = {}] = await client.select(fields, cursor, `LIMIT ${PAGE_POINTS}`);
      const asked = cursor.from;
      for (const row of values) {
        const instant = instantOf(client, row[0]);
        cursor.from = instant + 1n;
        cursor.own.forEach(({ sink }, i) => {
          if (row[i + 1] !== null) sink(Number(instant - origin), Number(row[i + 1]), ++cursor.counts[i]);
        });
      }
      // A short page is not the end, since a server may have a row limit of its own.
      if (cursor.from <= asked || cursor.from > last) cursors.splice(cursors.indexOf(cursor), 1);
      yield;
    }
  } finally {
    client.close();
  }
}

/** The reader for a time range in a running InfluxDB. */
export async function openInfluxRange(url: string, options: TraceOptions): Promise<Recording> {
  const { address, query, range } = readRangeUrl(url);
  const connect = (): RangeClient => new RangeClient(address, query, range);
  const client = connect();
  refusePeriod(client.file, options);
  const contents = await findContents(client, range).finally(() => client.close());
  return {
    file: client.file,
    layout: 'InfluxDB range',
    notices: [],
    channels: nameChannels(contents.sources),
    read: (taps) => readPages(connect(), contents, taps),
  };
}
