/** Queues records for a stream's writer, and holds an unpaced clock while the queue is long. */
import { secondsAt } from '../../motion/time.js';
import { DeliveryError } from '../../twin/sink.js';
import { HEAD_BYTES, type JournalPosition, type JournalRecord } from '../record.js';
import type { Appender } from '../store.js';
import type { StreamWriter } from './stream-writer.js';

const HOLD_AT_BYTES = 1 << 20;

export class JetStreamAppender implements Appender {
  private readonly queue: JournalRecord[] = [];
  private queuedBytes = 0;
  private sequence: number;
  private sending: Promise<void> | undefined;
  private failure: Error | undefined;

  constructor(private readonly writer: StreamWriter) {
    this.sequence = writer.stored.sequence;
  }

  get stored(): JournalPosition {
    const { sequence, tick } = this.writer.stored;
    return { sequence, tick };
  }

  append(record: JournalRecord): void {
    if (this.failure) throw this.failure;
    if (this.sequence > 0 && record.sequence !== this.sequence + 1)
      throw new RangeError(`record ${record.sequence} cannot follow record ${this.sequence}`);
    this.sequence = record.sequence;
    this.queue.push(record);
    this.queuedBytes += HEAD_BYTES + record.body.length;
    this.sending ??= this.send();
  }

  ready(): Promise<void> | undefined {
    return this.failure || this.queuedBytes >= HOLD_AT_BYTES ? this.close() : undefined;
  }

  /** There is no lock to give back: the next writer takes the journal over. */
  async close(): Promise<void> {
    await this.sending;
    if (this.failure) throw this.failure;
  }

  private async send(): Promise<void> {
    try {
      while (this.queue.length > 0) {
        this.queuedBytes = 0;
        await this.writer.write(this.queue.splice(0));
      }
    } catch (error) {
      const kept = ` It confirmed this run up to ${secondsAt(this.stored.tick)} s.`;
      this.failure = error instanceof DeliveryError ? new DeliveryError(error.message + kept) : (error as Error);
    }
    this.sending = undefined;
  }
}
