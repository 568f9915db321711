/** Carries commands from MQTT and NATS to a desk, and its answers back. */
import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import type { Msg } from '@nats-io/transport-node';
import { mqttTopic } from '../publish/mqtt/sink.js';
import { MqttSubscriber, type ReceivedMessage } from '../publish/mqtt/subscriber.js';
import {
  connectNats,
  keepSubscribed,
  natsSubject,
  natsTrouble,
  onForbidden,
  publishText,
  readNatsAddress,
} from '../publish/nats/connection.js';
import type { AccessOptions } from '../publish/server-address.js';
import { closeAll } from '../twin/run.js';
import { DeliveryError } from '../twin/sink.js';
import type { CommandDesk } from './desk.js';

export interface Servers extends AccessOptions {
  mqtt?: string;
  nats?: string;
}

export interface ListenOptions extends Servers {
  onNotice?(text: string): void;
}

export interface Listener {
  /** Call it once the desk is closed, so that the last answers go out. */
  close(): Promise<void>;
}

const RETAINED = 'a retained message is never carried out; publish the command without the retain flag';
const PARTING_MILLISECONDS = 1000;
const LONGEST_REPLY_ADDRESS = 256;
/** A flood that arrives faster than this many in one turn of the event loop is not even refused. */
const MOST_NATS_MESSAGES_A_TURN = 200;

async function listenOnMqtt(url: string, options: ListenOptions, desk: CommandDesk, twin: string): Promise<Listener> {
  const answerTopic = mqttTopic(twin, 'answer');
  // The twin publishes with its own rights, so a sender may not point it at any topic that it likes.
  const mayAnswerOn = (topic: string): boolean =>
    topic.startsWith(`${answerTopic}/`) &&
    /^[\w-]+$/.test(topic.slice(answerTopic.length + 1)) &&
    topic.length <= LONGEST_REPLY_ADDRESS;
  const answer = async (message: ReceivedMessage, subscriber: MqttSubscriber): Promise<void> => {
    const { payload, retained, responseTopic = '', correlationData } = message;
    // This is how a retained message is removed.
    if (payload.length === 0) return;
    const text = JSON.stringify(retained ? desk.refuse(payload, RETAINED) : await desk.submit(payload));
    void subscriber.publish(answerTopic, text, { correlationData });
    if (mayAnswerOn(responseTopic)) void subscriber.publish(responseTopic, text, { correlationData });
  };
  return MqttSubscriber.open(url, { ...options, topics: [mqttTopic(twin, 'command')], onMessage: answer });
}

async function listenOnNats(url: string, options: ListenOptions, desk: CommandDesk, twin: string): Promise<Listener> {
  const connection = await connectNats(url, options);
  const label = `NATS server at ${readNatsAddress(url, options).origin}`;
  const subject = natsSubject(twin, 'command');
  let refused: string | undefined;
  let isOpen = false;
  const refuse = (error: unknown): void => {
    const reason = `${label}: ${natsTrouble(error).message}`;
    if (isOpen && refused === undefined) options.onNotice?.(reason);
    refused ??= reason;
  };
  const answer = async (payload: Uint8Array, reply = ''): Promise<void> => {
    const text = JSON.stringify(await desk.submit(payload));
    if (connection.isClosed()) return;
    try {
      publishText(connection, natsSubject(twin, 'answer'), text);
      // As with MQTT: any other subject could be a stream's, or JetStream's own API. _R_ is a reply from another account.
      if (/^(_INBOX[\w-]*|_R_)(\.[\w-]+)+$/.test(reply) && reply.length <= LONGEST_REPLY_ADDRESS)
        publishText(connection, reply, text);
    } catch (error) {
      refuse(error);
    }
  };
  let thisTurn = 0;
  const hear = ({ data, reply }: Msg): void => {
    if (thisTurn++ === 0) void setImmediate().then(() => (thisTurn = 0));
    if (thisTurn <= MOST_NATS_MESSAGES_A_TURN) void answer(data, reply);
  };
  void onForbidden(connection, refuse);
  keepSubscribed(connection, subject, hear, refuse);
  await connection.flush().catch(refuse);
  if (refused) {
    await connection.close();
    throw new DeliveryError(refused);
  }
  isOpen = true;
  void (async () => {
    for await (const { type } of connection.status()) {
      if (type === 'disconnect') options.onNotice?.(`${label}: the connection was lost; not listening on ${subject}`);
      if (type !== 'reconnect') continue;
      refused = undefined;
      options.onNotice?.(`${label}: listening on ${subject} again`);
    }
  })();
  return {
    async close() {
      await Promise.race([connection.flush().catch(() => {}), sleep(PARTING_MILLISECONDS, undefined, { ref: false })]);
      await connection.close();
    },
  };
}

/** Resolves once subscribed. Rejects with an `InputError` for a bad URL, and a `DeliveryError` for a server. */
export async function listenForCommands(options: ListenOptions, desk: CommandDesk, twin: string): Promise<Listener> {
  const listeners: Listener[] = [];
  try {
    if (options.mqtt !== undefined) listeners.push(await listenOnMqtt(options.mqtt, options, desk, twin));
    if (options.nats !== undefined) listeners.push(await listenOnNats(options.nats, options, desk, twin));
  } catch (error) {
    await closeAll(listeners);
    throw error;
  }
  return {
    async close() {
      // The desk's last answers are still on their way here.
      await setImmediate();
      await closeAll(listeners);
    },
  };
}
