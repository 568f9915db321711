/** A run of ticks: what came from outside, what came of it, and enough to tell where a replay departs from it. */
import { z } from 'zod';
import { INPUT_PORTS } from '../motion/ports.js';
import type { FeedEdge } from '../twin/feed.js';
import type { Command } from '../twin/schema/command.js';
import type { Simulation } from '../twin/simulation.js';
import type { TwinEvent } from '../twin/tick.js';
import { fromExactJson, toExactJson } from './exact-json.js';
import { pack, unpack } from './packing.js';
import { decodePositions, encodePositions } from './positions.js';

export interface Span {
  /** One for each tick: see `tickCheck`. */
  checks: Uint16Array;
  /** For each of the feed's positions, its count at each tick. */
  positions: number[][];
  edges: (FeedEdge & { tick: number })[];
  /** The first and last tick of each stretch whose values were not really received. */
  stale?: [first: number, last: number][];
  /** Each with the tick at which it took effect. */
  commands: { tick: number; command: Command }[];
  events: TwinEvent[];
  /** The run's hash at the last tick. */
  hash: string;
  /** Those that changed: see `Checkpoint.marks`. */
  marks?: Record<string, number>;
  /** The writer closed the journal here. */
  closed?: boolean;
}

/** Sixteen bits of the running digest. Once two runs differ, all but one in 65,536 of their ticks show it. */
export function tickCheck({ state }: Simulation): number {
  return state.digest.low & 0xffff;
}

const whole = z.number().int().nonnegative();
const notesSchema = z.object({
  columns: whole.max(256),
  hash: z.string(),
  edges: z
    .array(
      z.object({
        tick: whole,
        input: whole.lt(INPUT_PORTS.length),
        level: z.literal([0, 1]),
        fraction: z.number().min(0).max(1),
        positions: z.array(z.number()),
      }),
    )
    .default([]),
  stale: z.array(z.tuple([whole, whole])).optional(),
  commands: z
    .array(z.object({ tick: whole, command: z.looseObject({}).refine((command) => Object.keys(command).length > 0) }))
    .default([]),
  events: z
    .array(
      z.looseObject({
        tick: whole,
        time: z.number(),
        sequence: whole,
        kind: z.string(),
        type: z.string(),
        message: z.string(),
      }),
    )
    .default([]),
  marks: z.record(z.string(), z.number()).optional(),
  closed: z.boolean().optional(),
});

export function encodeSpan({ checks, positions, edges, commands, events, ...rest }: Span): Buffer {
  const lists = Object.entries({ edges, commands, events }).filter(([, list]) => list.length > 0);
  const notes = toExactJson({ columns: positions.length, ...rest, ...Object.fromEntries(lists) });
  // The checks are as good as random, so they stay out of the packed part.
  const front = Buffer.allocUnsafe(4 + 2 * checks.length);
  front.writeUInt32LE(checks.length);
  for (let i = 0; i < checks.length; i++) front.writeUInt16LE(checks[i], 4 + 2 * i);
  return Buffer.concat([front, pack(Buffer.concat([Buffer.from(`${notes}\n`), ...positions.map(encodePositions)]))]);
}

/** Throws if the body is not a span. */
export function decodeSpan(body: Buffer): Span {
  const ticks = body.readUInt32LE();
  if (4 + 2 * ticks > body.length) throw new RangeError('its checks are cut short');
  const checks = new Uint16Array(ticks);
  for (let i = 0; i < ticks; i++) checks[i] = body[4 + 2 * i] | (body[5 + 2 * i] << 8);
  const bytes = unpack(body.subarray(4 + 2 * ticks));
  let at = bytes.indexOf('\n') + 1;
  const { columns, ...notes } = notesSchema.parse(fromExactJson(bytes.toString('utf8', 0, at)));
  const positions = Array.from({ length: columns }, () => {
    const { counts, end } = decodePositions(bytes, at, ticks);
    at = end;
    return counts;
  });
  return { ...(notes as unknown as Omit<Span, 'checks' | 'positions'>), checks, positions };
}
