import { once } from 'node:events';
import { type AddressInfo, createServer, isIPv6, type Socket } from 'node:net';
import { Aedes } from 'aedes';
import { InputError } from '../text/input-error.js';

export interface EmbeddedBrokerOptions {
  /** 0 takes any free port. */
  port: number;
  /** The default is loopback, because the broker lets anyone in. */
  host?: string;
}

export interface EmbeddedBroker {
  url: string;
  close(): Promise<void>;
}

/** A subscriber with more than this unread is disconnected. */
const MOST_UNREAD_BYTES = 8 * 1024 * 1024;
const PARTING_MILLISECONDS = 1000;

const LISTEN_REASONS: Record<string, string> = {
  EADDRINUSE: 'the port is taken; choose another, or publish to the broker that is there',
  EACCES: 'this user may not open that port',
  EADDRNOTAVAIL: 'this computer has no such address',
  ENOTFOUND: 'the host name is not known',
};

/** An MQTT 3.1.1 broker inside this process. A port that cannot be had is an `InputError`, with the system's `cause`. */
export async function startEmbeddedBroker(options: EmbeddedBrokerOptions): Promise<EmbeddedBroker> {
  const { port, host = '127.0.0.1' } = options;
  if (!Number.isInteger(port) || port < 0 || port > 65_535) {
    throw new InputError(`the MQTT broker's port must be a whole number from 0 to 65535, not ${port}`);
  }
  const broker = await Aedes.createBroker({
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
    broker.handle(socket);
  });
  const closeBroker = (): Promise<void> => new Promise((resolve) => broker.close(() => resolve()));
  const printedHost = isIPv6(host) ? `[${host}]` : host;

  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    await closeBroker();
    const { code = '', message } = error as NodeJS.ErrnoException;
    const reason = `cannot start the MQTT broker on ${printedHost}:${port}: ${LISTEN_REASONS[code] ?? message}`;
    throw Object.assign(new InputError(reason), { cause: error });
  }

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
    url: `mqtt://${printedHost}:${(server.address() as AddressInfo).port}`,
    close: () => (closed ??= close()),
  };
}
