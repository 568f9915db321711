/** Publishes in batches, each confirmed by a round trip. An unpaced run waits for the server, and a paced one skips. */
import { setTimeout as sleep, setImmediate as turn } from 'node:timers/promises';
import type { NatsConnection } from '@nats-io/transport-node';
import { Backlog, type BacklogOptions } from '../backlog.js';
import { describeGap, type Gap, joinGaps } from '../gap.js';
import type { AccessOptions } from '../server-address.js';
import { silence, Trouble } from '../trouble.js';
import { connectNats, natsTrouble, onForbidden, publishText, readNatsAddress } from './connection.js';

export interface NatsMessage {
  subject: string;
  payload: string;
}

export interface NatsWriterOptions extends AccessOptions, BacklogOptions {
  /** Published on every connection, and now and then in a paced run, since NATS retains nothing for latecomers. */
  greeting(missedTicks: number): NatsMessage[];
  reportGap(gap: Gap): NatsMessage;
}

interface QueuedTick {
  messages: NatsMessage[];
  covers: Gap;
}

const BATCH_TICKS = 1000;
const GREETING_MILLISECONDS = 5000;
const PACED_TIMEOUT_MILLISECONDS = 2500;
const PAUSE_MILLISECONDS = 100;

export class NatsWriter {
  missedTicks = 0;
  private readonly queue: QueuedTick[] = [];
  private gap: Gap | undefined;
  private sending: Promise<void> | undefined;
  private greetedAt: number | undefined;
  private refusal: Trouble | undefined;
  private isAway = false;
  private isClosing = false;

  private constructor(
    private readonly connection: NatsConnection,
    private readonly destination: string,
    private readonly backlog: Backlog,
    private readonly options: NatsWriterOptions,
  ) {}

  static async open(url: string, options: NatsWriterOptions): Promise<NatsWriter> {
    const destination = `NATS server at ${readNatsAddress(url, options).origin}`;
    const backlog = new Backlog(destination, 2 * BATCH_TICKS, { ...options, onNotice: undefined });
    const writer = new NatsWriter(await connectNats(url, options), destination, backlog, options);
    backlog.onFailure = () => void writer.connection.close();
    void writer.watch();
    const trouble = await writer.deliver([]);
    if (trouble) throw backlog.fail(trouble.message);
    return writer;
  }

  /** Takes one tick's messages. Throws a `DeliveryError` after giving up. */
  write(messages: NatsMessage[], covers: Gap): void {
    if (this.backlog.failure) throw this.backlog.failure;
    this.queue.push({ messages, covers });
    if (!this.options.paced) this.backlog.accept(1);
    this.sending ??= this.send();
  }

  ready(): Promise<void> | undefined {
    return this.backlog.ready();
  }

  /** The farewell follows all else, and so is never seen after a loss that was not reported. */
  async close(farewell: (() => NatsMessage) | undefined): Promise<void> {
    this.isClosing = true;
    await this.sending;
    const trouble = this.backlog.failure || !farewell ? undefined : await this.deliver([farewell()]);
    await this.connection.close();
    if (this.backlog.failure) throw this.backlog.failure;
    if (trouble && !this.options.paced) throw this.backlog.fail(trouble.message);
    if (this.gap) this.notify(describeGap(this.gap));
  }

  private notify(message: string): void {
    this.options.onNotice?.(`${this.destination}: ${message}`);
  }

  private async watch(): Promise<void> {
    void onForbidden(this.connection, (trouble) => {
      this.refusal = trouble;
    });
    for await (const { type } of this.connection.status()) if (type === 'disconnect') this.greetedAt = undefined;
  }

  private skip(ticks: readonly QueuedTick[]): void {
    for (const { covers } of ticks) this.gap = joinGaps(this.gap, covers);
    this.missedTicks += ticks.length;
  }

  private async send(): Promise<void> {
    // Waiting for the end of this turn lets many ticks share one round trip.
    await turn();
    await (this.options.paced ? this.sendOrSkip() : this.sendAll());
  }

  private async sendAll(): Promise<void> {
    for (let since = performance.now(); this.queue.length > 0; ) {
      const batch = this.queue.slice(0, BATCH_TICKS);
      const trouble = await this.deliver(batch.flatMap(({ messages }) => messages));
      if (trouble) {
        if (await this.backlog.mayRetry(trouble, since)) continue;
        break;
      }
      this.queue.splice(0, batch.length);
      this.backlog.confirm(batch.length);
      since = performance.now();
    }
    this.sending = undefined;
  }

  /** The queue holds no more than the ticks of one timeout, since each attempt takes all of it. */
  private async sendOrSkip(): Promise<void> {
    while (this.queue.length > 0 && !this.backlog.failure) {
      const batch = this.queue.splice(0);
      // While it is away, nothing is piled onto a connection that may only be hanging.
      const trouble =
        (this.isAway && (await this.confirm())) || (await this.deliver(batch.flatMap(({ messages }) => messages)));
      if (trouble?.kind === 'refused') this.backlog.fail(trouble.message);
      else if (trouble) {
        if (!this.isAway) this.notify(`${trouble.message}; ticks are not published until it is back`);
        this.skip([...batch, ...this.queue.splice(0)]);
        if (!this.isClosing) await sleep(PAUSE_MILLISECONDS);
      }
      this.isAway = trouble !== undefined;
    }
    this.sending = undefined;
  }

  private async deliver(messages: readonly NatsMessage[]): Promise<Trouble | undefined> {
    const { gap, greetedAt, options } = this;
    const now = performance.now();
    const greets = greetedAt === undefined || (options.paced && now - greetedAt > GREETING_MILLISECONDS);
    const first = [...(greets ? options.greeting(this.missedTicks) : []), ...(gap ? [options.reportGap(gap)] : [])];
    try {
      for (const { subject, payload } of [...first, ...messages]) publishText(this.connection, subject, payload);
    } catch (error) {
      return natsTrouble(error);
    }
    const trouble = await this.confirm();
    if (trouble) return trouble;
    if (greets) this.greetedAt = now;
    if (gap) this.notify(`${describeGap(gap)}; going on with current ticks`);
    this.gap = undefined;
    return undefined;
  }

  /** The server answers a ping only after it has dealt with all before it. */
  private async confirm(): Promise<Trouble | undefined> {
    const { paced, timeoutMilliseconds } = this.options;
    const limit = timeoutMilliseconds ?? (paced ? PACED_TIMEOUT_MILLISECONDS : this.backlog.timeoutMilliseconds);
    let timer: NodeJS.Timeout | undefined;
    const trouble = await new Promise<Trouble | undefined>((resolve) => {
      timer = setTimeout(() => resolve(silence(limit)), limit);
      this.connection.flush().then(
        () => resolve(undefined),
        () => resolve(new Trouble('the connection was lost', 'away')),
      );
    });
    clearTimeout(timer);
    // A refusal comes by another way, which takes a little longer.
    await turn();
    return this.refusal ?? trouble;
  }
}
