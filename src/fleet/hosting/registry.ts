/** The fleet's bucket in NATS KV. A twin's record changes only by compare-and-set. */
import { type KV, Kvm } from '@nats-io/kv';
import type { z } from 'zod';
import { fromExactJson, toExactJson } from '../../journal/exact-json.js';
import { connectJetStream } from '../../journal/jetstream/jetstream-store.js';
import type { JetStreamOptions, JetStreamServer } from '../../journal/jetstream/server.js';
import { pack, unpack } from '../../journal/packing.js';
import { InputError } from '../../text/input-error.js';
import {
  type Order,
  orderSchema,
  type TwinRecord,
  twinRecordSchema,
  type WorkerRecord,
  workerSchema,
} from './records.js';

export interface Entry<Value> {
  key: string;
  value: Value;
  revision: number;
  /** By the server's clock. */
  writtenMilliseconds: number;
}

export type TwinEntry = Entry<TwinRecord>;

export interface Fleet {
  twins: TwinEntry[];
  workers: Entry<WorkerRecord>[];
}

const BUCKET = 'lineshaft-fleet';
const STREAM = `KV_${BUCKET}`;
const PREFIX = `$KV.${BUCKET}.`;
const RECORD_VERSION = 1;
const NO_STREAM = 10059;
const WRONG_REVISION = 10071;
const ENVELOPE_BYTES = 1024;

/** Names that differ only in case would be one twin to some of the servers downstream. */
const twinKey = (name: string): string => `twin.${name.toLowerCase()}`;

const encode = (record: object): string => toExactJson({ version: RECORD_VERSION, ...record });

class LaterVersion extends InputError {}

/** Undefined if it cannot be read. Throws if a later release wrote it in a version of its own. */
function parse<Value>(key: string, schema: z.ZodType<Value>, text: () => string): Value | undefined {
  let data: { version?: unknown } | null;
  try {
    data = fromExactJson(text()) as typeof data;
  } catch {
    return undefined;
  }
  if (typeof data?.version === 'number' && data.version > RECORD_VERSION)
    throw new LaterVersion(
      `the fleet's record ${key} is in version ${data.version}, which needs a later release of Lineshaft`,
    );
  return schema.safeParse(data).data;
}

function leaveOutLater(error: unknown): undefined {
  if (!(error instanceof LaterVersion)) throw error;
}

async function openBucket(server: JetStreamServer): Promise<KV> {
  // A direct read may come from a replica that is behind.
  const create = (): Promise<KV> => new Kvm(server.manager.jetstream()).create(BUCKET, { allow_direct: false });
  return (await server.ask(create)) as KV;
}

export class Registry {
  private constructor(
    private readonly server: JetStreamServer,
    private readonly bucket: KV,
  ) {}

  static async open(url: string, options: JetStreamOptions): Promise<Registry> {
    const server = await connectJetStream(url, options);
    try {
      return new Registry(server, await openBucket(server));
    } catch (error) {
      await server.close();
      throw error;
    }
  }

  get origin(): string {
    return this.server.origin;
  }

  /** Records that cannot be read are left out, and so are those of a later version. */
  async fleet(): Promise<Fleet> {
    const { server } = this;
    const info = await server.ask(() => server.manager.streams.info(STREAM, { subjects_filter: '>' }), NO_STREAM);
    if (!info) await openBucket(server);
    const keys = Object.keys(info?.state.subjects ?? {})
      .map((subject) => subject.slice(PREFIX.length))
      .sort();
    const all = async <Value>(kind: string, schema: z.ZodType<Value>): Promise<Entry<Value>[]> => {
      const entries = await Promise.all(
        keys.filter((key) => key.startsWith(kind)).map((key) => this.get(key, schema).catch(leaveOutLater)),
      );
      return entries.filter((entry) => entry !== undefined);
    };
    const [twins, workers] = await Promise.all([all('twin.', twinRecordSchema), all('worker.', workerSchema)]);
    return { twins, workers };
  }

  twin(name: string): Promise<TwinEntry | undefined> {
    return this.get(twinKey(name), twinRecordSchema);
  }

  /** False if the fleet has a twin of that name. */
  async add(record: TwinRecord, order: Order): Promise<boolean> {
    const { server, bucket } = this;
    const body = pack(Buffer.from(encode(order)));
    const mostBytes = server.mostPayloadBytes - ENVELOPE_BYTES;
    if (body.length > mostBytes)
      throw new InputError(
        `${record.name} packs to ${body.length} bytes, and the server's max_payload allows ${mostBytes}`,
      );
    await server.ask(() => bucket.put(`order.${record.run}`, body));
    await server.ask(() => bucket.create(twinKey(record.name), encode(record)), WRONG_REVISION);
    // Read back, since a request that was sent twice is refused the second time.
    if ((await this.twin(record.name))?.value.run === record.run) return true;
    await this.purge(`order.${record.run}`);
    return false;
  }

  async order(run: string): Promise<Order> {
    const entry = await this.server.ask(() => this.bucket.get(`order.${run}`));
    const order = entry && parse(entry.key, orderSchema, () => unpack(Buffer.from(entry.value)).toString());
    if (!order) throw new InputError('its definition in NATS is missing or cannot be read');
    return order;
  }

  /** False if the record has changed since it was read. */
  async change({ key, value, revision }: TwinEntry, changes: Partial<TwinRecord>): Promise<boolean> {
    const text = encode({ ...value, ...changes });
    return (await this.server.ask(() => this.bucket.update(key, text, revision), WRONG_REVISION)) !== undefined;
  }

  async remove({ key, value }: TwinEntry): Promise<void> {
    await this.purge(key);
    await this.purge(`order.${value.run}`);
  }

  async announce(worker: WorkerRecord): Promise<void> {
    await this.server.ask(() => this.bucket.put(`worker.${worker.id}`, encode(worker)));
  }

  forgetWorker(id: string): Promise<void> {
    return this.purge(`worker.${id}`);
  }

  /** The clock by which entries are stamped. */
  async serverMilliseconds(): Promise<number> {
    await this.server.ask(() => this.bucket.put('clock', ''));
    return (await this.server.ask(() => this.bucket.get('clock')))?.created.getTime() ?? 0;
  }

  close(): Promise<void> {
    return this.server.close();
  }

  private async get<Value>(key: string, schema: z.ZodType<Value>): Promise<Entry<Value> | undefined> {
    const entry = await this.server.ask(() => this.bucket.get(key));
    const value = entry && parse(key, schema, () => entry.string());
    if (!entry || !value) return undefined;
    return { key, value, revision: entry.revision, writtenMilliseconds: entry.created.getTime() };
  }

  /** KV's own delete leaves a marker for ever, and every look at the fleet would read it. */
  private async purge(key: string): Promise<void> {
    await this.server.ask(() => this.server.manager.streams.purge(STREAM, { filter: PREFIX + key }));
  }
}
