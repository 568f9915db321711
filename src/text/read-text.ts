import { closeSync, openSync, readSync } from 'node:fs';
import { openTextCleaner, unreadable } from './decode.js';
import { InputError } from './input-error.js';

export interface ReadTextOptions {
  /** What the file is, for messages: `twin`, `program`. */
  what?: string;
  limitBytes?: number;
  /** Overrides detection, unless the file has a byte-order mark. */
  encoding?: string;
}

const MEBIBYTE = 1 << 20;

/** Counts what it reads, since a pipe has no size to ask for. */
function readUpTo(path: string, mostBytes: number): Buffer {
  const descriptor = openSync(path, 'r');
  try {
    const pieces: Buffer[] = [];
    for (let total = 0; total < mostBytes; ) {
      const piece = Buffer.allocUnsafe(Math.min(1 << 16, mostBytes - total));
      const count = readSync(descriptor, piece);
      if (count === 0) break;
      pieces.push(piece.subarray(0, count));
      total += count;
    }
    return Buffer.concat(pieces);
  } finally {
    closeSync(descriptor);
  }
}

/** Text copied from a README may bring its code fence. The fence's lines stay, empty, so that line numbers hold. */
function withoutFence(text: string): string {
  const trimmed = text.trim();
  if (!/^```[\w-]* *\n/.test(trimmed) || !trimmed.endsWith('\n```')) return text;
  return text.slice(0, text.lastIndexOf('```')).replace(/```.*/, '');
}

/** Reads a twin, scenario or program file, however it was saved, as clean text with LF line ends. */
export function readTextFile(path: string, options: ReadTextOptions = {}): string {
  const { what = 'file', limitBytes = MEBIBYTE, encoding } = options;
  let bytes: Buffer;
  try {
    bytes = readUpTo(path, limitBytes + 1);
  } catch (error) {
    throw unreadable(error, path, what);
  }
  if (bytes.length > limitBytes) {
    const limit = limitBytes % MEBIBYTE === 0 ? `${limitBytes / MEBIBYTE} MiB` : `${limitBytes} bytes`;
    throw new InputError(`the ${what} is larger than the limit of ${limit}`, { file: path });
  }
  const cleaner = openTextCleaner(bytes, true, path, encoding);
  return withoutFence(cleaner.write(bytes) + cleaner.end());
}
