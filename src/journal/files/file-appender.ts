/** Appends to the last segment, starts new ones, and removes the oldest. */
import { closeSync, fdatasync, fdatasyncSync, ftruncateSync, openSync, rmSync, statSync, writeSync } from 'node:fs';
import { secondsAt } from '../../motion/time.js';
import { describeFileFault } from '../../text/file-fault.js';
import { DeliveryError } from '../../twin/sink.js';
import { frameRecord, type JournalPosition, type JournalRecord } from '../record.js';
import type { Appender, Retention } from '../store.js';
import type { FolderLock } from './lock.js';
import { listSegments, type Segment, segmentFor } from './segment.js';

/** A segment is read whole, so this bounds the memory and the time that a look into a journal takes. */
const SEGMENT_BYTES = 2 << 20;
/** Retention removes whole segments, so each is kept to a small part of the allowance. */
const SEGMENTS_KEPT = 8;
const SYNC_MILLISECONDS = 400;

export class FileAppender implements Appender {
  private readonly segments: (Segment & { bytes: number })[];
  private totalBytes: number;
  private descriptor: number | undefined;
  private syncing: Promise<void> | undefined;
  private syncedAt = 0;
  private failure: DeliveryError | undefined;

  constructor(
    private readonly folder: string,
    private readonly lock: FolderLock,
    public stored: JournalPosition,
    private readonly retention: Retention,
  ) {
    this.segments = listSegments(folder).map((segment) => ({ ...segment, bytes: statSync(segment.path).size }));
    this.totalBytes = this.segments.reduce((sum, { bytes }) => sum + bytes, 0);
  }

  append(record: JournalRecord): void {
    if (this.failure) throw this.failure;
    if (!this.lock.isHeld()) throw this.fail('another process has taken it over, or it was removed');
    if (this.stored.sequence > 0 && record.sequence !== this.stored.sequence + 1)
      throw new RangeError(`record ${record.sequence} cannot follow record ${this.stored.sequence}`);
    const frame = frameRecord(record);
    try {
      if (this.startsSegment(record)) this.startSegment(record.tick);
      this.prune(record.tick, frame.length);
      this.write(frame);
    } catch (error) {
      throw this.fail(describeFileFault(error));
    }
    this.stored = { sequence: record.sequence, tick: record.tick };
  }

  ready(): undefined {
    return undefined;
  }

  async close(): Promise<void> {
    await this.syncing;
    try {
      if (this.descriptor !== undefined && !this.failure) fdatasyncSync(this.descriptor);
    } catch (error) {
      this.fail(describeFileFault(error));
    }
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
    this.lock.release();
    if (this.failure) throw this.failure;
  }

  private fail(reason: string): DeliveryError {
    const { sequence, tick } = this.stored;
    const kept = sequence > 0 ? ` It holds the run up to ${secondsAt(tick)} s.` : '';
    this.failure ??= new DeliveryError(`the journal in ${this.folder} cannot be written: ${reason}.${kept}`);
    return this.failure;
  }

  private startsSegment({ type, tick }: JournalRecord): boolean {
    const last = this.segments.at(-1);
    if (!last) return true;
    if (type !== 'checkpoint' || tick === last.firstTick) return false;
    const { bytes = Number.POSITIVE_INFINITY, ticks = Number.POSITIVE_INFINITY } = this.retention;
    return (
      last.bytes >= Math.min(SEGMENT_BYTES, bytes / SEGMENTS_KEPT) || tick - last.firstTick >= ticks / SEGMENTS_KEPT
    );
  }

  private startSegment(tick: number): void {
    const { descriptor } = this;
    if (descriptor !== undefined) this.sync(descriptor, () => closeSync(descriptor));
    this.descriptor = undefined;
    this.segments.push({ ...segmentFor(this.folder, tick), bytes: 0 });
  }

  /** Before the write, so that the allowance is never passed. The last segment that holds anything always stays. */
  private prune(tick: number, comingBytes: number): void {
    const { bytes = Number.POSITIVE_INFINITY, ticks = Number.POSITIVE_INFINITY } = this.retention;
    const { segments } = this;
    while (segments[1]?.bytes > 0 && (this.totalBytes + comingBytes > bytes || segments[1].firstTick <= tick - ticks)) {
      rmSync(segments[0].path, { force: true });
      this.totalBytes -= segments.splice(0, 1)[0].bytes;
    }
  }

  private write(frame: Buffer): void {
    const segment = this.segments[this.segments.length - 1];
    this.descriptor ??= openSync(segment.path, 'a');
    try {
      for (let done = 0; done < frame.length; ) done += writeSync(this.descriptor, frame, done);
    } catch (error) {
      if (segment.bytes === 0) rmSync(segment.path);
      else ftruncateSync(this.descriptor, segment.bytes);
      throw error;
    }
    segment.bytes += frame.length;
    this.totalBytes += frame.length;
    if (!this.syncing && performance.now() - this.syncedAt >= SYNC_MILLISECONDS) this.sync(this.descriptor);
  }

  /** Against a power cut. It runs beside the clock, which a slow disk would otherwise hold up. */
  private sync(descriptor: number, afterwards?: () => void): void {
    this.syncedAt = performance.now();
    const start = (): Promise<Error | null> => new Promise((resolve) => fdatasync(descriptor, resolve));
    const syncing = (this.syncing?.then(start) ?? start()).then((error) => {
      if (error) this.fail(describeFileFault(error));
      afterwards?.();
      if (this.syncing === syncing) this.syncing = undefined;
    });
    this.syncing = syncing;
  }
}
