/** What publishing and subscribing share: a broker's address, and what its refusals mean. */
import {
  type AccessOptions,
  badUrl,
  readServerAddress,
  type ServerAddress,
  type ServerKind,
} from './server-address.js';
import { networkTrouble, quoteServer, silence, Trouble } from './trouble.js';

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
const BUSY = [3, 136, 137, 159];
const CREDENTIALS_HINT = 'check the URL, or LINESHAFT_MQTT_USERNAME and _PASSWORD';

export function readMqttAddress(url: string, options: AccessOptions): ServerAddress {
  const address = readServerAddress(url, MQTT, options);
  if (address.path.length > 0) throw badUrl(MQTT, 'takes no path');
  return address;
}

export function explainMqttError(error: Error, { password }: ServerAddress, openingMilliseconds: number): Trouble {
  if (error.message === 'connack timeout') return silence(openingMilliseconds);
  const { code } = error as { code?: unknown };
  if (typeof code !== 'number') return networkTrouble(error);
  if (!error.message.startsWith('Connection refused')) return new Trouble('its answer is not MQTT', 'away', code);
  const reason = quoteServer(error.message.replace(/^Connection refused: /, ''), [password]);
  const hint = BAD_CREDENTIALS.includes(code) ? `; ${CREDENTIALS_HINT}` : '';
  const kind = BUSY.includes(code) ? 'busy' : 'refused';
  return new Trouble(`it refused the connection (${reason || `reason ${code}`})${hint}`, kind, code);
}
