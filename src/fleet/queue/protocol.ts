/** What sweeps and workers say to each other. Each side checks what it hears. */
import { deflateSync, inflateSync } from 'node:zlib';
import { RequestError } from '@nats-io/transport-node';
import { z } from 'zod';
import type { PointResult } from '../../analytics/sweep/job.js';
import { fromExactJson, toExactJson } from '../../journal/exact-json.js';

/** How often each side shows that it is there. */
export const BEAT_MILLISECONDS = 1000;
/** A worker that misses this many beats has lost its points. */
export const MOST_MISSED_BEATS = 3;
export const MOST_PARCEL_BYTES = 512 << 20;
export const MOST_MESSAGE_BYTES = 64 << 20;

export const ROLL_CALL = 'lineshaft-sweep.roll-call';
export const senderSubject = (sweep: string): string => `lineshaft-sweep.sender.${sweep}`;

const whole = z.number().int().nonnegative();
const name = z.string().max(200);
export const valuesSchema = z.record(z.string(), z.number());

const label = (mostBytes: number) => z.object({ chunks: whole, bytes: whole.max(mostBytes), sha256: z.string() });
export type ParcelLabel = z.infer<ReturnType<typeof label>>;

/** A message in the work queue. */
export const orderSchema = z.object({
  sweep: z.string().regex(/^[0-9a-f]{16}$/),
  number: whole,
  point: z.strictObject({ set: valuesSchema, seed: whole.optional(), captureTick: whole.optional() }),
  parcels: z.object({ job: label(MOST_MESSAGE_BYTES), data: label(MOST_PARCEL_BYTES) }),
});
export type Order = z.infer<typeof orderSchema>;

/** A worker's answer to the roll call. It must keep this form in every release. */
export const presenceSchema = z.object({ id: name, name, build: name, threads: whole });

const resultSchema = z.union([
  z.object({ refused: z.object({ message: z.string() }) }),
  z.object({ failure: z.object({}).nullable(), hash: z.string(), kpis: z.object({}), analytics: z.object({}) }),
]);

const newsSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal(['working', 'returned', 'unsupplied']) }),
  z.object({ kind: z.literal('failed'), reason: z.string() }),
  z.object({ kind: z.literal('done'), result: z.custom<PointResult>((each) => resultSchema.safeParse(each).success) }),
]);
export type News = z.infer<typeof newsSchema>;

/** From a worker to the sweep, about one attempt at one point. */
export const reportSchema = z.object({ number: whole, worker: name, attempt: name, news: newsSchema });
export type Report = z.infer<typeof reportSchema>;

/** `taken`: another worker has the point. `over`: its result is in. */
export type Verdict = 'yours' | 'taken' | 'over';

export const encode = (value: unknown): Buffer => deflateSync(toExactJson(value));

/** Nothing if it is not of that form. It is given back as it was sent, with its keys in their order. */
export function decode<Value>(schema: z.ZodType<Value>, bytes: Uint8Array): Value | undefined {
  try {
    const value = fromExactJson(inflateSync(bytes, { maxOutputLength: MOST_MESSAGE_BYTES }).toString());
    return schema.safeParse(value).success ? (value as Value) : undefined;
  } catch {
    return undefined;
  }
}

/** Whether a request failed because nobody listens, and not because the server or the listener is slow. */
export const isUnheard = (error: unknown): boolean => error instanceof RequestError && error.isNoResponders();
