/** What a journal is called in NATS. */
import { InputError } from '../../text/input-error.js';

export const STREAM_PREFIX = 'lineshaft-journal-';
const LONGEST_TWIN = 100;
const LONGEST_NAME = 200;

/** A stream's name is also a folder's on the server, so it keeps to what every file system takes. */
const plain = (text: string): string => text.replace(/[^\w-]/g, '_');

/** `<twin>-<run>`. Both are in every checkpoint, so a resumed run finds its journal again. */
export function journalName(twin: string, run: string): string {
  return `${plain(twin).slice(0, LONGEST_TWIN)}-${plain(run)}`;
}

export function checkName(name: string): void {
  if (name === '' || name !== plain(name) || name.length > LONGEST_NAME)
    throw new InputError(`a journal's name in NATS is up to ${LONGEST_NAME} letters, digits, - and _`);
}

/** Kept in the stream's description, by which a twin's name finds its runs. */
export const describeJournal = (twin?: string): string => `Lineshaft journal${twin ? ` of ${twin}` : ''}`;
