/**
 * A drum whose blades cut a moving web as they sweep through it.
 *
 * In: the web's and the drum's true positions, the drum's as the travel of a blade's tip. Out: sheets, and a fault when
 * the web piles up against a blade. The web parts where a blade points straight at it. For as long as the blade is in
 * the web, whatever it gains on the web pulls at it, and whatever it loses pushes it up.
 */
import { z } from 'zod';
import { clamp, sineOfTurns } from '../../motion/portable-math.js';
import {
  type Cut,
  type CutHistory,
  createCutHistory,
  judgeCut,
  lengthQuality,
  lengthSettings,
  scrapPart,
  watchOverrun,
  withdrawCutVerdict,
} from '../cut-judge.js';
import { crossingFraction, type Part, type PartKind, partSchema, shown, type World } from '../part.js';
import { ageOrders, fillOrder, longestOrder, type Orders, placeOrder } from './orders.js';

const MOST_BLADES = 16;

const schema = partSchema('rotary-knife', 'Cuts a moving web with blades on a drum, and measures each sheet.', {
  stock: z.string().describe('The master or axis that feeds the web.'),
  drum: z.string().describe("The axis that turns the drum. Its position is the travel of a blade's tip."),
  at: z.number().default(0).describe('Where the drum is along the line.'),
  circumference: z.number().positive().describe("The tip's travel in one turn."),
  blades: z.number().int().min(1).max(MOST_BLADES).default(1).describe('Evenly spaced around the drum.'),
  cutsAt: z
    .number()
    .optional()
    .describe('A position of the drum at which a blade points at the web. By default it starts midway between two.'),
  contact: z.number().positive().describe("The tip's travel from entering the web to leaving it."),
  tearDistance: z.number().positive().describe('A blade that gains more than this on the web while in it tears it.'),
  buckleDistance: z.number().positive().describe('A blade that loses more than this buckles it.'),
  ...lengthSettings,
  changeSheets: z
    .number()
    .int()
    .min(1)
    .max(100)
    .default(2)
    .describe('How many sheets may still have the old length after a change, counting the one under way.'),
});
export type RotaryKnifeSettings = z.output<typeof schema>;

/** One blade's way through the web. Places are distances along the web from its leading edge. */
export interface Pass {
  /** Which of the blades that have come round since the start. */
  blade: number;
  least: number;
  most: number;
  damage: 'torn' | 'buckled' | null;
  jammed: boolean;
  /** Where the web parted, once it has. */
  cutPlace: number | null;
}

export interface RotaryKnifeState extends CutHistory {
  orders: Orders;
  pass: Pass | null;
}

export const rotaryKnife: PartKind<typeof schema> = {
  schema,
  build(settings, wiring): Part<RotaryKnifeState> {
    const stock = wiring.track(settings.stock, 'stock');
    const drum = wiring.track(settings.drum, 'drum');
    const { at, circumference, blades, contact, tearDistance, buckleDistance, length, tolerance } = settings;
    const pitch = circumference / blades;
    const { cutsAt = pitch / 2, changeSheets } = settings;
    const radius = circumference / (2 * Math.PI);
    const reach = contact / 2;
    const mostContact = Math.min(pitch, circumference / 2);
    if (contact >= mostContact)
      wiring.refuse('contact', `must be less than ${shown(mostContact)}: half a turn, or the way to the next blade`);

    /** `arc` is the tip's travel past the cut. Ahead of the leading edge the blade touches nothing. */
    const placeAt = (world: World, fraction: number, arc: number): number => {
      const before = stock.before(world);
      const tip = at + radius * sineOfTurns(arc / circumference);
      return Math.max(0, before + (stock.now(world) - before) * fraction - tip);
    };

    const touch = (state: RotaryKnifeState, pass: Pass, world: World, place: number): void => {
      pass.least = Math.min(pass.least, place);
      pass.most = Math.max(pass.most, place);
      if (pass.most - place > tearDistance) pass.damage ??= 'torn';
      if (place - pass.least > buckleDistance) pass.damage ??= 'buckled';
      if (pass.jammed || place - pass.least <= Math.max(pitch / 2, buckleDistance)) return;
      pass.jammed = true;
      world.rack.outcomes.push({ kind: 'fault', type: 'jam', message: 'the web has piled up against the blade' });
      scrapPart(state, 'buckled', 'the sheet was crushed against the blade', world.rack.outcomes);
    };

    const leave = (state: RotaryKnifeState, { cutPlace, damage }: Pass, world: World): void => {
      const { last, orders } = state;
      state.pass = null;
      // A blade that backs out, or comes back through the last cut, parts nothing new.
      if (cutPlace === null || cutPlace <= (last ? last.most + tolerance : 0)) {
        if (last && damage) last.damage ??= damage;
        return;
      }
      const cut: Cut = { least: cutPlace, most: cutPlace };
      if (damage) cut.damage = damage;
      if (last) state.orderedLength = fillOrder(orders, cutPlace - last.most, tolerance);
      ageOrders(orders, changeSheets);
      world.rack.outcomes.push(judgeCut(state, cut, longestOrder(orders), tolerance, wiring.unit));
    };

    /** A blade that touches the web in this tick, going from `before` to `now` past the cut. */
    const sweep = (state: RotaryKnifeState, world: World, blade: number, before: number, now: number): void => {
      if (state.pass && state.pass.blade !== blade) leave(state, state.pass, world);
      if (!state.pass) {
        const arc = clamp(before, -reach, reach);
        const place = placeAt(world, arc === before ? 0 : crossingFraction(before, now, arc), arc);
        state.pass = { blade, least: place, most: place, damage: null, jammed: false, cutPlace: null };
      }
      const { pass } = state;
      if (before < 0 !== now < 0) pass.cutPlace ??= placeAt(world, crossingFraction(before, now, 0), 0);
      const arc = clamp(now, -reach, reach);
      touch(state, pass, world, placeAt(world, crossingFraction(before, now, arc), arc));
      if (Math.abs(now) >= reach) leave(state, pass, world);
    };

    return {
      quality: lengthQuality(tolerance, wiring.unit),
      withdrawVerdict: withdrawCutVerdict,
      create: () => ({ ...createCutHistory(length), orders: [{ length, lateCuts: 0 }], pass: null }),
      step(state, world) {
        const { orders } = state;
        if (orders[orders.length - 1].length !== length) {
          placeOrder(orders, length, state.pass !== null && state.pass.cutPlace !== null);
          state.orderedLength = longestOrder(orders);
        }
        const before = drum.before(world) - cutsAt;
        const now = drum.now(world) - cutsAt;
        const first = Math.ceil((Math.min(before, now) - reach) / pitch);
        const last = Math.floor((Math.max(before, now) + reach) / pitch);
        // Only a command that jumps brings more blades round in one tick, and it must not stall the run.
        const count = Math.min(last - first + 1, MOST_BLADES);
        for (let i = 0; i < count; i++) {
          const blade = now >= before ? first + i : last - i;
          sweep(state, world, blade, before - blade * pitch, now - blade * pitch);
        }
        watchOverrun(state, stock.now(world) - at, world.rack.outcomes);
      },
    };
  },
};
