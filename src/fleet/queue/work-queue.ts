/**
 * The two streams that all sweeps share. They forget quickly, so that a killed sweep leaves nothing. A sweep that still
 * needs something sends it again.
 */
import { AckPolicy, type Consumer, RetentionPolicy } from '@nats-io/jetstream';
import { type NatsConnection, nanos } from '@nats-io/transport-node';
import { connectJetStream } from '../../journal/jetstream/jetstream-store.js';
import { type JetStreamOptions, type JetStreamServer, mayPass } from '../../journal/jetstream/server.js';
import { natsTrouble, onForbidden } from '../../publish/nats/connection.js';
import { DeliveryError } from '../../twin/sink.js';
import { readBuild } from './build.js';
import { BEAT_MILLISECONDS, encode, MOST_MISSED_BEATS, type Order } from './protocol.js';

const POINTS = 'lineshaft-sweep-points';
const PARCELS = 'lineshaft-sweep-parcels';
const STREAMS = [
  { name: POINTS, subjects: ['lineshaft-sweep.point.>'], retention: RetentionPolicy.Workqueue, max_age: nanos(60_000) },
  { name: PARCELS, subjects: ['lineshaft-sweep.parcel.>'], max_age: nanos(300_000) },
];
const UNUSED_CONSUMER_MILLISECONDS = 3_600_000;
const NAME_IN_USE = 10058;
const NO_STREAM = 10059;

export class WorkQueue {
  readonly build = readBuild();
  readonly connection: NatsConnection;

  private constructor(readonly server: JetStreamServer) {
    this.connection = server.connection;
  }

  static async open(url: string, options: JetStreamOptions): Promise<WorkQueue> {
    const server = await connectJetStream(url, options);
    try {
      const queue = new WorkQueue(server);
      await queue.prepare();
      return queue;
    } catch (error) {
      await server.close();
      throw error;
    }
  }

  /** Hears of each message that this user may not send, and of each subject that it may not listen on. */
  onForbidden(fail: (error: DeliveryError) => void): void {
    void onForbidden(this.connection, (trouble) => fail(this.failure(trouble)));
  }

  /** A stream that exists is used as it is. */
  async prepare(): Promise<void> {
    const { server } = this;
    for (const config of STREAMS) await server.ask(() => server.manager.streams.add({ ...config }), NAME_IN_USE);
  }

  /** The one that all workers of this build pull from. */
  async consumer(): Promise<Consumer | undefined> {
    const { server, build } = this;
    return server.ask(async () => {
      const info = await server.manager.consumers.add(POINTS, {
        durable_name: `workers-${build}`,
        filter_subject: `lineshaft-sweep.point.${build}.>`,
        ack_policy: AckPolicy.Explicit,
        ack_wait: nanos((MOST_MISSED_BEATS + 1) * BEAT_MILLISECONDS),
        max_ack_pending: -1,
        inactive_threshold: nanos(UNUSED_CONSUMER_MILLISECONDS),
      });
      return server.manager.jetstream().consumers.getConsumerFromInfo(info);
    });
  }

  /** One try: an order that does not arrive is missed by `queued`. Rejects only if no later try can succeed. */
  async putOrder(order: Order): Promise<void> {
    try {
      await this.server.manager.jetstream().publish(this.pointSubject(order.sweep, order.number), encode(order));
    } catch (error) {
      if (!mayPass(error)) throw this.failure(error);
    }
  }

  /** The numbers of a sweep's points that are waiting or being run. */
  async queued(sweep: string): Promise<Set<number>> {
    const { server } = this;
    const filter = { subjects_filter: this.pointSubject(sweep, '*') };
    const info = await server.ask(() => server.manager.streams.info(POINTS, filter), NO_STREAM);
    if (!info) await this.prepare();
    return new Set(Object.keys(info?.state.subjects ?? {}).map((subject) => Number(subject.split('.').at(-1))));
  }

  async putChunk(sweep: string, key: string, chunk: Uint8Array): Promise<void> {
    const { server } = this;
    await server.ask(() => server.manager.jetstream().publish(`lineshaft-sweep.parcel.${sweep}.${key}`, chunk));
  }

  async getChunk(sweep: string, key: string): Promise<Uint8Array | undefined> {
    const { server } = this;
    const request = { last_by_subj: `lineshaft-sweep.parcel.${sweep}.${key}` };
    return (await server.ask(() => server.manager.streams.getMessage(PARCELS, request), NO_STREAM))?.data;
  }

  /** One try, since it all expires anyway. */
  async purge(sweep: string): Promise<void> {
    const { streams } = this.server.manager;
    await Promise.allSettled([
      this.removeOrders(sweep),
      streams.purge(PARCELS, { filter: `lineshaft-sweep.parcel.${sweep}.>` }),
    ]);
  }

  /** One by one, since in NATS 2.9 a purge by subject makes the consumer skip other sweeps' points. */
  private async removeOrders(sweep: string): Promise<void> {
    const { streams } = this.server.manager;
    const { state } = await streams.info(POINTS, { subjects_filter: this.pointSubject(sweep, '*') });
    const removals = Object.keys(state.subjects ?? {}).map(async (subject) => {
      const message = await streams.getMessage(POINTS, { last_by_subj: subject });
      if (message) await streams.deleteMessage(POINTS, message.seq, false);
    });
    await Promise.allSettled(removals);
  }

  private failure(error: unknown): DeliveryError {
    return new DeliveryError(`NATS server at ${this.server.origin}: ${natsTrouble(error).message}.`);
  }

  private pointSubject(sweep: string, number: number | '*'): string {
    return `lineshaft-sweep.point.${this.build}.${sweep}.${number}`;
  }
}
