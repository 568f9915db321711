/**
 * A saw on a carriage that travels with the stock while a second axis takes the blade across.
 *
 * In: the stock, both axes' true positions, and the output that lowers the blade. Out: parts, and a fault when the
 * blade is dragged. The cut lies wherever the blade was on the stock while it was in it, so a carriage that is out of
 * step makes a wrong or slanted cut whatever the program meant.
 */
import { z } from 'zod';
import { isOutputOn } from '../motion/rack.js';
import {
  type CutHistory,
  createCutHistory,
  judgeCut,
  lengthQuality,
  lengthSettings,
  scrapPart,
  watchOverrun,
  withdrawCutVerdict,
} from './cut-judge.js';
import { crossingFraction, outputSchema, type Part, type PartKind, partSchema, shown, type World } from './part.js';

const schema = partSchema('flying-saw', 'Cuts moving stock, and measures each part.', {
  stock: z.string().describe('The master whose material is cut.'),
  carriage: z.string().describe('The axis that travels with the stock. The blade is at its position.'),
  cross: z.string().describe('The axis that takes the blade across.'),
  blade: outputSchema.optional().describe('The output that lowers the blade. Without one it is always down.'),
  nearEdge: z.number().describe('The position of the cross axis at which the blade meets the stock.'),
  farEdge: z.number().describe('The position at which it is through.'),
  ...lengthSettings,
  jamDistance: z
    .number()
    .positive()
    .optional()
    .describe('Sliding this far with the blade in the stock is a jam. The default is ten tolerances.'),
});
export type SawSettings = z.output<typeof schema>;

export interface SawState extends CutHistory {
  down: boolean;
  /** The length on order when the blade last came down or entered the stock; it holds for the part behind this cut. */
  nextLength: number;
  inStock: boolean;
  /** Whether this pass began at the near edge, and the stretch of stock that it has touched. */
  fromNearEdge: boolean;
  least: number;
  most: number;
  jammed: boolean;
}

export const flyingSaw: PartKind<typeof schema> = {
  schema,
  build(settings, wiring): Part<SawState> {
    const stock = wiring.track(settings.stock, 'stock');
    const carriage = wiring.track(settings.carriage, 'carriage');
    const cross = wiring.track(settings.cross, 'cross');
    const blade = settings.blade === undefined ? -1 : wiring.output(settings.blade);
    const { nearEdge, farEdge, length, tolerance, jamDistance = 10 * tolerance } = settings;
    const { unit } = wiring;
    if (farEdge <= nearEdge) wiring.refuse('farEdge', `must be past nearEdge, which is ${nearEdge}`);

    const placeAt = (world: World, fraction: number): number => {
      const before = stock.before(world) - carriage.before(world);
      return before + (stock.now(world) - carriage.now(world) - before) * fraction;
    };

    const enter = (state: SawState, world: World, before: number, now: number): void => {
      state.inStock = true;
      state.jammed = false;
      state.fromNearEdge = before <= nearEdge;
      state.least = placeAt(world, crossingFraction(before, now, state.fromNearEdge ? nearEdge : farEdge));
      state.most = state.least;
      if (blade < 0) state.nextLength = length;
    };

    const touch = (state: SawState, world: World, place: number): void => {
      state.least = Math.min(state.least, place);
      state.most = Math.max(state.most, place);
      if (state.jammed || state.most - Math.max(0, state.least) <= jamDistance) return;
      state.jammed = true;
      const message = `the blade was dragged more than ${shown(jamDistance)} ${unit} along the stock`;
      world.rack.outcomes.push({ kind: 'fault', type: 'jam', message });
      scrapPart(state, 'blade dragged', 'the part was spoiled by the dragged blade', world.rack.outcomes);
    };

    const leave = (state: SawState, world: World, through: boolean): void => {
      state.inStock = false;
      // Ahead of the leading edge there is nothing to cut, and coming back through the last kerf cuts nothing new.
      const inLastKerf =
        state.last && state.least >= state.last.least - tolerance && state.most <= state.last.most + tolerance;
      if (state.most <= 0 || inLastKerf) return;
      if (through) {
        world.rack.outcomes.push(
          judgeCut(state, { least: state.least, most: state.most }, state.nextLength, tolerance, unit),
        );
      } else if (!state.jammed) {
        world.rack.outcomes.push({
          kind: 'fault',
          type: 'incomplete-cut',
          message: 'the blade left the stock before it was through',
        });
      }
    };

    return {
      quality: lengthQuality(tolerance, unit),
      withdrawVerdict: withdrawCutVerdict,
      create: () => ({
        ...createCutHistory(length),
        down: false,
        nextLength: length,
        inStock: false,
        fromNearEdge: false,
        least: 0,
        most: 0,
        jammed: false,
      }),
      step(state, world) {
        watchOverrun(state, stock.now(world) - carriage.now(world), world.rack.outcomes);
        const down = blade < 0 || isOutputOn(world.rack, blade);
        if (down && !state.down) state.nextLength = length;
        state.down = down;
        if (!down) {
          if (state.inStock) leave(state, world, false);
          return;
        }
        const now = cross.now(world);
        if (!state.inStock) {
          const before = cross.before(world);
          if ((now <= nearEdge && before <= nearEdge) || (now >= farEdge && before >= farEdge)) return;
          enter(state, world, before, now);
        }
        if (now > nearEdge && now < farEdge) {
          touch(state, world, placeAt(world, 1));
          return;
        }
        const atFarEdge = now >= farEdge;
        touch(state, world, placeAt(world, crossingFraction(cross.before(world), now, atFarEdge ? farEdge : nearEdge)));
        leave(state, world, atFarEdge === state.fromNearEdge);
      },
    };
  },
};
