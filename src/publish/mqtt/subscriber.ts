/** Listens to topics of a broker, over as many connections as that takes, and can publish replies. */
import { randomBytes } from 'node:crypto';
import type { Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import mqtt, { type IPublishPacket, type MqttClient } from 'mqtt';
import { DeliveryError } from '../../twin/sink.js';
import type { AccessOptions, ServerAddress } from '../server-address.js';
import { Trouble } from '../trouble.js';
import { explainDisconnect, explainMqttError, OLDER_BROKER, reaching, readMqttAddress } from './broker.js';
import { MqttWindow } from './window.js';

export interface ReceivedMessage {
  topic: string;
  payload: Buffer;
  /** The broker had stored it. MQTT 5 also marks a message that is published to be stored. */
  retained: boolean;
  responseTopic?: string;
  correlationData?: Buffer;
}

export interface MqttSubscriberOptions extends AccessOptions {
  /** With none, it only publishes. */
  topics: readonly string[];
  /** The default is 1. */
  qos?: 0 | 1;
  /** Marks as retained only what the broker had stored before the subscription. */
  storedOnlyIsRetained?: boolean;
  onMessage(message: ReceivedMessage, subscriber: MqttSubscriber): void;
  /** Told when the broker is lost, and when it is back. */
  onNotice?(text: string): void;
}

const OPENING_MILLISECONDS = 5000;
const RETRY_MILLISECONDS = 500;
const PARTING_MILLISECONDS = 1000;
const KEEPALIVE_SECONDS = 15;
/** An MQTT 5 broker drops a larger message instead of sending it. */
const LARGEST_PACKET_BYTES = 1 << 20;
/** Reading gives way to timers this often, so that a flood cannot hold up a clock. */
const READING_MILLISECONDS = 0.5;

export class MqttSubscriber {
  readonly label: string;
  private readonly closing = new AbortController();
  /** Only MQTT 5 has response topics, and keeps the retain flag of a message that it forwards. */
  private protocolVersion: 4 | 5 = 5;
  private client: MqttClient | undefined;
  private window: MqttWindow | undefined;

  private constructor(
    private readonly address: ServerAddress,
    private readonly options: MqttSubscriberOptions,
  ) {
    this.label = `MQTT broker at ${address.origin}`;
  }

  /** Resolves once subscribed. Rejects with an `InputError` for a bad URL, and a `DeliveryError` for the broker. */
  static async open(url: string, options: MqttSubscriberOptions): Promise<MqttSubscriber> {
    const subscriber = new MqttSubscriber(readMqttAddress(url, options), options);
    let outcome = await subscriber.connect();
    if (outcome instanceof Trouble && OLDER_BROKER.includes(outcome.code)) {
      subscriber.protocolVersion = 4;
      outcome = await subscriber.connect();
    }
    if (outcome instanceof Trouble) throw new DeliveryError(`${subscriber.label}: ${outcome.message}`);
    void subscriber.stayConnected(outcome.lost);
    return subscriber;
  }

  /** At QoS 1 if the broker has it. Nothing is kept for one that is away or far behind. Resolves with whether it took it. */
  async publish(
    topic: string,
    payload: string,
    properties: Pick<ReceivedMessage, 'correlationData'> = {},
  ): Promise<boolean> {
    return this.window?.publish(topic, payload, properties.correlationData && properties) ?? false;
  }

  /** Gives what has been published a moment to arrive. */
  async close(): Promise<void> {
    const { client } = this;
    this.closing.abort();
    if (client?.connected) {
      const parted = this.window?.latest.then(() => client.endAsync()).catch(() => {});
      await Promise.race([parted, sleep(PARTING_MILLISECONDS, undefined, { ref: false })]);
    }
    client?.end(true);
    client?.stream.destroy();
  }

  private async stayConnected(firstLoss: Promise<Trouble>): Promise<void> {
    const { signal } = this.closing;
    const { onNotice, topics } = this.options;
    const doing = topics.length > 0 ? `listening on ${topics.join(', ')}` : 'publishing';
    for (let lost = firstLoss; ; ) {
      let outcome: Trouble | { lost: Promise<Trouble> } = await lost;
      if (!signal.aborted) onNotice?.(`${this.label}: ${outcome.message}; not ${doing}`);
      while (outcome instanceof Trouble) {
        await sleep(RETRY_MILLISECONDS, undefined, { signal }).catch(() => {});
        if (signal.aborted) return;
        outcome = await this.connect();
      }
      onNotice?.(`${this.label}: ${doing} again`);
      lost = outcome.lost;
    }
  }

  /** The session is clean, so the broker holds nothing back for later while this is away. */
  private connect(): Promise<Trouble | { lost: Promise<Trouble> }> {
    const { address, protocolVersion } = this;
    const { topics, qos = 1, storedOnlyIsRetained } = this.options;
    const client = mqtt.connect({
      ...reaching(address),
      clientId: `lineshaft${randomBytes(7).toString('hex')}`,
      protocolVersion,
      properties: { maximumPacketSize: LARGEST_PACKET_BYTES },
      keepalive: KEEPALIVE_SECONDS,
      reconnectPeriod: 0,
      connectTimeout: OPENING_MILLISECONDS,
    });
    this.client = client;
    (client.stream as Socket).setNoDelay(true);
    this.readFrom(client);
    let deadline: NodeJS.Timeout;
    let drop: (trouble: Trouble) => void;
    const lost = new Promise<Trouble>((resolve) => {
      drop = (trouble) => {
        resolve(trouble);
        clearTimeout(deadline);
        client.end(true);
        client.stream.destroy();
      };
    });
    client.on('error', (error) => drop(explainMqttError(error, address, OPENING_MILLISECONDS)));
    client.on('disconnect', ({ reasonCode }) => drop(explainDisconnect(reasonCode)));
    client.on('close', () => drop(new Trouble('it closed the connection', 'away', 'ECONNRESET')));
    return new Promise((resolve) => {
      void lost.then(resolve);
      client.once('connect', (connack) => {
        this.window = new MqttWindow(client, connack);
        if (topics.length === 0) return resolve({ lost });
        const refuse = (): void =>
          drop(new Trouble(`it did not grant a subscription to ${topics.join(', ')}`, 'refused'));
        deadline = setTimeout(refuse, OPENING_MILLISECONDS);
        client.subscribe([...topics], { qos, rap: !storedOnlyIsRetained }, (error) => {
          clearTimeout(deadline);
          if (error) refuse();
          else resolve({ lost });
        });
      });
    });
  }

  private readFrom(client: MqttClient): void {
    let pausedAt = performance.now();
    client.handleMessage = ({ topic, payload, retain, properties }: IPublishPacket, done) => {
      const { responseTopic, correlationData } = properties ?? {};
      if (!this.closing.signal.aborted)
        this.options.onMessage(
          { topic, payload: payload as Buffer, retained: retain, responseTopic, correlationData },
          this,
        );
      if (performance.now() - pausedAt < READING_MILLISECONDS) return done();
      setImmediate(() => {
        pausedAt = performance.now();
        done();
      });
    };
  }
}
