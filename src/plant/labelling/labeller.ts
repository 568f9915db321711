/**
 * A wipe-on labelling head beside a bottle conveyor, and the check that follows it.
 *
 * In: the web's and the belt's true positions. Out: a part for each bottle. A label sticks to whatever is at the wiper
 * at the instant that its leading edge gets there, and that fixes its place. With no bottle there it is lost.
 */
import { z } from 'zod';
import { conveyorOf, conveyorSchema } from '../filling/bottle-conveyor.js';
import { crossingFraction, type Part, type PartKind, partSchema, shown, type World } from '../part.js';
import { MOST_MARKS_PER_TICK } from '../printing/marks.js';
import { type Judged, remember, withdrawLatest } from '../verdict.js';
import { judgeLabels } from './label-judge.js';
import { webOf, webSchema } from './label-web.js';

/** A web that runs on beside a bottle that stands would otherwise fill the memory. */
const MOST_LABELS_PER_BOTTLE = 4;

const schema = partSchema('labeller', 'Wipes labels onto bottles, and measures where they land.', {
  web: webSchema,
  conveyor: conveyorSchema,
  at: z.number().default(0).describe('Where the wiper is, along both the web and the conveyor.'),
  offset: z.number().default(0).describe("How far ahead of a bottle's centre the label's centre belongs."),
  tolerance: z.number().positive().describe('A bottle whose label is further from its place than this is a reject.'),
  checkAt: z.number().describe("Where a bottle's centre is when it is judged."),
});
export type LabellerSettings = z.output<typeof schema>;

export interface Labelled {
  /** The bottle's. */
  number: number;
  /** For each label on it: how far it is ahead of its place. */
  errors: number[];
}

export interface JudgedBottle extends Labelled, Judged {
  error: number | null;
}

export interface LabellerState {
  /** The next label to reach the wiper. One that has left the backing does not come back when the web backs up. */
  nextLabel: number;
  /** Bottles up to this number have been judged, or were past the wiper at the start. */
  lastBottle: number;
  /** Those that have a label and are yet to be judged. */
  labelled: Labelled[];
  /** The latest, oldest first. */
  judged: JudgedBottle[];
}

export const labeller: PartKind<typeof schema> = {
  schema,
  build(settings, wiring): Part<LabellerState> {
    const web = webOf(wiring, settings.web);
    const conveyor = conveyorOf(wiring, settings.conveyor);
    const { gaps } = web;
    const { belt } = conveyor;
    const { at, offset, tolerance, checkAt } = settings;
    const { pitch, gap } = web.settings;
    const { diameter, infeed, exit } = conveyor.settings;
    const { unit } = wiring;
    const radius = diameter / 2;
    /** Where a label's leading edge belongs, from the bottle's centre. */
    const aim = offset + (pitch - gap) / 2;
    web.checkCovers(at, (reason) => wiring.refuse('at', reason));
    if (at - radius < infeed) wiring.refuse('at', `must be at least ${radius} past the infeed, which is ${infeed}`);
    if (checkAt < at + radius || checkAt > exit)
      wiring.refuse('checkAt', `must be clear of the wiper and on the conveyor, from ${at + radius} to ${exit}`);
    if (Math.abs(aim) > radius)
      wiring.refuse('offset', `a label ${shown(pitch - gap)} ${unit} long would begin off a bottle ${diameter} wide`);

    const land = (state: LabellerState, world: World, fraction: number): void => {
      const before = belt.before(world);
      const place = at - before - (belt.now(world) - before) * fraction;
      const bottle = conveyor.bottles(world).find(({ behind }) => Math.abs(place + behind) <= radius);
      if (!bottle) {
        world.rack.outcomes.push({ kind: 'note', type: 'stray-label', message: 'a label met no bottle, and is lost' });
        return;
      }
      const { number, behind } = bottle;
      if (number <= state.lastBottle) return;
      const errors = state.labelled.find((each) => each.number === number)?.errors;
      const error = place + behind - aim;
      if (!errors) state.labelled.push({ number, errors: [error] });
      else if (errors.length < MOST_LABELS_PER_BOTTLE) errors.push(error);
    };

    const dispense = (state: LabellerState, world: World): void => {
      const now = gaps.track.now(world);
      for (let count = 0; count < MOST_MARKS_PER_TICK; count++) {
        const due = gaps.placeOf(world, state.nextLabel) + gap + at;
        if (due > now) return;
        if (!web.isMissing(world, state.nextLabel++))
          land(state, world, crossingFraction(gaps.track.before(world), now, due));
      }
      state.nextLabel = gaps.numberAfter(world, now - gap - at);
    };

    const judge = (state: LabellerState, world: World, number: number): void => {
      const { errors = [] } = state.labelled.find((each) => each.number === number) ?? {};
      const outcome = judgeLabels(number, errors, tolerance, unit);
      const { good, reason = null, error = null } = outcome;
      const verdict = good ? 'good' : 'reject';
      world.rack.outcomes.push(outcome);
      state.lastBottle = number;
      state.labelled = state.labelled.filter((each) => each.number > number);
      state.judged = remember<JudgedBottle>(state.judged, { number, errors, error, reason, verdict });
    };

    return {
      quality: { name: 'placement', unit, lowerLimit: -tolerance, upperLimit: tolerance },
      partsInProgress: () => Math.ceil((checkAt - at + radius) / conveyor.settings.pitch) + 1,
      withdrawVerdict: (state) => withdrawLatest(state.judged),
      create: (world) => ({
        nextLabel: gaps.numberAfter(world, gaps.track.now(world) - gap - at),
        lastBottle: conveyor.bottles(world).findLast(({ behind }) => belt.now(world) - behind + aim > at)?.number ?? 0,
        labelled: [],
        judged: [],
      }),
      step(state, world) {
        dispense(state, world);
        const bottles = conveyor.bottles(world);
        const now = belt.now(world);
        for (let i = 0; i < bottles.length && now - bottles[i].behind >= checkAt; i++)
          if (bottles[i].number > state.lastBottle) judge(state, world, bottles[i].number);
      },
    };
  },
};
