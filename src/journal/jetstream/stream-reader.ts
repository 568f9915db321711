/** Finds a checkpoint in a stream, and puts the records from there together again. */
import { HEAD_BYTES, type JournalRecord, readHead, readRecord } from '../record.js';
import { JournalDamage } from '../store.js';
import { type Message, NOTHING_STORED, type Standing } from './message.js';
import type { Bounds, JournalStream } from './stream.js';

const MOST_READ_AHEAD = 32;

/** Where the journal ends, and in which message. Throws `JournalDamage` if that cannot be told. */
export async function readEnd(stream: JournalStream): Promise<{ at: number; standing: Standing }> {
  const at = (await stream.bounds())?.last ?? 0;
  const standing = at === 0 ? NOTHING_STORED : (await stream.get(at))?.standing;
  if (standing) return { at, standing };
  throw new JournalDamage(`its last message, ${at}, is missing or is no part of a journal`, { file: stream.label });
}

async function seek(stream: JournalStream, bounds: Bounds, tick: number): Promise<number> {
  const isKept = ({ checkpoint }: Standing): boolean => checkpoint.at >= bounds.first;
  const found = await stream.bisect(bounds, (standing) => !isKept(standing) || standing.checkpoint.tick <= tick);
  return found.find((standing) => standing && isKept(standing))?.checkpoint.at ?? bounds.first;
}

/** It asks further ahead the longer it is read, since many readers want only the first record. */
async function* messages(stream: JournalStream, first: number, last: number): AsyncGenerator<Message> {
  for (let at = first, ahead = 1; at <= last; ahead = Math.min(MOST_READ_AHEAD, 2 * ahead)) {
    const asked = Array.from({ length: Math.min(ahead, last - at + 1) }, (_, i) => stream.get(at + i));
    for (const message of await Promise.all(asked)) {
      if (!message?.standing) {
        const fault = message ? 'is no part of a journal' : 'is missing';
        throw new JournalDamage(`message ${at} of its stream ${fault}`, { file: stream.label });
      }
      yield message;
      at++;
    }
  }
}

/** `onTorn` hears of a last record whose later parts never came. */
export async function* readStream(
  stream: JournalStream,
  bounds: Bounds,
  tick: number,
  onTorn: (bytes: number) => void = () => {},
): AsyncGenerator<JournalRecord> {
  let rest: Buffer = Buffer.alloc(0);
  for await (const { at, data, standing } of messages(stream, await seek(stream, bounds, tick), bounds.last)) {
    // A new writer carries on from the last whole record, so what its forerunner left half sent is void.
    rest = rest.length === 0 || data.length === 0 ? data : Buffer.concat([rest, data]);
    while (rest.length > 0) {
      const head = readHead(rest);
      const bytes = HEAD_BYTES + (head?.bodyBytes ?? 0);
      if (head && bytes > rest.length && head.sequence > (standing?.stored.sequence ?? 0)) break;
      const record = readRecord(rest);
      if (typeof record === 'string') throw new JournalDamage(`in message ${at}, ${record}`, { file: stream.label });
      yield record;
      rest = rest.subarray(bytes);
    }
  }
  if (rest.length > 0) onTorn(rest.length);
}
