/** What the fleet keeps in NATS KV. Nothing here names a server or a file to open. */
import { z } from 'zod';
import { nameSchema } from '../../plant/part.js';
import { isNatsSubject } from '../../publish/nats/connection.js';
import type { Definition } from '../../twin/definition.js';

const whole = z.number().int().nonnegative();

/** `beat` goes up with each renewal. Others time how long it stands still, each on its own clock. */
const leaseSchema = z.object({ id: z.string(), name: nameSchema, milliseconds: whole, beat: whole });

export const workerSchema = leaseSchema.extend({ mostTwins: whole, hasBroker: z.boolean() });

export const twinRecordSchema = z.object({
  name: nameSchema,
  run: z.string().regex(/^[\w-]{1,64}$/),
  needsBroker: z.boolean(),
  state: z.enum(['waiting', 'starting', 'running', 'failed', 'ended']),
  /** The last that its journal is known to hold. */
  tick: whole,
  lease: leaseSchema.optional(),
  /** Between workers, by name. It stands until the next one takes the twin. */
  move: z.object({ from: nameSchema.optional(), to: nameSchema.optional() }).optional(),
  /** A user has placed it, so it is not moved to even the load. */
  isPinned: z.boolean().optional(),
  /** The latest, and how many came in a row. */
  failure: z.object({ worker: nameSchema, reason: z.string(), count: whole }).optional(),
});

const feedSchema = z
  .object({
    kind: z.enum(['nats', 'mqtt']),
    /** The default is the twin's own. */
    topic: z.string().optional(),
    delayMilliseconds: z.number().min(10).max(60_000),
    unitMilliseconds: z.number().positive(),
    map: z.record(z.string(), z.string()).optional(),
    scale: z.record(z.string(), z.number()).optional(),
    wrap: z.record(z.string(), z.number()).optional(),
  })
  .refine(({ kind, topic }) => topic === undefined || isTopic(kind, topic));

export const orderSchema = z.object({
  // Building its simulation checks the rest.
  definition: z.custom<Definition>((value) => typeof value === 'object' && value !== null),
  through: whole.optional(),
  retention: z.object({ ticks: whole.optional(), bytes: z.number().positive().optional() }),
  feed: feedSchema.optional(),
});

export type Lease = z.infer<typeof leaseSchema>;
export type WorkerRecord = z.infer<typeof workerSchema>;
export type TwinRecord = z.infer<typeof twinRecordSchema>;
export type FeedOrder = z.infer<typeof feedSchema>;
/** All that a worker needs to run a twin. It never changes. */
export type Order = z.infer<typeof orderSchema>;

export function isTopic(kind: 'nats' | 'mqtt', topic: string): boolean {
  return kind === 'nats' ? isNatsSubject(topic) : topic !== '' && !/\p{Cc}/u.test(topic);
}
