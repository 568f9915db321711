/** An axis's drive in a twin file. A motor's figures are in SI units at its shaft, as on a data sheet. */
import { z } from 'zod';

const MOST_FIGURE = 1e9;
const positive = (description: string): z.ZodNumber =>
  z.number().min(1e-9, 'must be more than 0').max(MOST_FIGURE).describe(description);
const orZero = (description: string): z.ZodDefault<z.ZodNumber> =>
  z.number().min(0).max(MOST_FIGURE).default(0).describe(description);

const amplifierSchema = z.discriminatedUnion('mode', [
  z
    .strictObject({
      mode: z.literal('torque'),
      torqueAt10V: positive('N·m. The default is maxTorque.').optional(),
    })
    .describe('The voltage asks for a torque.'),
  z
    .strictObject({
      mode: z.literal('velocity'),
      rpmAt10V: positive('Turns of the motor a minute.'),
      lagSeconds: z.number().min(0).max(10).default(0.005).describe("The time constant of the amplifier's own loop."),
    })
    .describe('The voltage asks for a speed.'),
]);

const deadband = orZero('At rest, an error of up to this many counts is not corrected.');

const filterSchema = z.discriminatedUnion('type', [
  z.strictObject({
    type: z.literal('pid'),
    p: orZero('For each count of error.'),
    i: orZero('For each count-second of error.'),
    d: orZero('For each count by which the error changes in 500 µs.'),
    deadbandCounts: deadband,
  }),
  z.strictObject({
    type: z.literal('pav'),
    p: orZero('For each count of error.'),
    velocityFeedForward: orZero('For each count commanded in 500 µs.'),
    accelerationFeedForward: orZero('For each count by which that changes in 500 µs.'),
    deadbandCounts: deadband,
  }),
  z.strictObject({ type: z.literal('direct'), volts: z.number().min(-10).max(10).default(0) }),
]);

const motorSchema = z
  .strictObject({
    type: z.literal('motor'),
    countsPerTurn: z.number().min(1).max(MOST_FIGURE).describe('Encoder counts in one turn of the motor.'),
    inertia: positive('kg·m² of the rotor and the load, as the motor feels it.'),
    maxTorque: positive('N·m that the amplifier and motor cannot exceed.'),
    ratedTorque: positive('N·m that the motor can give for ever. A sweep counts a larger RMS as a failure.').optional(),
    friction: orZero('N·m of Coulomb friction.'),
    viscousFriction: orZero('N·m for each 1,000 rpm.'),
    loadTorque: z
      .number()
      .min(-MOST_FIGURE)
      .max(MOST_FIGURE)
      .default(0)
      .describe('N·m of steady pull in the negative direction, such as a weight.'),
    maxRpm: positive('The motor is not driven faster than this.').optional(),
    maxError: z
      .number()
      .positive()
      .optional()
      .describe("A larger following error, in the twin's unit, trips the drive. The default is 30,000 counts."),
    amplifier: amplifierSchema.default({ mode: 'torque' }),
    voltsPerUnit: z
      .number()
      .min(1e-9, 'must be more than 0')
      .max(10)
      .default(0.005)
      .describe("Volts for one unit of the filter's sum."),
    filter: filterSchema.describe('The gains at power-up. A program may change them.'),
  })
  .describe('A servo loop at 500 µs, through ±10 V into a motor with inertia, friction and a torque limit.');

export const driveSchema = z.discriminatedUnion('type', [
  z.strictObject({ type: z.literal('ideal') }).describe('The load is always where it is commanded.'),
  z.strictObject({ type: z.literal('stepper') }).describe('Open loop: the position is the count of steps sent.'),
  z
    .strictObject({
      type: z.literal('servo'),
      lagSeconds: z.number().min(0).max(10).describe("The position loop's time constant."),
      feedForward: z
        .number()
        .min(0)
        .max(1)
        .default(0)
        .describe('The part of the lag that velocity feed-forward removes.'),
      maxSpeed: z.number().positive().optional().describe('Units a second that the load cannot exceed.'),
      maxError: z.number().positive().optional().describe('A larger following error trips the drive.'),
    })
    .describe('The load trails its command.'),
  motorSchema,
]);

export type MotorSettings = z.output<typeof motorSchema>;
