/** The twin file, once its formulas have been replaced by their values. Lengths are in the twin's unit. */
import { z } from 'zod';
import { ANALOG_COUNTS_PER_VOLT } from '../../masters/analog.js';
import { MOST_AXES } from '../../motion/ports.js';
import { nameSchema, type PartKind } from '../../plant/part.js';
import { PART_KINDS } from '../../plant/parts.js';
import { durationSchema } from './command.js';
import { driveSchema } from './drive.js';

export const MOST_PARTS = 64;
export const MOST_PARAMETERS = 256;
const MOST_SPEED = 1e9;
const MOST_START_COUNTS = 1e15;

export const versionSchema = z
  .literal(1, {
    error: ({ input }) => `this release reads version 1${input === '1' ? '; write numbers without quotes' : ''}`,
  })
  .default(1)
  .describe('The version of this file format.');
export const seedSchema = z
  .number()
  .int()
  .min(0)
  .max(0xffffffff)
  .describe('Decides all noise. The same seed gives the same run.');

const parameterSchema = z.preprocess(
  (value) => (typeof value === 'number' ? { default: value } : value),
  z.strictObject({
    default: z.number(),
    min: z.number().optional(),
    max: z.number().optional(),
    unit: z.string().optional(),
    description: z.string().optional(),
  }),
);

export const parametersSchema = z
  .record(
    z.string().regex(/^[A-Za-z][A-Za-z0-9_]*$/, "a parameter's name is a letter, then letters, digits and _"),
    parameterSchema,
  )
  .refine((all) => Object.keys(all).length <= MOST_PARAMETERS, `a twin has at most ${MOST_PARAMETERS}`)
  .default({})
  .describe(
    'Numbers that a run can change with --set. Any number below can be a formula of them, such as $length + 0.2.',
  );

const encoderSchema = z
  .strictObject({
    type: z.literal('encoder'),
    port: z.string().regex(/^(enc[1-8]|menc|vari[1-8])$/, 'an encoder is on enc1 to enc8, menc, or vari1 to vari8'),
    countsPerUnit: z.number().positive().max(1e9),
    speed: z
      .number()
      .min(-MOST_SPEED)
      .max(MOST_SPEED)
      .default(0)
      .describe('Units a second. The line is at this speed from the start.'),
    acceleration: z.number().positive().optional().describe('How fast the speed changes. The default is at once.'),
    start: z.number().default(0).describe("Where the material's leading edge is at the start."),
    reversed: z.boolean().default(false).describe('Whether the encoder counts down as the material goes forward.'),
    slip: z
      .strictObject({
        mean: z.number().gt(-1).lt(1).default(0).describe('The part of the travel that the encoder misses.'),
        deviation: z
          .number()
          .min(0)
          .max(0.25)
          .default(0)
          .describe('Its standard deviation from one stretch to the next.'),
        stretch: z.number().positive().default(1).describe('The length over which the slip stays the same.'),
      })
      .optional(),
    eccentricity: z
      .strictObject({ amplitude: z.number().min(0), circumference: z.number().positive() })
      .optional()
      .describe('An error that repeats with each turn of the measuring wheel.'),
    vibration: z.strictObject({ amplitude: z.number().min(0), hertz: z.number().positive().max(250) }).optional(),
    jitterSeconds: z.number().min(0).max(0.001).default(0).describe('Each sample is early or late by up to this much.'),
  })
  .refine(({ start, countsPerUnit }) => Math.abs(start * countsPerUnit) <= MOST_START_COUNTS, {
    path: ['start'],
    error: 'is too far from 0 to count exactly',
  })
  .describe('Moving material with an encoder on it.');

const analogSchema = z
  .strictObject({
    type: z.literal('analog'),
    port: z.string().regex(/^ani[1-8]$/, 'an analog master is on ani1 to ani8'),
    volts: z.number().default(0),
    swingVolts: z.number().min(0).default(0).describe('The amplitude of a sine about that level.'),
    hertz: z.number().min(0).max(250).default(0),
    noiseVolts: z.number().min(0).default(0).describe('The standard deviation of electrical noise.'),
    countsPerVolt: z.number().positive().default(ANALOG_COUNTS_PER_VOLT),
  })
  .describe('A voltage within ±10 V.');

export const ALIGNMENTS = ['start', 'travel', 'none'] as const;

const realSchema = z
  .strictObject({
    tolerance: z.number().positive().optional().describe('A larger residual is a fault. The default is 100 counts.'),
    align: z
      .enum(ALIGNMENTS)
      .optional()
      .describe(
        'start, the default: the two agree at time 0. travel: the same, for a counter that the program does not preset. none: the counts are compared as they are.',
      ),
  })
  .describe("How the real machine's axis is compared with this one, when a recording or a feed has it.");

const axisSchema = z.strictObject({
  number: z.number().int().min(1).max(MOST_AXES).describe("The controller's number for it."),
  countsPerUnit: z.number().positive().max(1e9),
  travel: z
    .strictObject({ min: z.number().optional(), max: z.number().optional() })
    .optional()
    .describe('Where its limit switches are. It starts at 0.'),
  drive: driveSchema.default({ type: 'ideal' }),
  real: realSchema.optional(),
  rated: z
    .strictObject({ speed: z.number().positive().optional(), acceleration: z.number().positive().optional() })
    .optional()
    .describe('What its mechanics are rated for. Nothing holds it to that, but a sweep counts more as a failure.'),
});

const cycleSchema = z
  .strictObject({
    length: z.number().positive().describe("The master's travel in one cycle."),
    master: z.string().optional().describe('The default is the first.'),
    axis: z
      .string()
      .optional()
      .describe('An axis that sets off forwards once in each cycle, and rests when it is done.'),
  })
  .describe(
    'What repeats on this line. Analytics use it for the time to spare, and to say where in a cycle things happen.',
  );

export const programSchema = z.strictObject({
  dialect: z
    .preprocess((value) => (typeof value === 'number' ? String(value) : value), z.string())
    .describe("The controller's language."),
  file: z.string().describe('Relative to this file.'),
  variables: z
    .record(z.string(), z.number())
    .default({})
    .describe('Set before the program starts, and again whenever a value changes.'),
  statementsPerTick: z
    .number()
    .int()
    .min(1)
    .max(10_000)
    .optional()
    .describe('How many statements the controller gets through in 2 ms.'),
});

const partSchemas = Object.values(PART_KINDS).map(({ schema }) => schema) as [PartKind['schema']];

export const twinSchema = z
  .strictObject({
    version: versionSchema,
    name: nameSchema,
    description: z.string().default(''),
    unit: z.string().min(1).max(16).default('units').describe('The unit of length.'),
    duration: durationSchema.default('60s').describe('How long a run is unless --for says otherwise.'),
    seed: seedSchema.default(1),
    parameters: parametersSchema,
    masters: z
      .record(nameSchema, z.discriminatedUnion('type', [encoderSchema, analogSchema]))
      .superRefine((masters, context) => {
        // An object lists such keys before all others, and the first master is the line's own.
        const [first, second] = Object.keys(masters);
        if (second !== undefined && /^(0|[1-9]\d*)$/.test(first))
          context.addIssue({ code: 'custom', path: [first], message: 'a number cannot name one of several masters' });
      })
      .default({}),
    axes: z.record(nameSchema, axisSchema).default({}),
    plant: z.array(z.discriminatedUnion('type', partSchemas)).max(MOST_PARTS).default([]),
    cycle: cycleSchema.optional(),
    program: programSchema,
  })
  .meta({ title: 'Lineshaft twin' });

export type Twin = z.output<typeof twinSchema>;
export type Parameters = Twin['parameters'];
export type MasterSettings = Twin['masters'][string];
export type EncoderSettings = z.output<typeof encoderSchema>;
export type AxisSettings = z.output<typeof axisSchema>;
export type RealSettings = z.output<typeof realSchema>;
export type Alignment = (typeof ALIGNMENTS)[number];
export type ProgramSettings = z.output<typeof programSchema>;
