import type { Socket } from 'node:net';
import mqtt, { type MqttClient } from 'mqtt';
import type { ServerAddress } from '../server-address.js';
import { silence, Trouble } from '../trouble.js';
import { explainDisconnect, explainMqttError, explainRefusal, reaching } from './broker.js';

export interface MqttMessage {
  topic: string;
  payload: string | Buffer;
  qos: 0 | 1;
  retain: boolean;
}

export interface MqttSettings {
  address: ServerAddress;
  clientId: string;
  will: MqttMessage;
  /** 4 is MQTT 3.1.1. */
  protocolVersion: 4 | 5;
  /** That of the ticks. */
  qos: 0 | 1;
  /** The most that the broker takes. */
  highestQos: 0 | 1;
  openingMilliseconds: number;
  timeoutMilliseconds: number;
}

const LARGEST_WINDOW = 500;
const KEEPALIVE_SECONDS = 15;
const WATCHDOG_STEPS = 10;

/** The library keeps each unconfirmed message to send it again. Here that is the writer's job. */
class NoStore extends mqtt.Store {
  override put(_: unknown, done?: () => void): this {
    done?.();
    return this;
  }

  override del(_: unknown, done: () => void): this {
    done();
    return this;
  }
}

/**
 * One connection to a broker, from its start to its loss. It never reconnects or queues,
 * because the library's own offline queue has no bound.
 */
export class MqttConnection {
  /** Resolves with the cause when the connection has gone, whoever ended it. */
  readonly lost: Promise<Trouble>;
  /** How many messages the broker allows to be unconfirmed. */
  window = LARGEST_WINDOW;
  /** When the broker last confirmed anything. */
  heardAt = performance.now();
  private readonly client: MqttClient;
  private readonly accepted: Promise<void>;
  private readonly watchdog: NodeJS.Timeout;
  private announceLoss: (trouble: Trouble) => void = () => {};
  private isLost = false;
  private unconfirmed = 0;
  private silentSteps = 0;

  constructor(private readonly settings: MqttSettings) {
    const { address, clientId, will, protocolVersion, openingMilliseconds, timeoutMilliseconds } = settings;
    this.lost = new Promise((resolve) => {
      this.announceLoss = resolve;
    });
    this.client = mqtt.connect({
      ...reaching(address),
      clientId,
      protocolVersion,
      will: { ...will, qos: Math.min(will.qos, settings.highestQos) as 0 | 1, payload: Buffer.from(will.payload) },
      keepalive: KEEPALIVE_SECONDS,
      // By default the library restarts a timer at each acknowledgement, and calls its debug log several times a message.
      reschedulePings: false,
      log: () => {},
      reconnectPeriod: 0,
      outgoingStore: new NoStore(),
      connectTimeout: openingMilliseconds,
    });
    (this.client.stream as Socket).setNoDelay(true);
    this.client.on('error', (error) => this.drop(this.explain(error)));
    this.client.on('close', () => this.drop(new Trouble('it closed the connection', 'away', 'ECONNRESET')));
    this.client.on('disconnect', ({ reasonCode }) => this.drop(explainDisconnect(reasonCode)));
    this.accepted = new Promise((resolve) => {
      this.client.once('connect', ({ properties }) => {
        // The broker's limit counts only messages that it has to acknowledge.
        if (settings.qos > 0) this.window = Math.min(LARGEST_WINDOW, properties?.receiveMaximum || LARGEST_WINDOW);
        resolve();
      });
    });
    // Counting steps, not time, so that a stall of this process is not blamed on the broker.
    this.watchdog = setInterval(() => {
      this.silentSteps = this.unconfirmed === 0 ? 0 : this.silentSteps + 1;
      if (this.silentSteps > WATCHDOG_STEPS) this.drop(silence(timeoutMilliseconds));
    }, timeoutMilliseconds / WATCHDOG_STEPS);
  }

  /** Waits to be let in, then has each message confirmed in turn. Rejects with a `Trouble`. */
  async greet(messages: readonly MqttMessage[]): Promise<void> {
    const failed = this.lost.then((trouble) => Promise.reject(trouble));
    await Promise.race([failed, this.accepted]);
    for (const message of messages) {
      await Promise.race([failed, new Promise<void>((resolve) => this.publish(message, resolve))]);
    }
  }

  /** Calls back once the broker has the message; at QoS 0, once the socket has. A refusal ends the connection. */
  publish({ topic, payload, qos, retain }: MqttMessage, confirmed: () => void): void {
    if (this.isLost) return;
    this.unconfirmed++;
    this.client.publish(topic, payload, { qos: qos && this.settings.highestQos, retain }, (error) => {
      if (this.isLost) return;
      if (error) {
        this.drop(explainRefusal(error, topic) ?? this.explain(error));
        return;
      }
      this.unconfirmed--;
      this.silentSteps = 0;
      this.heardAt = performance.now();
      confirmed();
    });
  }

  /** Takes leave properly, so that the broker discards the will. */
  async end(): Promise<void> {
    if (this.isLost) return;
    // The watchdog then covers a broker that never closes its side.
    this.unconfirmed++;
    this.client.end();
    await this.lost;
  }

  /** Cuts the connection, so that the broker publishes the will. */
  drop(trouble: Trouble): void {
    if (this.isLost) return;
    this.isLost = true;
    clearInterval(this.watchdog);
    this.client.end(true);
    this.client.stream.destroy();
    this.announceLoss(trouble);
  }

  private explain(error: Error): Trouble {
    return explainMqttError(error, this.settings.address, this.settings.openingMilliseconds);
  }
}
