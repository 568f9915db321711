/**
 * Labels on a backing strip, pulled along by a driven roll.
 *
 * In: the roll's true position. Out: a track, and the labels on it. It is a printed web whose marks are the gaps, so it
 * stretches and slips in the same way. Label n lies between gap n and gap n + 1.
 */
import { z } from 'zod';
import { InputError } from '../../text/input-error.js';
import { type Part, type PartKind, partSchema, shown, type Wiring, type World } from '../part.js';
import type { Marks } from '../printing/marks.js';
import { buildWeb, type PrintedWeb, shareSchema, type WebState } from '../printing/printed-web.js';

const MOST_MISSING = 100;

const schema = partSchema('label-web', 'A strip of labels whose pitch varies, and which slips.', {
  roll: z.string().describe('The axis or master that pulls it.'),
  pitch: z.number().positive().describe('From one label to the next, as ordered.'),
  gap: z.number().positive().describe('The bare backing between two labels.'),
  from: z.number().describe('Where the web comes onto the line.'),
  to: z.number().describe('Where the backing leaves.'),
  start: z.number().default(0).describe("Where one label's leading edge is at the start."),
  stretch: shareSchema.describe('The share by which a pitch is longer than ordered.'),
  slip: shareSchema.describe("The share of the roll's travel that the web misses."),
});
export type LabelWebSettings = z.output<typeof schema>;

export interface LabelWebState extends WebState {
  /** The numbers of the labels that are not on the backing, in order. */
  missing: number[];
}

export interface LabelWeb extends Part<LabelWebState>, Pick<PrintedWeb, 'checkCovers'> {
  settings: LabelWebSettings;
  gaps: Marks;
  isMissing(world: World, number: number): boolean;
}

export const webSchema = z.string().default('label-web').describe('The name of a label-web above it.');

export function webOf(wiring: Wiring, name: string): LabelWeb {
  return wiring.part<LabelWeb>(name, 'label-web', 'web');
}

/** The first label that is neither on the line nor already missing. */
const nextToComeOn = ({ firstNumber, places, missing }: LabelWebState): number =>
  Math.max(firstNumber + places.length - 1, (missing.at(-1) ?? Number.NEGATIVE_INFINITY) + 1);

export const labelWeb: PartKind<typeof schema> = {
  schema,
  build(settings, wiring): LabelWeb {
    const { pitch, gap, from, to, start } = settings;
    if (gap >= pitch / 2) wiring.refuse('gap', `must be less than half a pitch, ${shown(pitch / 2)}`);
    if (to > from && (start < from || start + gap > to))
      wiring.refuse('start', `must be on the web with the gap ahead of it, from ${from} to ${shown(to - gap)}`);
    const web = buildWeb({ ...settings, repeat: pitch, start: start + gap }, wiring);
    const missingOn = (world: World): number[] => (world.parts[wiring.index] as LabelWebState).missing;
    return {
      settings,
      track: web.track,
      checkCovers: web.checkCovers,
      gaps: { ...web.marks, runOn: missingOn },
      isMissing: (world, number) => missingOn(world).includes(number),
      create: (world) => ({ ...web.create(world), missing: [] }),
      step(state, world) {
        web.step(state, world);
        while (state.missing.length > 0 && state.missing[0] < state.firstNumber) state.missing.shift();
      },
      faults: {
        ...web.faults,
        'missing-label': {
          check({ missing }, amount = 1) {
            if (!Number.isInteger(amount) || amount < 1)
              throw new InputError('the amount of missing-label is a whole number of labels, from 1');
            if (missing.length + amount > MOST_MISSING)
              throw new InputError(`at most ${MOST_MISSING} labels can be missing at a time`);
          },
          apply(state, world, on, amount = 1) {
            if (!on) return;
            for (let i = 0; i < amount; i++) state.missing.push(nextToComeOn(state));
            const message = `the next ${amount === 1 ? 'label to come on is' : `${amount} labels to come on are`} missing`;
            world.rack.outcomes.push({ kind: 'note', type: 'missing-label', value: amount, message });
          },
        },
      },
    };
  },
};
