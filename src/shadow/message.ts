/** Reads a feed's message: JSON with one sample, a list of samples, or a column of values for each channel. */
import { quote } from '../traces/recording.js';

export const LARGEST_MESSAGE_BYTES = 256 * 1024;
const MOST_SAMPLES = 5000;
const MOST_CHANNELS = 256;
const DEEPEST_NESTING = 4;
const TIME_NAMES = ['time', 'timestamp', 'ts', 't'];
const ISO_TIME = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d:\d\d)(\.\d+)?(Z|[+-]\d\d:?\d\d)?$/;
/** About 30,000 years: past it, the stamps are in a finer unit than was stated. */
const LATEST_MILLISECONDS = 1e15;

export interface Sample {
  /** On the sender's clock. */
  milliseconds: number;
  /** By name in lower case. What no port is bound to may be anything. */
  channels: Map<string, unknown>;
}

export interface Message {
  /** At least one, in order of time. */
  samples: Sample[];
  /** Goes up by one with each message, if the sender numbers them. */
  sequence?: number;
}

export interface TimeFormat {
  name?: string;
  /** Of a time that is a number. The default is 1. */
  unitMilliseconds?: number;
}

export class Malformed extends Error {}

const decoder = new TextDecoder();
const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function flatten(object: unknown, into = new Map<string, unknown>(), prefix = '', depth = 1): Map<string, unknown> {
  if (!isObject(object)) throw new Malformed('a sample is not a JSON object');
  for (const [key, value] of Object.entries(object)) {
    const name = prefix + key.toLowerCase();
    if (isObject(value) && depth < DEEPEST_NESTING)
      flatten(value, into, name === 'values' ? '' : `${name}.`, depth + 1);
    else into.set(name, value);
    if (into.size > MOST_CHANNELS) throw new Malformed(`a sample has more than ${MOST_CHANNELS} channels`);
  }
  return into;
}

function readTime(value: unknown, unitMilliseconds: number): number {
  const match = typeof value === 'string' ? ISO_TIME.exec(value) : null;
  const milliseconds = match
    ? Date.parse(`${match[1]}T${match[2]}${match[4] ?? 'Z'}`) + Number(match[3] ?? 0) * 1000
    : (typeof value === 'number' ? value : Number.NaN) * unitMilliseconds;
  if (Math.abs(milliseconds) < LATEST_MILLISECONDS) return milliseconds;
  if (typeof value === 'number') throw new Malformed(`the time ${value} is too large; check --time-unit`);
  throw new Malformed(`a time is neither a number nor an ISO 8601 stamp${match ? `: ${quote(match[0])}` : ''}`);
}

function samplesOf(channels: Map<string, unknown>, { name, unitMilliseconds = 1 }: TimeFormat): Sample[] {
  const key = name?.toLowerCase() ?? TIME_NAMES.find((each) => channels.has(each)) ?? 'time';
  const time = channels.get(key);
  if (time === undefined) throw new Malformed(`a sample has no ${quote(key)}; --map time=NAME names another key`);
  channels.delete(key);
  if (!Array.isArray(time)) return [{ milliseconds: readTime(time, unitMilliseconds), channels }];
  if (time.length > MOST_SAMPLES) throw new Malformed(`it has more than ${MOST_SAMPLES} samples`);
  const columns = [...channels].filter((entry): entry is [string, unknown[]] => Array.isArray(entry[1]));
  for (const [column, values] of columns)
    if (values.length !== time.length)
      throw new Malformed(`${quote(column)} has ${values.length} values for ${time.length} times`);
  return time.map((each, i) => ({
    milliseconds: readTime(each, unitMilliseconds),
    channels: new Map(columns.map(([column, values]) => [column, values[i]])),
  }));
}

/** Throws `Malformed`, with the cause. */
export function readMessage(payload: Uint8Array, format: TimeFormat = {}): Message {
  if (payload.length > LARGEST_MESSAGE_BYTES) throw new Malformed(`it is over ${LARGEST_MESSAGE_BYTES} bytes`);
  let json: unknown;
  try {
    // A PLC's string buffer is often sent whole, with its padding.
    const end = payload.indexOf(0);
    json = JSON.parse(decoder.decode(end < 0 ? payload : payload.subarray(0, end)));
  } catch {
    throw new Malformed('it is not JSON');
  }
  const envelope = isObject(json) ? json : {};
  const rows = Array.isArray(json) ? json : Array.isArray(envelope.samples) ? envelope.samples : [json];
  const samples = rows.length > MOST_SAMPLES ? undefined : rows.flatMap((row) => samplesOf(flatten(row), format));
  if (!samples || samples.length > MOST_SAMPLES) throw new Malformed(`it has more than ${MOST_SAMPLES} samples`);
  if (samples.length === 0) throw new Malformed('it has no samples');
  samples.sort((a, b) => a.milliseconds - b.milliseconds);
  return { samples, sequence: Number.isSafeInteger(envelope.sequence) ? (envelope.sequence as number) : undefined };
}
