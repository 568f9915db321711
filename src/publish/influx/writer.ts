import { Backlog, type BacklogOptions } from '../backlog.js';
import type { Trouble } from '../trouble.js';
import { type InfluxAccessOptions, InfluxConnection, type InfluxSeries } from './connection.js';
import { LineBuffer } from './line-buffer.js';
import { lastingLines } from './points.js';

export interface InfluxWriterOptions extends InfluxAccessOptions, BacklogOptions {
  /** The backlog at which `ready` holds the caller. */
  holdTicks?: number;
}

interface Batch {
  lines: LineBuffer;
  /** The ticks that these lines stand for. */
  count: number;
  isStored?: true;
}

const BATCH_LINES = 5000;
/** InfluxDB 3 acknowledges once a second, so one batch at a time would crawl. */
const BATCHES_IN_FLIGHT = 4;
const FLUSH_MILLISECONDS = 200;
const HOLD_AT_TICKS = 15_000;

/** Batches ready-made lines into one database. Sending a line twice is harmless, so a batch in doubt is sent again. */
export class InfluxWriter {
  private readonly full: Batch[] = [];
  private filling: Batch = { lines: new LineBuffer(), count: 0 };
  /** The buffers of stored batches, to be filled again. */
  private readonly spare: LineBuffer[] = [];
  private fillingIsDue = false;
  private timer: NodeJS.Timeout | undefined;
  private inFlight = 0;
  /** Batches that wait as long as the server asked. No new one goes meanwhile. */
  private heldOff = 0;
  /** Batches overtake one another, and are confirmed in the order of sending so that the count has no holes. */
  private readonly unconfirmed: Batch[] = [];

  private constructor(
    private readonly connection: InfluxConnection,
    readonly backlog: Backlog,
  ) {
    backlog.onFailure = () => this.release();
  }

  /** Rejects with an `InputError` for a bad URL, and a `DeliveryError` if the database does not take writes. */
  static async open(url: string, options: InfluxWriterOptions): Promise<InfluxWriter> {
    const connection = new InfluxConnection(url, options);
    const backlog = new Backlog(connection.label, options.holdTicks ?? HOLD_AT_TICKS, options);
    const writer = new InfluxWriter(connection, backlog);
    const since = performance.now();
    for (;;) {
      try {
        await connection.prepare(backlog.openingMilliseconds);
        return writer;
      } catch (error) {
        const trouble = error as Trouble;
        const waited = performance.now() + trouble.retryMilliseconds - since;
        const waits = trouble.kind === 'busy' && waited < backlog.openingMilliseconds;
        if (!waits || !(await backlog.mayRetry(trouble, since))) throw backlog.fail(trouble.message);
      }
    }
  }

  /** Queues the lines of `count` ticks, or of whatever `unit` names. Throws a `DeliveryError` after giving up. */
  write(lines: readonly string[], count = 1): void {
    this.fill(count, () => {
      for (const line of lines) this.room().add(line);
    });
  }

  /** The same for a caller that adds a few lines to the batch itself. */
  fill(count: number, add: (lines: LineBuffer) => void): void {
    this.backlog.accept(count);
    add(this.room());
    this.filling.count += count;
    this.timer ??= setTimeout(() => this.flush(), FLUSH_MILLISECONDS);
    if (this.full.length > 0) this.pump();
  }

  /** Nothing while the queue has room; otherwise a promise of when it has. */
  ready(): Promise<void> | undefined {
    return this.backlog.ready();
  }

  /** Resolves once the server has confirmed all that was written. */
  async drain(): Promise<void> {
    this.flush();
    await this.backlog.until(() => this.inFlight === 0 && this.full.length === 0 && !this.fillingIsDue);
  }

  /** For the end of a run: asks once all that was written is stored. Gives nothing if it may not read. */
  async query(statement: string): Promise<InfluxSeries[] | undefined> {
    this.backlog.limitPatience();
    await this.drain();
    const since = performance.now();
    while (!this.backlog.failure) {
      try {
        return await this.connection.query(statement, this.backlog.timeoutMilliseconds);
      } catch (error) {
        if ((error as Trouble).kind === 'refused') return undefined;
        await this.backlog.mayRetry(error as Trouble, since);
      }
    }
    throw this.backlog.failure;
  }

  lasting(measurement: string): string {
    return this.connection.lasting(measurement);
  }

  async close(): Promise<void> {
    this.backlog.startClosing();
    await this.drain();
    this.release();
  }

  /** Sends a part-filled batch without waiting for more. */
  flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.fillingIsDue = this.filling.lines.length > 0 || this.filling.count > 0;
    this.pump();
  }

  private room(): LineBuffer {
    if (this.filling.lines.length >= BATCH_LINES) this.full.push(this.takeFilling());
    return this.filling.lines;
  }

  private takeFilling(): Batch {
    const batch = this.filling;
    this.filling = { lines: this.spare.pop() ?? new LineBuffer(), count: 0 };
    this.fillingIsDue = false;
    return batch;
  }

  private pump(): void {
    while (!this.backlog.failure && this.heldOff === 0 && this.inFlight < BATCHES_IN_FLIGHT) {
      const batch = this.full.shift() ?? (this.fillingIsDue ? this.takeFilling() : undefined);
      if (batch === undefined) return;
      this.inFlight++;
      this.unconfirmed.push(batch);
      void this.send(batch.lines, 0, batch.lines.length).then(() => {
        batch.lines.clear();
        if (this.spare.length < BATCHES_IN_FLIGHT) this.spare.push(batch.lines);
        this.inFlight--;
        this.pump();
        batch.isStored = true;
        let count = 0;
        while (this.unconfirmed[0]?.isStored) count += this.unconfirmed.shift()?.count ?? 0;
        this.backlog.confirm(count);
      });
    }
  }

  /** Returns when the lines are stored, or when the backlog has given up. */
  private async send(lines: LineBuffer, first: number, end: number): Promise<void> {
    const since = performance.now();
    const lasting = (): string => lastingLines(lines, first, end);
    while (first < end && !this.backlog.failure) {
      try {
        return await this.connection.write(lines.bytes(first, end), this.backlog.timeoutMilliseconds, lasting);
      } catch (error) {
        const trouble = error as Trouble;
        if (trouble.code === 413 && end - first > 1) {
          const middle = (first + end) >> 1;
          await this.send(lines, first, middle);
          return this.send(lines, middle, end);
        }
        const holds = trouble.retryMilliseconds > 0 ? 1 : 0;
        this.heldOff += holds;
        await this.backlog.mayRetry(trouble, since);
        this.heldOff -= holds;
      }
    }
  }

  private release(): void {
    clearTimeout(this.timer);
    this.full.length = 0;
    this.connection.close();
  }
}
