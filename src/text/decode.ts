import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { InputError } from './input-error.js';

/** Turns a file's bytes into clean text, a piece at a time. */
export interface TextCleaner {
  /** The encoding that was declared or detected. */
  readonly encoding: string;
  write(bytes: Buffer): string;
  end(): string;
}

const END_OF_FILE_MARK = '\x1a';

const MARKS: [string, number[]][] = [
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];

const CONTAINERS: [string, number[]][] = [
  ['a zip archive or a workbook', [0x50, 0x4b, 3, 4]],
  ['an Office document', [0xd0, 0xcf, 0x11, 0xe0]],
  ['a gzip archive', [0x1f, 0x8b]],
  ['a PDF document', [0x25, 0x50, 0x44, 0x46, 0x2d]],
];

const recognise = (head: Buffer, table: [string, number[]][]): string | undefined =>
  table.find(([, mark]) => mark.every((byte, i) => head[i] === byte))?.[0];

/** Mostly Latin text in UTF-16 has a zero in every other byte, and which one gives the byte order. */
function unmarkedUtf16(head: Buffer): string | undefined {
  const zeros = [0, 0];
  const length = Math.min(head.length, 4096);
  for (let i = 0; i < length; i++) if (head[i] === 0) zeros[i % 2]++;
  if (zeros[1] > length / 4 && zeros[0] < zeros[1] / 4) return 'utf-16le';
  if (zeros[0] > length / 4 && zeros[1] < zeros[0] / 4) return 'utf-16be';
  return undefined;
}

function looksLikeUtf8(head: Buffer, whole: boolean): boolean {
  // The first part of a longer file may end up to three bytes into a character.
  return (whole ? [0] : [0, 1, 2, 3]).some((cut) => isUtf8(head.subarray(0, head.length - cut)));
}

function detectEncoding(head: Buffer, whole: boolean, file: string, declared?: string): string {
  if (declared !== undefined && !iconv.encodingExists(declared))
    throw new InputError(`"${declared}" is not a known encoding; try utf-8, utf-16le, windows-1252 or shift_jis`, {
      file,
    });
  const container = recognise(head, CONTAINERS);
  if (container) throw new InputError(`this is ${container}, not text; save or unpack it as plain text`, { file });
  return (
    recognise(head, MARKS) ?? declared ?? unmarkedUtf16(head) ?? (looksLikeUtf8(head, whole) ? 'utf-8' : 'windows-1252')
  );
}

/**
 * Chooses the encoding from a file's first bytes (`whole` if they are all of it), which are then to be written too.
 * The text has LF line ends, ordinary spaces for no-break ones, and no byte-order mark or closing Ctrl-Z.
 */
export function openTextCleaner(head: Buffer, whole: boolean, file: string, declared?: string): TextCleaner {
  const encoding = detectEncoding(head, whole, file, declared);
  const decoder = iconv.getDecoder(encoding as Parameters<typeof iconv.getDecoder>[0]);
  let held = '';
  const clean = (text: string): string => {
    // biome-ignore lint/suspicious/noControlCharactersInRegex: these are what tells a binary file
    if (/[\x00-\x06]/.test(text))
      throw new InputError(`this is not a text file: read as ${encoding}, it holds binary data`, { file });
    return text
      .replace(/\r\r?\n|\r/g, '\n')
      .replace(/[\u00a0\u2007\u202f]/g, ' ')
      .replaceAll('\ufeff', '');
  };
  return {
    encoding,
    write(bytes: Buffer): string {
      const text = held + decoder.write(bytes);
      // What these last characters mean depends on what follows them.
      // biome-ignore lint/suspicious/noControlCharactersInRegex: Ctrl-Z closes DOS files
      held = /(\x1a+[\r\n]*|\r+)$/.exec(text.slice(-256))?.[0] ?? '';
      return clean(text.slice(0, text.length - held.length));
    },
    end(): string {
      return clean((held.startsWith(END_OF_FILE_MARK) ? '' : held) + (decoder.end() ?? ''));
    },
  };
}

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
};

/** What to throw when reading a user's file failed. */
export function unreadable(error: unknown, file: string, what: string): InputError {
  if (error instanceof InputError) return error;
  const { code, message } = error as NodeJS.ErrnoException;
  return new InputError(`cannot read the ${what}: ${CAUSES[code ?? ''] ?? message}`, { file });
}
