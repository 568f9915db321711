/**
 * A tool on the master, such as a rotary die or a second colour, which strikes the web once in each repeat.
 *
 * In: the master's and the web's true positions. Out: a part for each strike. Its register error is how far the
 * nearest repeat's mark is past the tool at that instant, whether or not any sensor saw the mark.
 */
import { z } from 'zod';
import type { Outcome } from '../../motion/events.js';
import { crossingFraction, type Part, type PartKind, partSchema, shown, type World } from '../part.js';
import { type Judged, remember, withdrawLatest } from '../verdict.js';
import { evenMarks, MOST_MARKS_PER_TICK } from './marks.js';
import type { PrintedWeb } from './printed-web.js';

const schema = partSchema('register-judge', 'Strikes a printed web once a repeat, and measures the register.', {
  web: z.string().describe('The printed web.'),
  master: z.string().describe('The master or axis that carries the tool.'),
  repeat: z.number().positive().optional().describe("Its travel between strikes. The default is the web's repeat."),
  phase: z.number().default(0).describe('Its position at one of the strikes.'),
  at: z.number().default(0).describe('Where on the line the tool meets the web.'),
  tolerance: z.number().positive().describe('A repeat that is further out of register than this is a reject.'),
});
export type RegisterSettings = z.output<typeof schema>;

export interface JudgedRepeat extends Judged {
  /** Where on the web the tool struck it; for one that was not struck, where its mark is. */
  place: number;
  error: number | null;
}

export interface RegisterState {
  /** The master's travel from `phase` at the last strike, or at the start. Backing up makes no strikes. */
  struckAt: number;
  /** The number of the last mark that was struck, and its register error. */
  lastNumber: number | null;
  lastError: number | null;
  /** The latest, oldest first. */
  repeats?: JudgedRepeat[];
}

/** Keeps a repeat that is exactly on the tolerance from failing on a rounding. */
const SLACK = 1e-9;

function reject(reason: string, message: string): Outcome {
  return { kind: 'part', type: 'repeat', good: false, reason, message };
}

function judgeRegister(error: number, tolerance: number, unit: string): Outcome {
  const side = error > 0 ? 'ahead' : 'behind';
  const message = `the print is ${shown(Math.abs(error))} ${unit} ${side}`;
  if (Math.abs(error) <= tolerance + SLACK)
    return { kind: 'part', type: 'repeat', good: true, value: error, error, message };
  return { ...reject(`print ${side}`, `${message}: out of register`), value: error, error };
}

export const registerJudge: PartKind<typeof schema> = {
  schema,
  build(settings, wiring): Part<RegisterState> {
    const web = wiring.part<PrintedWeb>(settings.web, 'printed-web', 'web');
    const master = wiring.track(settings.master, 'master');
    const { marks } = web;
    const { at, phase, tolerance, repeat = marks.repeat } = settings;
    const { unit } = wiring;
    const strikes = evenMarks(master, repeat);
    web.checkCovers(at, (reason) => wiring.refuse('at', reason));

    const strike = (state: RegisterState, world: World, fraction: number): void => {
      const report = (outcome: Outcome, place: number): void => {
        const { good, reason = null, error = null } = outcome;
        world.rack.outcomes.push(outcome);
        state.repeats = remember<JudgedRepeat>(state.repeats, {
          place,
          error,
          reason,
          verdict: good ? 'good' : 'reject',
        });
      };
      const before = marks.track.before(world);
      const place = before + (marks.track.now(world) - before) * fraction - at;
      const next = marks.numberAfter(world, place);
      const number = marks.placeOf(world, next) - place < place - marks.placeOf(world, next - 1) ? next : next - 1;
      const last = state.lastNumber ?? number - 1;
      state.lastError = place - marks.placeOf(world, number);
      for (let passed = Math.min(number - last - 1, MOST_MARKS_PER_TICK); passed > 0; passed--)
        report(
          reject('not struck', 'a repeat passed between two strikes'),
          place - state.lastError - passed * marks.repeat,
        );
      state.lastNumber = Math.max(last, number);
      report(
        number > last
          ? judgeRegister(state.lastError, tolerance, unit)
          : reject('struck twice', 'the tool struck a repeat that it had struck before'),
        place,
      );
    };

    return {
      quality: { name: 'register', unit, lowerLimit: -tolerance, upperLimit: tolerance },
      withdrawVerdict: (state) => withdrawLatest(state.repeats),
      create: (world) => ({ struckAt: master.now(world) - phase, lastNumber: null, lastError: null }),
      step(state, world) {
        const now = master.now(world) - phase;
        for (let count = 0; count < MOST_MARKS_PER_TICK; count++) {
          const due = strikes.placeOf(world, strikes.numberAfter(world, state.struckAt));
          if (due > now) return;
          state.struckAt = due;
          strike(state, world, crossingFraction(master.before(world) - phase, now, due));
        }
        state.struckAt = now;
      },
    };
  },
};
