/** Bytes that travel through JetStream as compressed chunks, under one checksum. */
import { createHash } from 'node:crypto';
import { promisify } from 'node:util';
import { deflate, inflateSync } from 'node:zlib';
import { InputError } from '../../text/input-error.js';
import { MOST_PARCEL_BYTES, type Order, type ParcelLabel } from './protocol.js';
import type { WorkQueue } from './work-queue.js';

const MOST_CHUNK_BYTES = 256 << 10;

export type Pieces = AsyncIterable<Buffer> | Iterable<Buffer>;

export interface Parcel {
  label: ParcelLabel;
  chunks: Buffer[];
}

/** A chunk has expired, or has yet to be sent. */
export class ParcelMissing extends Error {}

export function refuseSize(bytes: number, file: string | undefined): void {
  if (bytes > MOST_PARCEL_BYTES)
    throw new InputError(`it is past the ${MOST_PARCEL_BYTES >> 20} MiB that a sweep sends to workers`, { file });
}

export async function packParcel(queue: WorkQueue, pieces: Pieces, file?: string): Promise<Parcel> {
  // Half, since the server's API gives a chunk back in base 64.
  const chunkBytes = Math.min(MOST_CHUNK_BYTES, queue.server.mostPayloadBytes >> 1);
  const hash = createHash('sha256');
  const chunks: Buffer[] = [];
  let held: Buffer[] = [];
  let bytes = 0;
  const cut = async (leastBytes: number): Promise<void> => {
    let rest = Buffer.concat(held);
    for (; rest.length >= leastBytes; rest = rest.subarray(chunkBytes))
      chunks.push(await promisify(deflate)(rest.subarray(0, chunkBytes), { level: 1 }));
    held = [rest];
  };
  for await (const piece of pieces) {
    bytes += piece.length;
    refuseSize(bytes, file);
    hash.update(piece);
    held.push(piece);
    if (bytes >= (chunks.length + 1) * chunkBytes) await cut(chunkBytes);
  }
  await cut(1);
  return { chunks, label: { chunks: chunks.length, bytes, sha256: hash.digest('hex') } };
}

export async function sendParcels(
  queue: WorkQueue,
  sweep: string,
  parcels: Record<string, Parcel>,
  signal: AbortSignal,
): Promise<void> {
  for (const [name, { chunks }] of Object.entries(parcels))
    for (const [at, chunk] of chunks.entries()) {
      signal.throwIfAborted();
      await queue.putChunk(sweep, `${name}.${at}`, chunk);
    }
}

/** Nothing that it yields may be used before it has ended, since that is when the checksum is known. */
export async function* fetchParcel(queue: WorkQueue, order: Order, name: 'job' | 'data'): AsyncGenerator<Buffer> {
  const label = order.parcels[name];
  const hash = createHash('sha256');
  let bytes = 0;
  for (let at = 0; at < label.chunks && bytes <= label.bytes; at++) {
    const chunk = await queue.getChunk(order.sweep, `${name}.${at}`);
    if (!chunk) throw new ParcelMissing();
    const piece = inflateSync(chunk, { maxOutputLength: MOST_CHUNK_BYTES });
    bytes += piece.length;
    hash.update(piece);
    yield piece;
  }
  if (hash.digest('hex') !== label.sha256) throw new Error(`the sweep's ${name} fails its checksum`);
}
