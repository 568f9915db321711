/** A connection to one MQTT topic or NATS subject. Each client is loaded only when it is asked for. */
import { unescape as unescapeUrl } from 'node:querystring';
import { setTimeout as sleep, setImmediate as turn } from 'node:timers/promises';
import {
  connectNats,
  isNatsSubject,
  keepSubscribed,
  natsSubject,
  natsTrouble,
  publishText,
  readNatsAddress,
} from '../publish/nats/connection.js';
import type { AccessOptions } from '../publish/server-address.js';
import { InputError } from '../text/input-error.js';
import { DeliveryError } from '../twin/sink.js';

export interface Place {
  kind: 'mqtt' | 'nats';
  /** The URL without its path. It may hold credentials. */
  server: string;
  topic: string;
}

export interface LinkOptions extends AccessOptions {
  /** Without it, the link only publishes. */
  onMessage?(payload: Uint8Array): void;
  onNotice?(text: string): void;
}

export interface Link {
  /** Fit to print. */
  readonly label: string;
  /** Resolves with whether it went. Nothing is kept for a server that is away. */
  publish(text: string): Promise<boolean>;
  close(): Promise<void>;
}

const PARTING_MILLISECONDS = 1000;

/** With no topic in the URL, it is the twin's `leaf`. */
export async function readPlace(url: string, twin: string | undefined, leaf = 'samples'): Promise<Place> {
  const match = /^((mqtts?|nats|tls):\/\/[^/]*)(?:\/([^@]*))?$/is.exec(url.trim());
  if (!match)
    throw new InputError(
      "write a feed's URL like mqtt://HOST:PORT/TOPIC or nats://HOST:PORT/SUBJECT, with %2F for a / in its credentials and %40 for an @ in its topic",
    );
  const [, server, scheme, path] = match;
  const kind = /^mqtt/i.test(scheme) ? 'mqtt' : 'nats';
  if (path) {
    const topic = unescapeUrl(path);
    if (kind === 'nats' ? !isNatsSubject(topic) : /\p{Cc}/u.test(topic))
      throw new InputError(`the feed's URL does not end in a valid ${kind === 'nats' ? 'subject' : 'topic'}`);
    return { kind, server, topic };
  }
  if (twin === undefined)
    throw new InputError('say where the samples go: end the URL with a topic, or add --twin NAME');
  const topicOf = kind === 'nats' ? natsSubject : (await import('../publish/mqtt/sink.js')).mqttTopic;
  return { kind, server, topic: topicOf(twin, leaf) };
}

async function openMqtt({ server, topic }: Place, { onMessage, ...options }: LinkOptions): Promise<Link> {
  const { MqttSubscriber } = await import('../publish/mqtt/subscriber.js');
  const client = await MqttSubscriber.open(server, {
    ...options,
    topics: onMessage ? [topic] : [],
    storedOnlyIsRetained: true,
    // What the broker had stored is of unknown age.
    onMessage: ({ payload, retained }) => retained || onMessage?.(payload),
  });
  return {
    label: `${topic} on the ${client.label}`,
    publish: (text) => client.publish(topic, text),
    close: () => client.close(),
  };
}

async function openNats({ server, topic }: Place, options: LinkOptions): Promise<Link> {
  const { onMessage, onNotice } = options;
  const connection = await connectNats(server, options);
  const name = `NATS server at ${readNatsAddress(server, options).origin}`;
  let refusal: string | undefined;
  let isOpen = false;
  let isOnline = true;
  let hasWarnedOfSize = false;
  const refuse = (error: unknown): void => {
    if (refusal !== undefined) return;
    refusal = `${name}: ${natsTrouble(error).message}`;
    if (isOpen) onNotice?.(refusal);
  };
  // Most refusals come only this way, so it is watched before anything is asked.
  void (async () => {
    for await (const status of connection.status()) {
      if (status.type === 'error') refuse(status.error);
      if (status.type !== 'disconnect' && status.type !== 'reconnect') continue;
      isOnline = status.type === 'reconnect';
      if (isOnline) refusal = undefined;
      if (isOpen) onNotice?.(`${name}: ${isOnline ? 'connected again' : 'the connection was lost'} for ${topic}`);
    }
  })();
  if (onMessage) keepSubscribed(connection, topic, ({ data }) => onMessage(data), refuse);
  await connection.flush().catch(refuse);
  await turn();
  if (refusal) {
    await connection.close();
    throw new DeliveryError(refusal);
  }
  isOpen = true;
  return {
    label: `${topic} on the ${name}`,
    async publish(text) {
      if (!isOnline || connection.isClosed()) return false;
      try {
        publishText(connection, topic, text);
      } catch (error) {
        if (!hasWarnedOfSize) onNotice?.(`${name}: ${natsTrouble(error).message}`);
        hasWarnedOfSize = true;
        return false;
      }
      return connection.flush().then(
        () => refusal === undefined,
        () => false,
      );
    },
    async close() {
      await Promise.race([connection.flush().catch(() => {}), sleep(PARTING_MILLISECONDS, undefined, { ref: false })]);
      await connection.close();
    },
  };
}

/** Rejects with an `InputError` for a bad URL, and a `DeliveryError` for the server. Once open, it reconnects. */
export async function openLink(place: Place, options: LinkOptions = {}): Promise<Link> {
  if (!options.onMessage && (place.kind === 'mqtt' ? /[+#]/ : /(^|\.)[*>](\.|$)/).test(place.topic))
    throw new InputError(`nothing can be published on ${place.topic}, which has a wildcard`);
  return place.kind === 'mqtt' ? openMqtt(place, options) : openNats(place, options);
}
