import type { LineBuffer } from './line-buffer.js';

/** Numbers are written as floats, so that a field keeps one type whether or not a value happens to be whole. */
export type FieldValue = number | string | boolean | undefined;

/** InfluxDB takes 64 kB in a text field, and a character here is at most three bytes. */
const LONGEST_TEXT = 20_000;

const PLAIN = /^[\w./-]*$/;

/** The protocol has no way to write a control character in a name, nor a backslash where it would escape something. */
function escapeName(name: string, special: RegExp): string {
  if (PLAIN.test(name)) return name;
  return name
    .replace(/\p{Cc}/gu, ' ')
    .replace(/\\(?=[\\, ="]|$)/g, '/')
    .replace(special, '\\$&');
}

function escapeKey(key: string): string {
  return escapeName(key, /[, =]/g);
}

/** The start of a line: its measurement and tags. Empty tags, which InfluxDB refuses, are left out. */
export function encodeSeries(measurement: string, tags: Record<string, string>): string {
  let series = escapeName(measurement, /[, ]/g);
  // Sorted tags save the server from sorting each line's.
  for (const key of Object.keys(tags).sort()) {
    if (tags[key] !== '') series += `,${escapeKey(key)}=${escapeKey(tags[key])}`;
  }
  return series;
}

function encodeValue(value: FieldValue): string | undefined {
  if (typeof value === 'number') return Number.isFinite(value) ? String(value) : undefined;
  if (typeof value === 'string') return `"${value.slice(0, LONGEST_TEXT).replace(/["\\]/g, '\\$&')}"`;
  return value === undefined ? undefined : String(value);
}

/**
 * Makes an encoder for points with these fields, so that the names are escaped once.
 * Absent values are left out, as are NaN and infinities, which InfluxDB cannot hold.
 * A point with no value left has no line: the result is empty.
 */
export function pointEncoder<Name extends string>(
  names: readonly Name[],
): (series: string, fields: { readonly [Key in Name]?: FieldValue }, milliseconds: number) => string {
  const keys = names.map((name) => `${escapeKey(name)}=`);
  return (series, fields, milliseconds) => {
    let text = '';
    for (let index = 0; index < names.length; index++) {
      const value = encodeValue(fields[names[index]]);
      if (value !== undefined) text += `${text === '' ? '' : ','}${keys[index]}${value}`;
    }
    return text === '' ? '' : `${series} ${text} ${milliseconds}`;
  };
}

const SPACE = Buffer.from(' ');

/** The same lines as `pointEncoder`'s, of numbers only, written straight into bytes. It is for points of every tick. */
export function pointWriter<Name extends string>(
  names: readonly Name[],
): (lines: LineBuffer, series: Uint8Array, fields: { readonly [Key in Name]?: number }, milliseconds: number) => void {
  const [firstKeys, laterKeys] = [' ', ','].map((mark) =>
    names.map((name) => Buffer.from(`${mark}${escapeKey(name)}=`)),
  );
  return (lines, series, fields, milliseconds) => {
    let keys = firstKeys;
    for (let index = 0; index < names.length; index++) {
      const value = fields[names[index]];
      if (value === undefined || !Number.isFinite(value)) continue;
      if (keys === firstKeys) lines.putBytes(series);
      lines.putBytes(keys[index]);
      lines.putNumber(value);
      keys = laterKeys;
    }
    if (keys === firstKeys) return;
    lines.putBytes(SPACE);
    lines.putNumber(milliseconds);
    lines.endLine();
  };
}
