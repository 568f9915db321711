/** A journal's stream holds its records' frames. Each message's headers say where the journal stands once it is stored. */
import { crc32 } from 'node:zlib';
import { headers, type MsgHdrs } from '@nats-io/transport-node';
import type { JournalPosition, JournalRecord } from '../record.js';

export interface RecordMark extends JournalPosition {
  /** Of the body. It tells two histories apart that have reached the same place. */
  checksum: number;
}

export interface CheckpointMark {
  /** The number of the message that it begins; 0 with no checkpoint. */
  at: number;
  tick: number;
  bytesBefore: number;
}

export interface Standing {
  /** Random, and new with each opening. */
  writer: string;
  /** The last whole record. */
  stored: RecordMark;
  /** The last whole checkpoint. */
  checkpoint: CheckpointMark;
  /** All that the stream has ever taken. */
  bytes: number;
}

export interface Message {
  /** The stream's own sequence number. */
  at: number;
  /** Nothing if no journal's writer sent it. */
  standing: Standing | undefined;
  /** Empty in the message by which a writer takes the journal over. */
  data: Buffer;
}

export const NOTHING_STORED: Standing = {
  writer: '',
  stored: { sequence: 0, tick: 0, checksum: 0 },
  checkpoint: { at: 0, tick: 0, bytesBefore: 0 },
  bytes: 0,
};

const HEADER = 'Lineshaft-Journal';

export function markOf({ sequence, tick, body }: JournalRecord): RecordMark {
  return { sequence, tick, checksum: crc32(body) };
}

export function standingHeaders({ writer, stored, checkpoint, bytes }: Standing): MsgHdrs {
  const numbers = [stored.sequence, stored.tick, stored.checksum, checkpoint.at, checkpoint.tick];
  const result = headers();
  result.set(HEADER, [writer, ...numbers, checkpoint.bytesBefore, bytes].join(' '));
  return result;
}

export function readStanding(from: MsgHdrs): Standing | undefined {
  const text = from.get(HEADER);
  if (!/^\w+( \d+){7}( |$)/.test(text)) return undefined;
  const [writer, ...words] = text.split(' ');
  const [sequence, tick, checksum, at, checkpointTick, bytesBefore, bytes] = words.map(Number);
  return { writer, stored: { sequence, tick, checksum }, checkpoint: { at, tick: checkpointTick, bytesBefore }, bytes };
}
