/** Where a journal's records are kept. A store knows their frames, and nothing of what is in them. */
import { InputError, type Notice } from '../text/input-error.js';
import type { JournalPosition, JournalRecord } from './record.js';

/** How much of the past to keep. The oldest part goes first, and what is left always begins with a checkpoint. */
export interface Retention {
  /** At least this many of the latest ticks stay, unless `bytes` forbids it. */
  ticks?: number;
  bytes?: number;
}

/** The one writer of a journal. Its failures, and losing its place to another writer, are `DeliveryError`s. */
export interface Appender {
  /** The last record that the store has taken, so that it outlives this process; sequence 0 with none. */
  readonly stored: JournalPosition;
  /** Takes the record that follows the last one. It never waits. */
  append(record: JournalRecord): void;
  /** Nothing while there is room for more; otherwise a promise of when there is. */
  ready(): Promise<void> | undefined;
  /** Resolves once every record is stored, and lets another writer in. */
  close(): Promise<void>;
}

export interface JournalStore {
  /** For messages. It holds no secret. */
  readonly label: string;
  /** What reading or opening found that the user should hear of, such as a torn last record. */
  readonly notices: Notice[];
  isEmpty(): Promise<boolean>;
  /**
   * The records in order, from the last checkpoint at or before `tick`, or from the first one if all are later.
   * It throws `JournalDamage` on reaching a record that cannot be read, and an `InputError` if there is no journal.
   */
  read(tick: number): AsyncIterable<JournalRecord>;
  /** Throws an `InputError` if another writer has it, or if its end is damaged. */
  openAppender(retention?: Retention): Promise<Appender>;
  close(): Promise<void>;
}

/** A part of a journal cannot be read. Everything before it can. */
export class JournalDamage extends InputError {}
