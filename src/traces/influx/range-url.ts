import { parseMilliseconds } from '../../text/duration.js';
import { InputError } from '../../text/input-error.js';
import { quote } from '../recording.js';
import { readInstant } from './series.js';

/** What the query of a `--trace` URL asks for. */
export interface Range {
  measurement: string;
  retentionPolicy: string | undefined;
  /** None stands for all. */
  fields: string[];
  from: bigint | undefined;
  to: bigint | undefined;
  tags: [key: string, value: string][];
}

const EXAMPLE = 'http://localhost:8086/plant?measurement=belt&field=position&from=-10m';
const SINGLE = ['measurement', 'rp', 'from', 'to'];
const SECRET = /^(u|p|user|username|password|token)$/i;

export function isInfluxUrl(source: string): boolean {
  return /^https?:\/\//i.test(source);
}

/** The URL is not quoted, since it may hold a password. */
const badUrl = (reason: string): InputError => new InputError(`the InfluxDB URL ${reason}; write it like '${EXAMPLE}'`);

/** A plus stays a plus, as in a time zone, and a % that starts no escape is meant as itself. */
function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function readBound(key: string, text: string | undefined, nowMilliseconds: number): bigint | undefined {
  if (text === undefined) return undefined;
  const relative = /^(?:now(?:\(\))?|(?:now(?:\(\))?)?-(.+))$/.exec(text);
  if (relative) return BigInt(Math.round(nowMilliseconds - parseMilliseconds(relative[1] ?? '0s', key))) * 1_000_000n;
  // As in the address of a Grafana dashboard.
  if (/^\d{13}$/.test(text)) return BigInt(text) * 1_000_000n;
  const instant = readInstant(text);
  if (instant !== undefined) return instant;
  throw new InputError(
    `${key} needs a time with its zone, such as 2025-05-20T21:55:00Z or 2025-05-20T23:55:00+02:00, or one before now, such as -10m, not ${quote(text)}`,
  );
}

export function readRangeUrl(url: string): { address: string; query: string; range: Range } {
  const [address, query = '', ...more] = url.split('?');
  if (more.length > 0 || /^[^=]*@/.test(query))
    throw badUrl('has a ? in a password or value, which must be written %3F');
  const pairs = query
    .split('&')
    .filter((pair) => pair !== '')
    .map((pair): [string, string] => {
      const at = pair.indexOf('=');
      if (at < 1) throw badUrl('has a part that is not NAME=VALUE');
      return [decode(pair.slice(0, at)), decode(pair.slice(at + 1))];
    });
  if (pairs.some(([key]) => SECRET.test(key)))
    throw new InputError(
      'the InfluxDB URL takes no credentials in its query; set LINESHAFT_INFLUX_TOKEN, or LINESHAFT_INFLUX_USERNAME and _PASSWORD. For a tag of such a name, write tag.NAME=VALUE',
    );
  if (/\p{Cc}/u.test(pairs.flat().join(''))) throw badUrl('holds a control character');
  const all = (key: string): string[] => pairs.filter(([each]) => each === key).map(([, value]) => value);
  const twice = SINGLE.find((key) => all(key).length > 1);
  if (twice) throw badUrl(`gives ${twice} twice`);
  const [measurement] = all('measurement');
  if (!measurement) throw badUrl('names no measurement');
  const now = Date.now();
  const [from, to] = ['from', 'to'].map((key) => readBound(key, all(key)[0], now));
  if (from !== undefined && to !== undefined && from > to) throw badUrl('has its from after its to');
  const tags = pairs
    .filter(([key]) => key !== 'field' && !SINGLE.includes(key))
    .map(([key, value]): [string, string] => [key.replace(/^tag\./, ''), value]);
  const fields = [...new Set(all('field'))];
  return { address, query, range: { measurement, retentionPolicy: all('rp')[0], fields, from, to, tags } };
}
