/** The scenario file, once its formulas have been replaced by their values. */
import { z } from 'zod';
import { checkOneAction, commandShape, durationSchema } from './command.js';
import { programSchema, seedSchema, versionSchema } from './twin.js';

const MOST_EVENTS = 10_000;

const eventSchema = z
  .strictObject({ at: durationSchema.describe('When, from the start.'), ...commandShape })
  .superRefine(checkOneAction);

const rangeSchema = z.preprocess(
  (value) => (typeof value === 'number' ? { min: value, max: value } : value),
  z
    .strictObject({ min: z.number().optional(), max: z.number().optional() })
    .refine(({ min, max }) => min !== undefined || max !== undefined, 'needs a number, or min, max or both'),
);

const perPort = <Value extends z.ZodType>(value: Value): z.ZodOptional<z.ZodRecord<z.ZodString, Value>> =>
  z.record(z.string(), value).optional();

const traceSchema = z
  .strictObject({
    file: z
      .string()
      .refine(
        (file) => !/^https?:\/\/[^/?#]*@/i.test(file),
        'a scenario is copied into journals, so its URL takes no password; set LINESHAFT_INFLUX_PASSWORD instead',
      )
      .describe('Relative to this file, or an InfluxDB URL.'),
    map: perPort(z.union([z.string(), z.int()])),
    as: perPort(z.string()).describe('position, velocity, velocity/min, quadrature or step-dir.'),
    scale: perPort(z.number()),
    wrap: perPort(z.number()),
    period: durationSchema.optional(),
    timeUnit: z.string().optional(),
    dateOrder: z.enum(['dmy', 'mdy', 'ymd']).optional(),
    encoding: z.string().optional(),
    decimal: z.enum(['.', ',']).optional(),
    from: durationSchema.optional().describe('Where to start, from the first row.'),
    to: durationSchema.optional().describe('Where to end, from the first row.'),
    speed: z.number().positive().optional().describe('How many times faster than it was recorded it plays.'),
    loop: z.boolean().optional().describe("Plays it again and again, for the scenario's duration."),
  })
  .describe('A recording that drives ports, with the settings of the flags of the same names.');

export const scenarioSchema = z
  .strictObject({
    version: versionSchema,
    description: z.string().default(''),
    twin: z.string().describe('The name of a bundled twin, or a twin file relative to this one.'),
    program: programSchema.optional().describe("Another program for the twin's plant."),
    duration: durationSchema.optional(),
    seed: seedSchema.optional(),
    set: z.record(z.string(), z.number()).default({}).describe('Values for parameters from the start.'),
    trace: traceSchema.optional(),
    events: z.array(eventSchema).max(MOST_EVENTS).default([]),
    expect: z
      .record(z.string(), rangeSchema)
      .default({})
      .describe(
        'What must hold at the end: a figure such as rejects, yield, cpk, variables.VAR1, events.jam, axis1.actual or axes.axis1.errorPeak.',
      ),
  })
  .meta({ title: 'Lineshaft scenario' });

export type Scenario = z.output<typeof scenarioSchema>;
export type TraceSettings = z.output<typeof traceSchema>;
export type Range = z.output<typeof rangeSchema>;
