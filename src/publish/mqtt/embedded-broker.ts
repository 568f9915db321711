import { once } from 'node:events';
import { createServer, type Socket } from 'node:net';
import { Aedes } from 'aedes';
import { InputError } from '../../text/input-error.js';
import { checkToken, isLoopback, isSecret, LOOPBACK, listen } from '../listening.js';

export interface EmbeddedBrokerOptions {
  /** 0 takes any free port. */
  port: number;
  /** The default is loopback, where the broker lets anyone in. */
  host?: string;
  /** Every client's password on any other address. */
  token?: string;
}

export interface EmbeddedBroker {
  url: string;
  /** With the password, if one is needed. It is not for printing. */
  privateUrl: string;
  close(): Promise<void>;
}

/** A subscriber with more than this unread is disconnected. */
const MOST_UNREAD_BYTES = 8 * 1024 * 1024;
const PARTING_MILLISECONDS = 1000;
const GREETING_MILLISECONDS = 10_000;
const MOST_CONNECTIONS = 256;
const CONNECT_BYTE = 0x10;
const NAME = 'the MQTT broker';

/** A web page can send HTTP to any port, with a body of its choice. So nothing is parsed unless it opens as MQTT does. */
function whenMqtt(socket: Socket, handle: () => void): void {
  socket.on('error', () => socket.destroy());
  socket.setTimeout(GREETING_MILLISECONDS, () => socket.destroy());
  socket.once('data', (first: Buffer) => {
    if (first[0] !== CONNECT_BYTE) return socket.destroy();
    socket.setTimeout(0).pause().unshift(first);
    return handle();
  });
}

/** An MQTT 3.1.1 broker inside this process. A port that cannot be had is an `InputError`, with the system's `cause`. */
export async function startEmbeddedBroker(options: EmbeddedBrokerOptions): Promise<EmbeddedBroker> {
  const { port, host = LOOPBACK } = options;
  if (!Number.isInteger(port) || port < 0 || port > 65_535) {
    throw new InputError(`the MQTT broker's port must be a whole number from 0 to 65535, not ${port}`);
  }
  const token = isLoopback(host) ? undefined : options.token;
  checkToken(NAME, host, token);
  const broker = await Aedes.createBroker({
    authenticate: (_client, _username, password, done) => done(null, token === undefined || isSecret(password, token)),
    preConnect(_client, packet, done) {
      // A kept session would collect every tick for an absent subscriber, without bound.
      packet.clean = true;
      done(null, true);
    },
    authorizeForward(client, packet) {
      if (client.conn.writableLength <= MOST_UNREAD_BYTES) return packet;
      client.conn.destroy();
      return null;
    },
  });
  const sockets = new Set<Socket>();
  // Aedes holds every publisher while any socket is over its high-water mark, so the mark is put out of reach.
  const server = createServer({ noDelay: true, highWaterMark: 2 * MOST_UNREAD_BYTES }, (socket) => {
    sockets.add(socket);
    socket.on('close', () => sockets.delete(socket));
    whenMqtt(socket, () => broker.handle(socket));
  });
  server.maxConnections = MOST_CONNECTIONS;
  const closeBroker = (): Promise<void> => new Promise((resolve) => broker.close(() => resolve()));
  const address = await listen(server, NAME, host, port).catch(async (error: unknown) => {
    await closeBroker();
    throw error;
  });

  const close = async (): Promise<void> => {
    const stopped = once(server.close(), 'close');
    // Subscribers get a moment to read the end of the run.
    const deadline = performance.now() + PARTING_MILLISECONDS;
    do await new Promise((resolve) => setTimeout(resolve, 20));
    while (performance.now() < deadline && [...sockets].some((socket) => socket.writableLength > 0));
    await closeBroker();
    for (const socket of sockets) socket.destroy();
    await stopped;
  };
  let closed: Promise<void> | undefined;
  return {
    url: `mqtt://${address}`,
    privateUrl: `mqtt://${token === undefined ? '' : `lineshaft:${encodeURIComponent(token)}@`}${address}`,
    close: () => (closed ??= close()),
  };
}
