/** Connects to a NATS server. The client is loaded on the first connection, so importing this costs nothing. */
import type { ConnectionOptions, Msg, NatsConnection } from '@nats-io/transport-node';
import { DeliveryError } from '../../twin/sink.js';
import {
  type AccessOptions,
  badUrl,
  readServerAddress,
  type ServerAddress,
  type ServerKind,
} from '../server-address.js';
import { networkTrouble, quoteServer, Trouble } from '../trouble.js';

export const NATS: ServerKind = {
  name: 'NATS',
  example: 'nats://localhost:4222',
  schemes: { nats: { port: 4222, secure: false }, tls: { port: 4222, secure: true } },
  variablePrefix: 'LINESHAFT_NATS',
};

const OPENING_MILLISECONDS = 5000;
const RECONNECT_MILLISECONDS = 250;
/** A server that hangs with its connections open is noticed after three of these. */
const PING_MILLISECONDS = 5000;
const RESUBSCRIBE_MILLISECONDS = 2000;
const LONGEST_REASON_CHAIN = 4;
/** A server closes the connection at a line past its `max_control_line`, which is 4096 bytes or, in old ones, 1024. */
const MOST_SUBJECT_BYTES = 1000;

/** Users' text as one token of a subject, never a wildcard. `decodeURIComponent` gives it back. */
function natsToken(text: string): string {
  const escaped = (character: string): string =>
    Buffer.from(character).toString('hex').toUpperCase().replace(/../g, '%$&');
  return text.replace(/[.*>%\s\p{Cc}]/gu, escaped);
}

export function natsSubject(twin: string, leaf: string): string {
  return `lineshaft.${natsToken(twin)}.${leaf}`;
}

/** Wildcards are allowed, but `>` only as the last token. */
export function isNatsSubject(text: string): boolean {
  const isWellFormed = /^[^\s.]+(\.[^\s.]+)*$/.test(text) && !/\p{Cc}|(^|\.)>\./u.test(text);
  return isWellFormed && Buffer.byteLength(text) <= MOST_SUBJECT_BYTES;
}

/** Throws a `Trouble` for a message past the server's limit, for which the client's own error gives no sizes. */
export function publishText(connection: NatsConnection, subject: string, text: string): void {
  try {
    connection.publish(subject, text);
  } catch (error) {
    const [bytes, most] = [Buffer.byteLength(text), connection.info?.max_payload ?? Number.POSITIVE_INFINITY];
    if (bytes <= most) throw natsTrouble(error);
    throw new Trouble(`a message on ${subject} has ${bytes} bytes, and the server's max_payload is ${most}`, 'refused');
  }
}

/** The server throws a forbidden message away, and says so only on the side. */
export async function onForbidden(connection: NatsConnection, hear: (trouble: Trouble) => void): Promise<void> {
  for await (const status of connection.status())
    if (status.type === 'error' && status.error.name === 'PermissionViolationError') hear(natsTrouble(status.error));
}

/** The client forgets a subscription that was once forbidden, even over a new connection. This asks for it again. */
export function keepSubscribed(
  connection: NatsConnection,
  subject: string,
  onMessage: (message: Msg) => void,
  onRefusal: (error: Error) => void,
): void {
  if (connection.isClosed()) return;
  connection.subscribe(subject, {
    callback(error, message) {
      if (!error) return onMessage(message);
      onRefusal(error);
      setTimeout(keepSubscribed, RESUBSCRIBE_MILLISECONDS, connection, subject, onMessage, onRefusal).unref();
    },
  });
}

/** A NATS server turns to TLS after its greeting, so certificates count under `nats://` too. */
export function readNatsAddress(url: string, options: AccessOptions = {}): ServerAddress {
  const address = readServerAddress(url, NATS, options);
  const { tls } = readServerAddress(url.replace(/^\s*nats:/i, 'tls:'), NATS, options);
  return { ...address, tls };
}

/** What an error of the client means, fit to print. */
export function natsTrouble(error: unknown): Trouble {
  if (error instanceof Trouble) return error;
  let cause = error as Error & { code?: unknown };
  for (let i = 0; i < LONGEST_REASON_CHAIN && cause.cause instanceof Error; i++) cause = cause.cause;
  const { name, code } = cause;
  const message = quoteServer(cause.message ?? '', []);
  if (/Authorization|Authentication/.test(name))
    return new Trouble('it refuses the credentials, or needs some', 'refused');
  if (name === 'PermissionViolationError') return new Trouble(`this user is not allowed to: ${message}`, 'refused');
  if (name === 'TimeoutError') return new Trouble('no answer in time', 'away', 'ETIMEDOUT');
  if (name === 'JetStreamNotEnabled' || /^NoResponders/.test(name))
    return new Trouble('JetStream does not answer; the server must be started with -js', 'away');
  if (name === 'JetStreamApiError') return new Trouble(`JetStream says: ${message}`, 'refused', code as number);
  if (name === 'InvalidArgumentError') return new Trouble(message, 'refused');
  if (typeof code === 'string') return networkTrouble(cause);
  return new Trouble(name === 'RequestError' ? 'the connection was lost' : message, 'away');
}

function credentials({ username, password }: ServerAddress, { env = process.env }: AccessOptions): ConnectionOptions {
  if (password !== undefined) return { user: username, pass: password };
  return { token: username ?? (env.LINESHAFT_NATS_TOKEN || undefined) };
}

/** As `connectNats`, for an address that has been read. Its path is left to the caller. */
export async function connectNatsAt(address: ServerAddress, options: AccessOptions = {}): Promise<NatsConnection> {
  const { connect } = await import('./transport.js');
  const { origin, host, secure, tls, password, username } = address;
  // The certificate flags may be meant for another server, so under nats:// they do not demand TLS.
  const settings = (demandsTls: boolean): ConnectionOptions => ({
    ...credentials(address, options),
    servers: origin.replace(/^.*\/\//, ''),
    name: 'lineshaft',
    // Without the host, Node checks a certificate against "localhost" when the address is a number.
    tls: demandsTls ? ({ ...tls, host } as ConnectionOptions['tls']) : undefined,
    timeout: OPENING_MILLISECONDS,
    maxReconnectAttempts: -1,
    reconnectTimeWait: RECONNECT_MILLISECONDS,
    ignoreAuthErrorAbort: true,
    pingInterval: PING_MILLISECONDS,
    noAsyncTraces: true,
  });
  try {
    return await connect(settings(secure || tls.ca !== undefined || tls.cert !== undefined)).catch((error: Error) => {
      if (secure || !/does not support 'tls'|'tls' is not/.test(error.message)) throw error;
      return connect(settings(false));
    });
  } catch (error) {
    const reason = quoteServer(natsTrouble(error).message, [password ?? username]);
    throw new DeliveryError(`NATS server at ${origin}: ${reason}.`);
  }
}

/**
 * Rejects with an `InputError` for a bad URL, and a `DeliveryError` if the server does not let it in. Once connected,
 * it reconnects for as long as it takes and renews its subscriptions. What is published meanwhile is dropped.
 */
export async function connectNats(url: string, options: AccessOptions = {}): Promise<NatsConnection> {
  const address = readNatsAddress(url, options);
  if (address.path.length > 0) throw badUrl(NATS, 'takes no path here');
  return connectNatsAt(address, options);
}
