/**
 * A shear that an output fires, and that cuts in an instant a fixed time later.
 *
 * In: the stock, the output, and a carriage if the knife rides on one. Out: parts. The stock moves on during the delay,
 * so a change of line speed from one cut to the next changes the part's length.
 */
import { z } from 'zod';
import { isOutputOn } from '../motion/rack.js';
import { TICKS_PER_SECOND } from '../motion/time.js';
import {
  type CutHistory,
  createCutHistory,
  judgeCut,
  lengthQuality,
  lengthSettings,
  watchOverrun,
  withdrawCutVerdict,
} from './cut-judge.js';
import { outputSchema, type Part, type PartKind, partSchema } from './part.js';

const schema = partSchema('knife', 'Cuts the stock when an output comes on, and measures each part.', {
  stock: z.string().describe('The master or axis that feeds the material.'),
  at: z.number().default(0).describe('Where the knife is, or how far along its carriage.'),
  carriage: z.string().optional().describe('The axis that it rides on.'),
  output: outputSchema,
  delaySeconds: z
    .number()
    .min(0)
    .max(10)
    .default(0)
    .describe('From the output to the cut. It cannot be fired again meanwhile.'),
  ...lengthSettings,
});
export type KnifeSettings = z.output<typeof schema>;

export interface KnifeState extends CutHistory {
  on: boolean;
  /** When the blade lands, in ticks with their fraction; -1 while it is at rest. */
  landsAt: number;
}

export const knife: PartKind<typeof schema> = {
  schema,
  build(settings, wiring): Part<KnifeState> {
    const stock = wiring.track(settings.stock, 'stock');
    const carriage = settings.carriage === undefined ? undefined : wiring.track(settings.carriage, 'carriage');
    const output = wiring.output(settings.output);
    const { at, length, tolerance, delaySeconds } = settings;
    return {
      quality: lengthQuality(tolerance, wiring.unit),
      withdrawVerdict: withdrawCutVerdict,
      create: () => ({ ...createCutHistory(length), on: false, landsAt: -1 }),
      step(state, world) {
        const { rack } = world;
        const on = isOutputOn(rack, output);
        // The program set the output at the instant of the tick before.
        if (on && !state.on && state.landsAt < 0) state.landsAt = rack.tick - 1 + delaySeconds * TICKS_PER_SECOND;
        state.on = on;
        const now = stock.now(world) - (carriage?.now(world) ?? 0);
        watchOverrun(state, now - at, rack.outcomes);
        if (state.landsAt < 0 || state.landsAt > rack.tick) return;
        const before = stock.before(world) - (carriage?.before(world) ?? 0);
        const place = now - (now - before) * (rack.tick - state.landsAt) - at;
        state.landsAt = -1;
        if (place > 0 && place !== state.last?.most)
          rack.outcomes.push(judgeCut(state, { least: place, most: place }, length, tolerance, wiring.unit));
      },
    };
  },
};
