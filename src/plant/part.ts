/**
 * What every part of the plant has in common.
 *
 * The plant sees only what is physically there: where the material and the loads are, and the controller's outputs.
 * Lengths are in the twin's unit, along the line, with the material moving towards larger positions.
 */
import { z } from 'zod';
import type { Line } from '../masters/line.js';
import { changeInput } from '../motion/inputs.js';
import type { Rack } from '../motion/rack.js';

export interface World {
  rack: Rack;
  /** One for each of the twin's masters. */
  lines: Line[];
  /** Each part's state, in the plant's order. */
  parts: unknown[];
  /** For each input: whether a recording or a fault has taken it from its sensor. */
  overridden: boolean[];
}

/** Something with a position: a master's material, an axis's load, or a part that moves. */
export interface Track {
  now(world: World): number;
  /** A tick ago. */
  before(world: World): number;
}

/** Resolves the names in a part's settings. `key` is the setting, for the message when a name is wrong. */
export interface Wiring {
  /** The twin's unit of length. */
  unit: string;
  /** This part's own seed. */
  seed: number;
  /** This part's place in `World.parts`. */
  index: number;
  track(name: string, key: string): Track;
  /** A part listed above this one, which must be of the given type. */
  part<Built extends Part>(name: string, type: string, key: string): Built;
  input(name: string): number;
  output(name: string): number;
  /** Refuses the twin, naming the setting's line. */
  refuse(key: string, reason: string): never;
}

/** The figure that parts are judged by. A part is good while its `error` lies within the two limits. */
export interface Quality {
  /** Such as `length`. */
  name: string;
  unit: string;
  lowerLimit: number | null;
  upperLimit: number | null;
}

/** A part built from its settings. It is built again when a parameter changes, and keeps its state. */
export interface Part<State = unknown> {
  /** Plain data. */
  create(world: World): State;
  /** Once a tick, after the axes have moved and before the program runs. */
  step(state: State, world: World): void;
  quality?: Quality;
  /** For a judge that has many parts on the line at once: how many are yet to be judged. */
  partsInProgress?(world: World): number;
  /** The latest verdict that still stands is not to be trusted, so the state must no longer show it. */
  withdrawVerdict?(state: State, world: World): void;
  /** Lets the parts below it use it as a track. */
  track?: Track;
  /** What a scenario or a command can do to it. */
  faults?: Record<string, PartFault<State>>;
}

export interface PartFault<State> {
  /** Throws an `InputError` if the fault cannot begin with this amount. It changes nothing. */
  check?(state: State, amount: number | undefined): void;
  /** `on` is false when the fault ends. It begins only with an amount that has passed `check`. */
  apply(state: State, world: World, on: boolean, amount: number | undefined): void;
}

export interface PartKind<Schema extends z.ZodObject = z.ZodObject> {
  schema: Schema;
  build(settings: z.output<Schema>, wiring: Wiring): Part;
}

/** Names end up in topics, tags and file names, so they are kept plain. */
export const nameSchema = z
  .string()
  .regex(
    /^[A-Za-z0-9][A-Za-z0-9_-]{0,63}$/,
    'a name has up to 64 letters, digits, - and _, since it is used in topics and file names',
  );

export const inputSchema = z
  .string()
  .regex(/^(in([1-9]|[12]\d|3[0-2])|(reg|index)[1-8])$/, 'an input is in1 to in32, reg1 to reg8 or index1 to index8');
export const outputSchema = z.string().regex(/^out([1-9]|[12]\d|3[0-2])$/, 'an output is out1 to out32');

export function partSchema<Type extends string, Shape extends z.ZodRawShape>(
  type: Type,
  description: string,
  shape: Shape,
): z.ZodObject<{ type: z.ZodLiteral<Type>; name: z.ZodOptional<z.ZodString> } & Shape, z.core.$strict> {
  const name = nameSchema.optional().describe('How scenarios and other parts refer to it. The default is its type.');
  return z.strictObject({ type: z.literal(type), name, ...shape }).describe(description);
}

/** The part of this tick at which something moving evenly from `before` to `now` passed `at`. */
export function crossingFraction(before: number, now: number, at: number): number {
  const fraction = (at - before) / (now - before);
  return fraction >= 0 && fraction <= 1 ? fraction : 1;
}

/** A sensor's own way to change its input. */
export function sense(world: World, input: number, on: boolean, fraction: number): void {
  if (!world.overridden[input]) changeInput(world.rack.inputs, input, on ? 1 : 0, fraction);
}

/** For messages: enough decimals to show a count. */
export function shown(value: number): string {
  return String(Number(value.toFixed(4)));
}
