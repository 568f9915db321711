import { open, stat } from 'node:fs/promises';
import { pipeline, type Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { openTextCleaner, type TextCleaner, unreadable } from '../text/decode.js';
import { InputError } from '../text/input-error.js';

export const LONGEST_LINE = 1 << 18;
/** Small enough that working through one piece does not hold up a paced clock. */
const PIECE_BYTES = 1 << 15;

const MOST_PACKING = 300;
const FREELY_UNPACKED_BYTES = 1 << 22;

/** Recordings pack about tenfold. What packs hundreds of times holds one thing over and over, and would take hours. */
async function* unpack(packed: Readable, file: string): AsyncGenerator<Buffer> {
  const gunzip = createGunzip({ chunkSize: PIECE_BYTES });
  let total = 0;
  // A failure of either stream reaches the reader through the last one.
  for await (const bytes of pipeline(packed, gunzip, () => {})) {
    total += bytes.length;
    if (total > FREELY_UNPACKED_BYTES && total > MOST_PACKING * gunzip.bytesWritten)
      throw new InputError(
        `the gzip archive unpacks to more than the limit of ${MOST_PACKING} times its size; if it is a recording, unpack it first`,
        { file },
      );
    yield bytes;
  }
}

async function* readBytes(file: string): AsyncGenerator<Buffer> {
  const kind = await stat(file);
  if (!kind.isFile() && !kind.isDirectory())
    throw new InputError('a trace is read more than once, so it cannot be a pipe or a device; save it first', { file });
  const handle = await open(file);
  try {
    const { buffer } = await handle.read(Buffer.alloc(2), 0, 2, 0);
    const bytes = handle.createReadStream({ start: 0, highWaterMark: PIECE_BYTES });
    const gzipped = buffer[0] === 0x1f && buffer[1] === 0x8b;
    yield* gzipped ? unpack(bytes, file) : bytes;
  } finally {
    await handle.close();
  }
}

/** Streams a file as batches of decoded lines, unpacking gzip. `ending.open` is set before a last line with no line end. */
export async function* readLines(file: string, encoding?: string, ending = { open: false }): AsyncGenerator<string[]> {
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
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'Z_BUF_ERROR')
      throw new InputError('the gzip archive is cut short; copy it again, or unpack what is left with gzip -dc', {
        file,
      });
    if (code?.startsWith('Z_')) throw new InputError(`the gzip archive is damaged: ${message}`, { file });
    throw unreadable(error, file, 'trace');
  }
  rest += cleaner?.end() ?? '';
  ending.open = rest !== '' && !rest.endsWith('\n');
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
