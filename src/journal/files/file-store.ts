/** A journal in a folder of its own. */
import { mkdirSync, rmSync, truncateSync } from 'node:fs';
import { describeFileFault } from '../../text/file-fault.js';
import { InputError, type Notice } from '../../text/input-error.js';
import type { JournalPosition, JournalRecord } from '../record.js';
import type { Appender, JournalStore, Retention } from '../store.js';
import { FileAppender } from './file-appender.js';
import { FolderLock } from './lock.js';
import { listSegments, type Segment, SegmentContent } from './segment.js';

export class FileStore implements JournalStore {
  readonly notices: Notice[] = [];

  /** `label` is the folder. It need not exist yet. */
  constructor(readonly label: string) {}

  async isEmpty(): Promise<boolean> {
    const segments = listSegments(this.label);
    if (segments.length !== 1) return segments.length === 0;
    const { frames, size, isTorn } = new SegmentContent(segments[0].path, true);
    return frames.length === 0 && (isTorn || size === 0);
  }

  async *read(tick: number): AsyncGenerator<JournalRecord> {
    const segments = listSegments(this.label);
    if (segments.length === 0) throw new InputError('there is no journal here', { file: this.label });
    const checkpointIn = ({ frames }: SegmentContent): number =>
      frames.findLastIndex((frame) => frame.type === 'checkpoint' && frame.tick <= tick);
    let index = Math.max(
      0,
      segments.findLastIndex(({ firstTick }) => firstTick <= tick),
    );
    let content = this.load(segments, index);
    while (index > 0 && checkpointIn(content) < 0) content = this.load(segments, --index);
    yield* content.records(Math.max(0, checkpointIn(content)));
    while (++index < segments.length) yield* this.load(segments, index).records();
  }

  async openAppender(retention: Retention = {}): Promise<Appender> {
    let lock: FolderLock | undefined;
    try {
      listSegments(this.label);
      mkdirSync(this.label, { recursive: true });
      lock = new FolderLock(this.label);
      return new FileAppender(this.label, lock, this.mendEnd(), retention);
    } catch (error) {
      lock?.release();
      if (error instanceof InputError) throw error;
      throw new InputError(`a journal cannot be written here: ${describeFileFault(error)}`, { file: this.label });
    }
  }

  async close(): Promise<void> {}

  private load(segments: readonly Segment[], index: number): SegmentContent {
    const content = new SegmentContent(segments[index].path, index === segments.length - 1);
    const { isTorn, path, size, end } = content;
    const message = `the last record is torn, as by a crash, and its ${size - end} bytes are dropped`;
    if (isTorn && !this.notices.some(({ file }) => file === path)) this.notices.push({ file: path, message });
    return content;
  }

  /** Cuts a torn record off, and finds the last whole one. Damage is left as it is, and thrown. */
  private mendEnd(): JournalPosition {
    for (const segments = listSegments(this.label); segments.length > 0; segments.pop()) {
      const content = this.load(segments, segments.length - 1);
      const last = [...content.records()].at(-1);
      if (!last) rmSync(content.path);
      else if (content.isTorn) truncateSync(content.path, content.end);
      if (last) return { sequence: last.sequence, tick: last.tick };
    }
    return { sequence: 0, tick: 0 };
  }
}
