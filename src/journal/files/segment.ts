/** A journal's folder holds segments. Each is records end to end, begins with a checkpoint, and is named after its tick. */
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../text/input-error.js';
import { HEAD_BYTES, type JournalRecord, type RecordHead, readHead, readRecord } from '../record.js';
import { JournalDamage } from '../store.js';

export interface Segment {
  path: string;
  firstTick: number;
}

/** A segment is read whole. Those that are written are a small part of this. */
export const MOST_SEGMENT_BYTES = 64 << 20;
const NAME = /^(\d{14})\.journal$/;

export function segmentFor(folder: string, firstTick: number): Segment {
  return { path: join(folder, `${String(firstTick).padStart(14, '0')}.journal`), firstTick };
}

/** The oldest first. */
export function listSegments(folder: string): Segment[] {
  try {
    const ticks = readdirSync(folder).flatMap((name) => NAME.exec(name)?.[1] ?? []);
    return ticks.sort().map((tick) => segmentFor(folder, Number(tick)));
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT') return [];
    const reason = code === 'ENOTDIR' ? 'a journal is a folder, and this is a file' : `it cannot be read: ${message}`;
    throw new InputError(reason, { file: folder });
  }
}

function readSegment(path: string): Buffer {
  const status = statSync(path);
  if (!status.isFile()) throw new Error('it is a folder, a pipe or a device');
  if (status.size > MOST_SEGMENT_BYTES)
    throw new Error(`it is larger than the limit of ${MOST_SEGMENT_BYTES >> 20} MiB for a segment`);
  return readFileSync(path);
}

/** A segment's bytes, and the frames that can be told apart in them. Bodies are checked only as they are asked for. */
export class SegmentContent {
  readonly frames: (RecordHead & { at: number })[] = [];
  /** Where the last whole frame ends. */
  end = 0;
  /** Whether the bytes after `end` are what an interrupted write leaves. If not, and there are any, they are damaged. */
  isTorn = false;
  private readonly bytes: Buffer;

  constructor(
    readonly path: string,
    isLast: boolean,
  ) {
    try {
      this.bytes = readSegment(path);
    } catch (error) {
      throw new JournalDamage(`it cannot be read: ${(error as Error).message}`, { file: path });
    }
    let head = readHead(this.bytes);
    while (head && this.end + HEAD_BYTES + head.bodyBytes <= this.size) {
      this.frames.push({ ...head, at: this.end });
      this.end += HEAD_BYTES + head.bodyBytes;
      head = readHead(this.bytes.subarray(this.end));
    }
    // After a power cut a file can have its new length, with zeros where the data should be.
    const isBlankFrom = (at: number): boolean => this.bytes.subarray(at).every((byte) => byte === 0);
    if (!isLast) return;
    const last = this.frames.at(-1);
    if (last && isBlankFrom(this.end - 4) && typeof readRecord(this.bytes.subarray(last.at)) === 'string') {
      this.frames.pop();
      this.end = last.at;
      this.isTorn = true;
    } else this.isTorn = this.end < this.size && (head !== undefined || isBlankFrom(this.end + HEAD_BYTES - 1));
  }

  get size(): number {
    return this.bytes.length;
  }

  /** From the given frame on. Throws `JournalDamage` at the first that is not sound. */
  *records(from = 0): Generator<JournalRecord> {
    for (const { at } of this.frames.slice(from)) yield this.recordAt(at);
    if (this.end < this.size && !this.isTorn) this.recordAt(this.end);
  }

  private recordAt(at: number): JournalRecord {
    const record = readRecord(this.bytes.subarray(at));
    if (typeof record === 'string') throw new JournalDamage(`at byte ${at}, ${record}`, { file: this.path });
    return record;
  }
}
