/** The sender's side: sends one command to a live twin and waits for its answer. */
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { mqttTopic } from '../publish/mqtt/sink.js';
import { MqttSubscriber } from '../publish/mqtt/subscriber.js';
import { connectNats, natsSubject, natsTrouble, readNatsAddress } from '../publish/nats/connection.js';
import type { AccessOptions } from '../publish/server-address.js';
import { DeliveryError } from '../twin/sink.js';
import type { Answer, CommandId } from './answer.js';
import { type Message, readMessage } from './message.js';

export interface AskOptions extends AccessOptions {
  over: 'mqtt' | 'nats';
  url: string;
  timeoutMilliseconds: number;
}

interface Question {
  twin: string;
  id: CommandId;
  text: string;
}

function readAnswer(payload: Uint8Array, id: CommandId): Answer | undefined {
  try {
    const answer = JSON.parse(new TextDecoder().decode(payload));
    return answer.id === id && typeof answer.ok === 'boolean' ? answer : undefined;
  } catch {
    return undefined;
  }
}

async function askOverMqtt({ twin, id, text }: Question, options: AskOptions): Promise<Answer | undefined> {
  let hear: (answer: Answer) => void = () => {};
  const heard = new Promise<Answer>((resolve) => {
    hear = resolve;
  });
  const subscriber = await MqttSubscriber.open(options.url, {
    ...options,
    topics: [mqttTopic(twin, 'answer')],
    onMessage({ payload, retained }) {
      const answer = readAnswer(payload, id);
      if (answer && !retained) hear(answer);
    },
  });
  const topic = mqttTopic(twin, 'command');
  const sent = subscriber.publish(topic, text).then((isTaken) => {
    if (!isTaken) throw new DeliveryError(`${subscriber.label}: it did not take the message on ${topic}`);
    return heard;
  });
  try {
    return await Promise.race([heard, sent, sleep(options.timeoutMilliseconds, undefined, { ref: false })]);
  } finally {
    await subscriber.close();
  }
}

async function askOverNats({ twin, id, text }: Question, options: AskOptions): Promise<Answer | undefined> {
  const connection = await connectNats(options.url, options);
  try {
    const reply = await connection.request(natsSubject(twin, 'command'), text, {
      timeout: options.timeoutMilliseconds,
    });
    return readAnswer(reply.data, id);
  } catch (error) {
    const { name, cause } = error as Error;
    if (/Timeout|NoResponders/.test(`${name} ${(cause as Error | undefined)?.name}`)) return undefined;
    const { origin } = readNatsAddress(options.url, options);
    throw new DeliveryError(`NATS server at ${origin}: ${natsTrouble(error).message}`);
  } finally {
    await connection.close();
  }
}

/** Resolves with nothing if no twin answers in time. A command without an id is given one, to know its answer by. */
export function ask(twin: string, message: Message, options: AskOptions): Promise<Answer | undefined> {
  const { id = randomUUID(), command } = message;
  const text = JSON.stringify({ id, ...command });
  // A twin cannot read the id of an oversized message, so its refusal would not be recognised.
  readMessage(text);
  return (options.over === 'mqtt' ? askOverMqtt : askOverNats)({ twin, id, text }, options);
}
