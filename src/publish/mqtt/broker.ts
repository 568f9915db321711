/** What publishing and subscribing share: a broker's address, and what its refusals mean. */
import mqtt from 'mqtt';
import {
  type AccessOptions,
  badUrl,
  readServerAddress,
  type ServerAddress,
  type ServerKind,
} from '../server-address.js';
import { networkTrouble, quoteServer, silence, Trouble } from '../trouble.js';

const MQTT: ServerKind = {
  name: 'MQTT',
  example: 'mqtt://localhost:1883',
  schemes: { mqtt: { port: 1883, secure: false }, mqtts: { port: 8883, secure: true } },
  variablePrefix: 'LINESHAFT_MQTT',
};

/** How a broker without MQTT 5 turns it down: by a reason code, by an answer in the older form, or by hanging up. */
export const OLDER_BROKER: unknown[] = [1, 129, 132, 'ECONNRESET'];
/** Reason codes of MQTT 3.1.1 and 5. */
const BAD_CREDENTIALS = [4, 5, 134, 135];
/** The broker is unavailable or busy, or a rate or a quota is used up. These pass. */
const BUSY: unknown[] = [3, 136, 137, 150, 151, 159];
export const QOS_NOT_SUPPORTED = 155;
/** The topic, the size, the payload, retaining or the QoS: sending the message again would not help. */
const BAD_MESSAGE = [144, 149, 153, 154, QOS_NOT_SUPPORTED];
const CREDENTIALS_HINT = 'check the URL, or LINESHAFT_MQTT_USERNAME and _PASSWORD';

export function readMqttAddress(url: string, options: AccessOptions): ServerAddress {
  const address = readServerAddress(url, MQTT, options);
  if (address.path.length > 0) throw badUrl(MQTT, 'takes no path');
  return address;
}

/** The client's options that say where the broker is and who is calling. */
export function reaching(address: ServerAddress): mqtt.IClientOptions {
  return {
    protocol: address.secure ? 'mqtts' : 'mqtt',
    host: address.host,
    port: address.port,
    username: address.username ?? (address.password && ''),
    password: address.password,
    ...address.tls,
  };
}

/** Why the broker sent DISCONNECT. */
export function explainDisconnect(code = 0): Trouble {
  const reason = (mqtt.ReasonCodes as Record<number, string>)[code];
  const kind = BAD_MESSAGE.includes(code) ? 'refused' : BUSY.includes(code) ? 'busy' : 'away';
  return new Trouble(`it closed the connection (${reason || `reason ${code}`})`, kind, code);
}

/** Nothing unless the broker turned the message down, or the library did by the broker's stated limits. */
export function explainRefusal(error: Error, topic: string): Trouble | undefined {
  const reason = /^Publish (?:error|refused): (.*)/.exec(error.message)?.[1];
  if (reason === undefined) return undefined;
  const kind = BUSY.includes((error as { code?: unknown }).code) ? 'busy' : 'refused';
  return new Trouble(`it refused a message on ${topic} (${reason})`, kind);
}

export function explainMqttError(error: Error, { password }: ServerAddress, openingMilliseconds: number): Trouble {
  if (error.message === 'connack timeout') return silence(openingMilliseconds);
  const { code } = error as { code?: unknown };
  if (typeof code !== 'number') return networkTrouble(error);
  if (!error.message.startsWith('Connection refused')) return new Trouble('its answer is not MQTT', 'away', code);
  const reason = quoteServer(error.message.replace(/^Connection refused: /, ''), [password]);
  const advice = code === QOS_NOT_SUPPORTED ? '; use --qos 0' : '';
  const hint = BAD_CREDENTIALS.includes(code) ? `; ${CREDENTIALS_HINT}` : advice;
  const kind = BUSY.includes(code) ? 'busy' : 'refused';
  return new Trouble(`it refused the connection (${reason || `reason ${code}`})${hint}`, kind, code);
}
