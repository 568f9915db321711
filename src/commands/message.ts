/** Reads a command as it is sent: a JSON object, with the sender's `id` beside the command's own keys. */
import { InputError } from '../text/input-error.js';
import type { CommandId } from './answer.js';

export const MOST_MESSAGE_BYTES = 4096;
const MOST_ID_CHARACTERS = 100;

export interface Message {
  id: CommandId | undefined;
  /** Not yet validated. */
  command: object;
}

function parse(data: unknown): unknown {
  const text = typeof data === 'string' || data instanceof Uint8Array ? data : (JSON.stringify(data) ?? '');
  const bytes = Buffer.byteLength(text);
  if (bytes > MOST_MESSAGE_BYTES)
    throw new InputError(`a command is at most ${MOST_MESSAGE_BYTES} bytes, not ${bytes}`);
  try {
    return JSON.parse((typeof text === 'string' ? text : new TextDecoder().decode(text)).trim());
  } catch {
    throw new InputError('this is not JSON; write a command like {"set": {"speed": 8}}');
  }
}

function isId(id: unknown): id is CommandId {
  return typeof id === 'string' ? id.length > 0 && id.length <= MOST_ID_CHARACTERS : Number.isSafeInteger(id);
}

/** `data` is the JSON, as text or bytes, or the object itself. Throws an `InputError`. */
export function readMessage(data: unknown): Message {
  const value = parse(data);
  if (typeof value !== 'object' || value === null || Array.isArray(value))
    throw new InputError('a command is one JSON object, like {"set": {"speed": 8}}');
  const { id, ...command } = value as { id?: unknown };
  if (id === undefined || isId(id)) return { id, command };
  throw new InputError(`"id" needs a whole number, or text of 1 to ${MOST_ID_CHARACTERS} characters`);
}
