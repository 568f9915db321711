import { open, stat } from 'node:fs/promises';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { openTextCleaner, type TextCleaner, unreadable } from '../text/decode.js';
import { InputError } from '../text/input-error.js';

export const LONGEST_LINE = 1 << 18;
/** Small enough that working through one piece does not hold up a paced clock. */
const PIECE_BYTES = 1 << 15;

async function* readBytes(file: string): AsyncGenerator<Buffer> {
  const kind = await stat(file);
  if (!kind.isFile() && !kind.isDirectory())
    throw new InputError('a trace is read more than once, so it cannot be a pipe or a device; save it first', { file });
  const handle = await open(file);
  try {
    const { buffer } = await handle.read(Buffer.alloc(2), 0, 2, 0);
    const bytes = handle.createReadStream({ start: 0, highWaterMark: PIECE_BYTES });
    const gzipped = buffer[0] === 0x1f && buffer[1] === 0x8b;
    // A failure of either stream reaches the reader through the last one.
    yield* gzipped ? pipeline(bytes, createGunzip({ chunkSize: PIECE_BYTES }), () => {}) : bytes;
  } finally {
    await handle.close();
  }
}

/** Streams a file as batches of decoded lines, unpacking gzip. */
export async function* readLines(file: string, encoding?: string): AsyncGenerator<string[]> {
  let cleaner: TextCleaner | undefined;
  let rest = '';
  let count = 0;
  try {
    for await (const bytes of readBytes(file)) {
      cleaner ??= openTextCleaner(bytes, bytes.length < PIECE_BYTES, file, encoding);
      const lines = (rest + cleaner.write(bytes)).split('\n');
      // Only the first line can be longer than a piece.
      if (lines[0].length > LONGEST_LINE)
        throw new InputError(`the line is longer than the limit of ${LONGEST_LINE} characters`, {
          file,
          line: count + 1,
        });
      rest = lines.pop() ?? '';
      count += lines.length;
      yield lines;
    }
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code?.startsWith('Z_'))
      throw new InputError(`the gzip archive is damaged or cut short: ${(error as Error).message}`, { file });
    throw unreadable(error, file, 'trace');
  }
  rest += cleaner?.end() ?? '';
  if (rest !== '') yield rest.split('\n');
}

const HEAD_LINES = 1000;
const HEAD_CHARACTERS = 1 << 20;

/** The first lines, from which a layout is recognised. */
export async function readHead(file: string, encoding?: string): Promise<string[]> {
  const head: string[] = [];
  let characters = 0;
  for await (const lines of readLines(file, encoding))
    for (const line of lines) {
      characters += line.length;
      if (head.push(line) === HEAD_LINES || characters > HEAD_CHARACTERS) return head;
    }
  return head;
}
