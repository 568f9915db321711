/** All that is needed to carry a run on from one tick, with none of the user's files. */
import { z } from 'zod';
import { INPUT_PORTS, POSITION_PORTS } from '../motion/ports.js';
import type { Definition } from '../twin/definition.js';
import type { FeedStart } from '../twin/feed.js';
import type { SimulationState } from '../twin/state.js';
import { fromExactJson, toExactJson } from './exact-json.js';
import { pack, unpack } from './packing.js';

/** Which run this is. */
export interface JournalHeader {
  run: string;
  /** The wall-clock time of tick 0. A resumed run gets a later one, which holds for the ticks after that checkpoint. */
  startMilliseconds: number;
  paced: boolean;
  definition: Definition;
  /** The ports that are driven from outside. */
  feed?: FeedStart;
  /** The length that the run was given, if any. Expectations hold for a run that reached it. */
  plannedTicks?: number;
  /** For a fork: the run that it left, and when. */
  parent?: { run: string; tick: number };
}

export interface Checkpoint {
  header: JournalHeader;
  /** The release that wrote it, and the layout of its state: see `stateLayout`. */
  release: string;
  layout: string;
  state: SimulationState;
  hash: string;
  /** Of the whole state, where `hash` covers only what every release agrees on: see `stateSeal`. */
  seal?: string;
  /** How far each named subscriber is known to have got, so that it can catch up after a restart. */
  marks: Record<string, number>;
}

/** Some 3,000 years from 1970, which leaves every tick a valid date. */
const FURTHEST_START_MILLISECONDS = 1e14;

const whole = z.number().int().nonnegative();
const document = z.looseObject({ data: z.unknown(), lines: z.record(z.string(), z.number()).optional() });
const checkpointSchema = z.looseObject({
  header: z.looseObject({
    run: z.string(),
    startMilliseconds: z.number().min(-FURTHEST_START_MILLISECONDS).max(FURTHEST_START_MILLISECONDS),
    paced: z.boolean(),
    definition: z.looseObject({
      twin: document,
      scenario: document.nullable(),
      program: z.looseObject({
        dialect: z.string(),
        file: z.string(),
        text: z.string(),
        files: z.record(z.string(), z.string()),
      }),
      parameters: z.record(z.string(), z.number()),
      seed: z.number(),
      real: z
        .record(z.string(), z.looseObject({ tolerance: z.number().optional(), align: z.string().optional() }))
        .optional(),
    }),
    feed: z
      .looseObject({
        signals: z.array(whole.lt(POSITION_PORTS.length)),
        positions: z.array(z.number()),
        inputs: z.array(whole.lt(INPUT_PORTS.length)),
        levels: z.array(z.literal([0, 1])),
      })
      .optional(),
    plannedTicks: whole.optional(),
    parent: z.looseObject({ run: z.string(), tick: whole }).optional(),
  }),
  release: z.string(),
  layout: z.string(),
  state: z.looseObject({}),
  hash: z.string(),
  seal: z.string().optional(),
  marks: z.record(z.string(), z.number()),
});

export function encodeCheckpoint(checkpoint: Checkpoint): Buffer {
  return pack(Buffer.from(toExactJson(checkpoint)));
}

/** Throws if the body is not a checkpoint. */
export function decodeCheckpoint(body: Buffer): Checkpoint {
  const checkpoint = fromExactJson(unpack(body).toString());
  checkpointSchema.parse(checkpoint);
  return checkpoint as Checkpoint;
}
