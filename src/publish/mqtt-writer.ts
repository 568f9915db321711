import { randomBytes } from 'node:crypto';
import { Backlog, type BacklogOptions } from './backlog.js';
import { MqttConnection, type MqttMessage, type MqttSettings } from './mqtt-connection.js';
import { type AccessOptions, badUrl, readServerAddress, type ServerKind } from './server-address.js';
import { Trouble } from './trouble.js';

export interface MqttWriterOptions extends AccessOptions, BacklogOptions {
  /** Published first on every connection: a broker that restarted may have forgotten them, or published the will. */
  greeting: MqttMessage[];
  will: MqttMessage;
}

interface Queued {
  message: MqttMessage;
  /** The ticks that this message completes. */
  count: number;
}

const MQTT: ServerKind = {
  name: 'MQTT',
  example: 'mqtt://localhost:1883',
  schemes: { mqtt: { port: 1883, secure: false }, mqtts: { port: 8883, secure: true } },
  variablePrefix: 'LINESHAFT_MQTT',
};

const HOLD_AT_TICKS = 2000;
/** How a broker without MQTT 5 turns it down: by a reason code, by an answer in the older form, or by hanging up. */
const OLDER_BROKER: unknown[] = [1, 129, 132, 'ECONNRESET'];

/** Publishes messages in order, and keeps each until it is confirmed, over as many connections as that takes. */
export class MqttWriter {
  private waiting: Queued[] = [];
  private readonly inFlight = new Set<Queued>();
  private connection: MqttConnection | undefined;
  private isOnline = false;
  private isEnding = false;
  private pumpIsDue = false;
  private sentAtMostOnce = false;
  /** Since when nothing has been confirmed, while there is trouble. */
  private troubleSince: number | undefined;

  private constructor(
    private readonly settings: MqttSettings,
    private readonly greeting: readonly MqttMessage[],
    private readonly backlog: Backlog,
  ) {
    backlog.onFailure = () => this.connection?.drop(new Trouble('given up', 'refused'));
  }

  /** Rejects with an `InputError` for a bad URL, and a `DeliveryError` if the broker does not take the greeting. */
  static async open(url: string, options: MqttWriterOptions): Promise<MqttWriter> {
    const address = readServerAddress(url, MQTT, options);
    if (address.path.length > 0) throw badUrl(MQTT, 'takes no path');
    const backlog = new Backlog(`MQTT broker at ${address.origin}`, HOLD_AT_TICKS, options);
    const settings: MqttSettings = {
      address,
      clientId: `lineshaft${randomBytes(7).toString('hex')}`,
      will: options.will,
      // Only MQTT 5 reports a forbidden message. In 3.1.1 it is acknowledged and thrown away.
      protocolVersion: 5,
      openingMilliseconds: backlog.openingMilliseconds,
      timeoutMilliseconds: backlog.timeoutMilliseconds,
    };
    const writer = new MqttWriter(settings, options.greeting, backlog);
    let trouble = await writer.connect();
    if (trouble && OLDER_BROKER.includes(trouble.code)) {
      settings.protocolVersion = 4;
      trouble = await writer.connect();
    }
    if (trouble) throw backlog.fail(trouble.message);
    void writer.stayConnected();
    return writer;
  }

  /** Queues a message that completes `count` ticks. Throws a `DeliveryError` after giving up. */
  write(message: MqttMessage, count: number): void {
    this.backlog.accept(count);
    this.waiting.push({ message, count });
    this.pumpSoon();
  }

  ready(): Promise<void> | undefined {
    return this.backlog.ready();
  }

  /** Delivers the queue and then the farewell, which is therefore never seen after a loss. */
  async close(farewell: MqttMessage): Promise<void> {
    const isEmpty = (): boolean => this.waiting.length === 0 && this.inFlight.size === 0;
    this.backlog.startClosing();
    await this.backlog.until(isEmpty);
    this.waiting.push({ message: farewell, count: 0 });
    this.pumpSoon();
    await this.backlog.until(isEmpty);
    this.isEnding = true;
    await this.connection?.end();
  }

  private async connect(): Promise<Trouble | undefined> {
    this.connection = new MqttConnection(this.settings);
    try {
      await this.connection.greet(this.greeting);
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
      if (this.sentAtMostOnce) {
        this.backlog.fail(`${trouble.message}, and at QoS 0 the last ticks counted here may not have arrived`);
      }
      this.waiting = [...this.inFlight, ...this.waiting];
      this.inFlight.clear();
      this.troubleSince ??= trouble.code === 'ETIMEDOUT' ? this.connection.heardAt : performance.now();
      const since = this.troubleSince;
      while (trouble) {
        if (!(await this.backlog.mayRetry(trouble, since))) return;
        trouble = await this.connect();
      }
      // With messages waiting, the trouble lasts until one is confirmed: a broker may hang up on each of them.
      if (this.waiting.length === 0 && this.inFlight.size === 0) this.troubleSince = undefined;
    }
  }

  /** Waiting for the end of this turn lets many messages share one system call. */
  private pumpSoon(): void {
    if (this.pumpIsDue) return;
    this.pumpIsDue = true;
    setImmediate(() => {
      this.pumpIsDue = false;
      this.pump();
    });
  }

  private pump(): void {
    const { connection } = this;
    if (!connection || !this.isOnline) return;
    for (const queued of this.waiting.splice(0, connection.window - this.inFlight.size)) {
      this.inFlight.add(queued);
      this.sentAtMostOnce ||= queued.message.qos === 0;
      connection.publish(queued.message, () => {
        this.inFlight.delete(queued);
        this.troubleSince = undefined;
        this.backlog.confirm(queued.count);
        if (this.waiting.length > 0) this.pumpSoon();
      });
    }
  }
}
