/** A connection to JetStream, which asks again while the server is away. */
import { setTimeout as sleep } from 'node:timers/promises';
import { JetStreamApiError, type JetStreamManager, jetstreamManager } from '@nats-io/jetstream';
import type { NatsConnection } from '@nats-io/transport-node';
import { connectNatsAt, natsTrouble } from '../../publish/nats/connection.js';
import type { AccessOptions, ServerAddress } from '../../publish/server-address.js';
import { DeliveryError } from '../../twin/sink.js';
import { STREAM_PREFIX } from './names.js';

export interface JetStreamOptions extends AccessOptions {
  /** How long the server may be away while something waits for it. */
  outageMilliseconds?: number;
  /** How long it may take over one answer before it is asked again. */
  timeoutMilliseconds?: number;
}

export interface ListedJournal {
  name: string;
  description: string | undefined;
}

const OUTAGE_MILLISECONDS = 5000;
const TIMEOUT_MILLISECONDS = 2500;
const PAUSE_MILLISECONDS = 100;
/** The status of a server that is starting, electing a leader or out of room. */
const UNAVAILABLE = 503;
const DEFAULT_PAYLOAD_BYTES = 1 << 20;

/** Whether the same request could succeed later. */
export function mayPass(error: unknown): boolean {
  return natsTrouble(error).kind !== 'refused' || (error instanceof JetStreamApiError && error.status === UNAVAILABLE);
}

export class JetStreamServer {
  /** Until this time on the clock of `performance`, an outage does not count. */
  patientUntil = 0;
  /** Hears why the server is away, and then nothing when it is back. */
  onOutage: (reason?: string) => void = () => {};
  private isAway = false;
  private knownPayloadBytes: number;

  private constructor(
    readonly origin: string,
    readonly connection: NatsConnection,
    readonly manager: JetStreamManager,
    private readonly outageMilliseconds: number,
  ) {
    this.knownPayloadBytes = connection.info?.max_payload ?? DEFAULT_PAYLOAD_BYTES;
  }

  /** The server's `max_payload`, which the client forgets while it dials again. */
  get mostPayloadBytes(): number {
    this.knownPayloadBytes = this.connection.info?.max_payload ?? this.knownPayloadBytes;
    return this.knownPayloadBytes;
  }

  static async connect(address: ServerAddress, options: JetStreamOptions): Promise<JetStreamServer> {
    const { timeoutMilliseconds: timeout = TIMEOUT_MILLISECONDS, outageMilliseconds = OUTAGE_MILLISECONDS } = options;
    const connection = await connectNatsAt(address, options);
    try {
      const manager = await jetstreamManager(connection, { timeout });
      return new JetStreamServer(address.origin, connection, manager, outageMilliseconds);
    } catch (error) {
      await connection.close();
      throw new DeliveryError(`NATS server at ${address.origin}: ${natsTrouble(error).message}.`);
    }
  }

  /** The request must be safe to repeat. An error whose JetStream code is `expected` gives nothing. */
  async ask<Answer>(request: () => Promise<Answer>, ...expected: number[]): Promise<Answer | undefined> {
    for (const since = performance.now(); ; await sleep(PAUSE_MILLISECONDS)) {
      try {
        const answer = await request().catch((error: unknown) => {
          if (error instanceof JetStreamApiError && expected.includes(error.code)) return undefined;
          throw error;
        });
        if (this.isAway) this.onOutage();
        this.isAway = false;
        return answer;
      } catch (error) {
        const { message } = natsTrouble(error);
        const isOverdue = performance.now() - Math.max(since, this.patientUntil) > this.outageMilliseconds;
        if (!mayPass(error) || isOverdue || this.connection.isClosed())
          throw new DeliveryError(`NATS server at ${this.origin}: ${message}.`);
        if (!this.isAway) this.onOutage(message);
        this.isAway = true;
      }
    }
  }

  /** The latest first. */
  async journals(): Promise<ListedJournal[]> {
    const streams = await this.ask(async () => {
      const found = [];
      for await (const stream of this.manager.streams.list()) found.push(stream);
      return found;
    });
    return (streams ?? [])
      .filter(({ config }) => config.name.startsWith(STREAM_PREFIX))
      .sort((a, b) => Date.parse(b.created) - Date.parse(a.created))
      .map(({ config }) => ({ name: config.name.slice(STREAM_PREFIX.length), description: config.description }));
  }

  close(): Promise<void> {
    return this.connection.close();
  }
}
