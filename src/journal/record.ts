/** A journal is a sequence of checksummed records. This is their frame, the same in every store. */
import { crc32 } from 'node:zlib';

const FORMAT_VERSION = 1;

/** A checkpoint holds all that is needed to carry on from its tick. A span holds the ticks since the record before. */
export type RecordType = 'checkpoint' | 'span';
const TYPES: readonly (RecordType | undefined)[] = [undefined, 'checkpoint', 'span'];

/** Where a journal has got to. */
export interface JournalPosition {
  /** Counts the records from 1, without a gap. */
  sequence: number;
  /** The last tick that the record covers. */
  tick: number;
}

export interface JournalRecord extends JournalPosition {
  type: RecordType;
  body: Buffer;
}

export interface RecordHead extends JournalPosition {
  version: number;
  /** Nothing for a type that a later format added. */
  type: RecordType | undefined;
  bodyBytes: number;
  bodyChecksum: number;
}

/** The head has a checksum of its own, so that a damaged length is not taken for a record that was cut short. */
export const HEAD_BYTES = 26;
const HEAD_CHECKSUM_AT = 22;

export function frameRecord({ type, sequence, tick, body }: JournalRecord): Buffer {
  const frame = Buffer.allocUnsafe(HEAD_BYTES + body.length);
  frame.writeUInt8(FORMAT_VERSION, 0);
  frame.writeUInt8(TYPES.indexOf(type), 1);
  frame.writeUIntLE(sequence, 2, 6);
  frame.writeUIntLE(tick, 8, 6);
  frame.writeUInt32LE(body.length, 14);
  frame.writeUInt32LE(crc32(body), 18);
  frame.writeUInt32LE(crc32(frame.subarray(0, HEAD_CHECKSUM_AT)), HEAD_CHECKSUM_AT);
  body.copy(frame, HEAD_BYTES);
  return frame;
}

/** The head at the start of `bytes`; nothing if it is short or fails its checksum. */
export function readHead(bytes: Buffer): RecordHead | undefined {
  if (bytes.length < HEAD_BYTES) return undefined;
  if (bytes.readUInt32LE(HEAD_CHECKSUM_AT) !== crc32(bytes.subarray(0, HEAD_CHECKSUM_AT))) return undefined;
  return {
    version: bytes.readUInt8(0),
    type: TYPES[bytes.readUInt8(1)],
    sequence: bytes.readUIntLE(2, 6),
    tick: bytes.readUIntLE(8, 6),
    bodyBytes: bytes.readUInt32LE(14),
    bodyChecksum: bytes.readUInt32LE(18),
  };
}

/** The record at the start of `bytes`, or why it cannot be read. */
export function readRecord(bytes: Buffer): JournalRecord | string {
  const head = readHead(bytes);
  if (!head) return "a record's head fails its checksum";
  const { version, type, sequence, tick, bodyBytes, bodyChecksum } = head;
  if (version !== FORMAT_VERSION || !type)
    return `record ${sequence} is in format ${version}, which needs a later release of Lineshaft`;
  const body = bytes.subarray(HEAD_BYTES, HEAD_BYTES + bodyBytes);
  if (body.length < bodyBytes || crc32(body) !== bodyChecksum) return `record ${sequence} fails its checksum`;
  return { type, sequence, tick, body };
}
