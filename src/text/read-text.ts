import { closeSync, constants, fstatSync, openSync, readSync } from 'node:fs';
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
export const MOST_TEXT_BYTES: number = 1 << 20;
const WRITER_WAIT_MILLISECONDS = 1000;
const POLL_MILLISECONDS = 5;

/** Nothing if a pipe's writer has yet to write more. */
function readSome(descriptor: number, into: Buffer): number | undefined {
  try {
    return readSync(descriptor, into);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EAGAIN') return undefined;
    throw error;
  }
}

/** Counts what it reads, since a pipe has no size to ask for. A blocking open of a pipe with no writer never returns. */
function readUpTo(path: string, mostBytes: number): Buffer {
  const descriptor = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    const bytes = Buffer.allocUnsafe(mostBytes);
    const giveUpAt = fstatSync(descriptor).isFIFO() ? performance.now() + WRITER_WAIT_MILLISECONDS : undefined;
    let total = 0;
    while (total < mostBytes) {
      const count = readSome(descriptor, bytes.subarray(total));
      if (count) total += count;
      else if (count === 0 && (total > 0 || giveUpAt === undefined)) break;
      else if (count === 0 && performance.now() > (giveUpAt ?? 0))
        throw new Error('it is a pipe that nothing writes to');
      else Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, POLL_MILLISECONDS);
    }
    return bytes.subarray(0, total);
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
  const { what = 'file', limitBytes = MOST_TEXT_BYTES, encoding } = options;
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
