import { randomBytes } from 'node:crypto';
import { Backlog, type BacklogOptions } from '../backlog.js';
import { describeGap, type Gap, joinGaps } from '../gap.js';
import type { AccessOptions } from '../server-address.js';
import { Trouble } from '../trouble.js';
import { OLDER_BROKER, QOS_NOT_SUPPORTED, readMqttAddress } from './broker.js';
import { MqttConnection, type MqttMessage, type MqttSettings } from './connection.js';

export interface MqttWriterOptions extends AccessOptions, BacklogOptions {
  /** Published first on every connection: a broker that restarted may have forgotten them, or published the will. */
  greeting: MqttMessage[];
  will: MqttMessage;
  /** That of the ticks. At 0, the other messages go at 0 as well if the broker takes no more. */
  qos: 0 | 1;
  /** The message that stands in for what a paced run has dropped. */
  reportGap(gap: Gap): MqttMessage;
}

interface Queued {
  message: MqttMessage;
  /** The ticks that this message completes. */
  count: number;
  /** What is missed if it is dropped. A message without one is never dropped. */
  covers?: Gap;
  isReport?: true;
  queuedAt?: number;
  isConfirmed?: boolean;
}

const HOLD_AT_TICKS = 2000;
/** A paced run drops its queue once the first message in it has waited this long. */
const STALE_MILLISECONDS = 2000;

/**
 * Publishes messages in order. Unpaced, it keeps each until it is confirmed, over as many connections as that takes.
 * Paced, it drops those that cannot go promptly, and publishes a report in their place.
 */
export class MqttWriter {
  /** What has been dropped and is yet to be reported. It comes before all that is waiting. */
  private gap: Gap | undefined;
  private waiting: Queued[] = [];
  private inFlight: Queued[] = [];
  private connection: MqttConnection | undefined;
  private isOnline = false;
  private isEnding = false;
  private pumpIsDue = false;
  private sentAtMostOnce = false;
  /** Since when nothing has been confirmed, while there is trouble. */
  private troubleSince: number | undefined;

  private constructor(
    private readonly settings: MqttSettings,
    private readonly options: MqttWriterOptions,
    private readonly backlog: Backlog,
  ) {
    backlog.onFailure = () => this.connection?.drop(new Trouble('given up', 'refused'));
  }

  /** Rejects with an `InputError` for a bad URL, and a `DeliveryError` if the broker does not take the greeting. */
  static async open(url: string, options: MqttWriterOptions): Promise<MqttWriter> {
    const address = readMqttAddress(url, options);
    const backlog = new Backlog(`MQTT broker at ${address.origin}`, HOLD_AT_TICKS, options);
    const settings: MqttSettings = {
      address,
      clientId: `lineshaft${randomBytes(7).toString('hex')}`,
      will: options.will,
      // Only MQTT 5 reports a forbidden message. In 3.1.1 it is acknowledged and thrown away.
      protocolVersion: 5,
      qos: options.qos,
      highestQos: 1,
      openingMilliseconds: backlog.openingMilliseconds,
      timeoutMilliseconds: backlog.timeoutMilliseconds,
    };
    const writer = new MqttWriter(settings, options, backlog);
    let trouble = await writer.connect();
    if (trouble && OLDER_BROKER.includes(trouble.code)) {
      settings.protocolVersion = 4;
      trouble = await writer.connect();
    }
    if (trouble?.code === QOS_NOT_SUPPORTED && options.qos === 0) {
      settings.highestQos = 0;
      trouble = await writer.connect();
    }
    if (trouble) throw backlog.fail(trouble.message);
    void writer.stayConnected();
    return writer;
  }

  /** Ticks that were dropped. */
  get missedTicks(): number {
    return this.backlog.accepted - this.backlog.delivered - this.backlog.pending;
  }

  /** Queues the message of a tick or an event. Throws a `DeliveryError` after giving up. */
  write(message: MqttMessage, covers: Gap): void {
    const { backlog } = this;
    const { paced } = this.options;
    const queuedAt = paced ? performance.now() : 0;
    // A tick that finds the queue full is dropped with it, and so never counts against the bound.
    const isFull = paced && !backlog.failure && backlog.pending >= backlog.limit;
    if (isFull) backlog.discard(covers.ticks);
    backlog.accept(covers.ticks);
    this.waiting.push({ message, count: isFull ? 0 : covers.ticks, covers, queuedAt, isConfirmed: false });
    // Only after a tick's own message, so that a gap never ends among the events of a tick.
    if (paced && covers.ticks > 0 && (isFull || !this.isOnline || this.isStale(queuedAt))) this.dropWaiting();
    this.pumpSoon();
  }

  ready(): Promise<void> | undefined {
    return this.backlog.ready();
  }

  /** Delivers the queue and then the farewell, which is therefore never seen after a loss. */
  async close(farewell: (() => MqttMessage) | undefined): Promise<void> {
    const isEmpty = (): boolean => this.isEmpty;
    this.backlog.startClosing();
    await this.backlog.until(isEmpty);
    if (farewell) this.waiting.push({ message: farewell(), count: 0 });
    this.pumpSoon();
    await this.backlog.until(isEmpty);
    this.isEnding = true;
    await this.connection?.end();
  }

  private get isEmpty(): boolean {
    return !this.gap && this.waiting.length === 0 && this.inFlight.length === 0;
  }

  private isStale(now: number): boolean {
    return now - (this.waiting[0].queuedAt ?? now) > STALE_MILLISECONDS;
  }

  private dropWaiting(): void {
    for (const { covers, count } of this.waiting) {
      if (covers) this.gap = joinGaps(this.gap, covers);
      this.backlog.discard(count);
    }
    this.waiting = this.waiting.filter(({ covers }) => !covers);
  }

  private notify(message: string): void {
    this.options.onNotice?.(`${this.backlog.destination}: ${message}`);
  }

  private async connect(): Promise<Trouble | undefined> {
    this.connection = new MqttConnection(this.settings);
    try {
      await this.connection.greet(this.options.greeting);
    } catch (trouble) {
      return trouble as Trouble;
    }
    this.isOnline = true;
    this.pumpSoon();
    return undefined;
  }

  private async stayConnected(): Promise<void> {
    while (this.connection) {
      let trouble: Trouble | undefined = await this.connection.lost;
      this.isOnline = false;
      if (this.isEnding) return;
      const { paced } = this.options;
      if (this.sentAtMostOnce && !paced) {
        this.backlog.fail(`${trouble.message}, and at QoS 0 the last ticks counted here may not have arrived`);
      }
      this.queueGap();
      this.waiting = [...this.inFlight, ...this.waiting];
      this.inFlight = [];
      if (paced) this.dropWaiting();
      if (paced && this.troubleSince === undefined && trouble.kind !== 'refused') {
        const doubt = this.sentAtMostOnce ? ', and at QoS 0 the last ones sent may be lost too' : '';
        this.notify(`${trouble.message}; ticks are not published until it is back${doubt}`);
      }
      this.troubleSince ??= trouble.code === 'ETIMEDOUT' ? this.connection.heardAt : performance.now();
      const since = this.troubleSince;
      while (trouble) {
        if (!(await this.backlog.mayRetry(trouble, since))) return;
        trouble = await this.connect();
      }
      // With messages waiting, the trouble lasts until one is confirmed: a broker may hang up on each of them.
      if (this.isEmpty) this.troubleSince = undefined;
    }
  }

  /**
   * Waiting for the end of this turn lets many messages share one system call. Waiting longer, for more of the window,
   * is slower: a broker's socket can hold its last acknowledgements back until it is sent something.
   */
  private pumpSoon(): void {
    if (this.pumpIsDue) return;
    this.pumpIsDue = true;
    setImmediate(() => {
      this.pumpIsDue = false;
      this.pump();
    });
  }

  private queueGap(): void {
    if (!this.gap) return;
    this.waiting.unshift({ message: this.options.reportGap(this.gap), count: 0, covers: this.gap, isReport: true });
    this.gap = undefined;
  }

  private pump(): void {
    const { connection } = this;
    if (!connection || !this.isOnline || this.inFlight.length >= connection.window) return;
    this.queueGap();
    for (const queued of this.waiting.splice(0, connection.window - this.inFlight.length)) {
      this.inFlight.push(queued);
      this.sentAtMostOnce ||= queued.message.qos === 0;
      queued.isConfirmed = false;
      connection.publish(queued.message, () => this.confirm(queued));
    }
  }

  /** Counts in the order of sending, so that a tick is not delivered while one of its events may yet be refused. */
  private confirm(queued: Queued): void {
    queued.isConfirmed = true;
    while (this.inFlight[0]?.isConfirmed) {
      const { count, isReport, covers } = this.inFlight.shift() as Queued;
      this.troubleSince = undefined;
      this.backlog.confirm(count);
      if (isReport && covers) this.notify(`${describeGap(covers)}; going on with current ticks`);
    }
    if (this.gap || this.waiting.length > 0) this.pumpSoon();
  }
}
