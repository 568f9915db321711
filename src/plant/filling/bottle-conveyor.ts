/**
 * Evenly spaced places on a belt, each of which gets an empty bottle as it passes the infeed.
 *
 * In: the belt. Out: the bottles between the infeed and the exit, for the parts below to sense and fill. A bottle keeps
 * its place on the belt, so its position is the belt's less a constant, and nothing is integrated.
 */
import { z } from 'zod';
import { uniformNoise } from '../../motion/portable-math.js';
import { InputError } from '../../text/input-error.js';
import { type Part, type PartKind, partSchema, type Track, type Wiring, type World } from '../part.js';
import type { Verdict } from '../verdict.js';

const MOST_BOTTLES = 500;

const schema = partSchema('bottle-conveyor', 'Carries bottles from an infeed to an exit.', {
  belt: z.string().describe("The master or axis that moves them. The first bottle's centre is at its position."),
  pitch: z.number().positive().describe('From one bottle to the next.'),
  diameter: z.number().positive().describe("A bottle's width."),
  mouth: z.number().positive().describe('The width of its opening.'),
  infeed: z.number().describe('Where bottles are put on the belt.'),
  exit: z.number().describe('Where they leave it.'),
  gapShare: z.number().min(0).max(1).default(0).describe('The share of places that stay empty, at random.'),
});
export type ConveyorSettings = z.output<typeof schema>;

export interface Bottle {
  /** Its place on the belt, from 1. A gap has a number too. */
  number: number;
  /** Its centre is this far behind the belt's position. */
  behind: number;
  /** From 0 to 1. */
  fill: number;
  verdict: Verdict | null;
}

export interface ConveyorState {
  /** The one furthest along comes first. */
  bottles: Bottle[];
  /** The next place to reach the infeed. */
  nextNumber: number;
  nextBehind: number;
  /** Places stay empty while the infeed is starved, and for this many more. */
  starved: boolean;
  gapsDue: number;
}

export interface BottleConveyor extends Part<ConveyorState> {
  settings: ConveyorSettings;
  belt: Track;
  bottles(world: World): Bottle[];
}

export const conveyorSchema = z.string().default('bottle-conveyor').describe('The name of a bottle-conveyor above it.');

export function conveyorOf(wiring: Wiring, name: string): BottleConveyor {
  return wiring.part<BottleConveyor>(name, 'bottle-conveyor', 'conveyor');
}

function check({ pitch, diameter, mouth, infeed, exit }: ConveyorSettings, wiring: Wiring): void {
  if (diameter > pitch) wiring.refuse('diameter', `must be at most the pitch, which is ${pitch}`);
  if (mouth > diameter) wiring.refuse('mouth', `must be at most the diameter, which is ${diameter}`);
  if (exit <= infeed) wiring.refuse('exit', `must be past the infeed, which is ${infeed}`);
  if ((exit - infeed) / pitch > MOST_BOTTLES)
    wiring.refuse('exit', `a conveyor holds at most ${MOST_BOTTLES} bottles between its infeed and its exit`);
}

function starve(state: ConveyorState, _: World, on: boolean, amount: number | undefined): void {
  if (!on) Object.assign(state, { starved: false, gapsDue: 0 });
  else if (amount === undefined) state.starved = true;
  else state.gapsDue += amount;
}

function checkGap(_: ConveyorState, amount: number | undefined): void {
  if (amount !== undefined && !(Number.isInteger(amount) && amount > 0))
    throw new InputError(`the amount of a gap is a whole number of bottles, from 1, not ${amount}`);
}

export const bottleConveyor: PartKind<typeof schema> = {
  schema,
  build(settings, wiring): BottleConveyor {
    const belt = wiring.track(settings.belt, 'belt');
    const { pitch, infeed, exit, gapShare } = settings;
    const { seed, index } = wiring;
    check(settings, wiring);

    const skipPlacesPastExit = (state: ConveyorState, position: number): number => {
      const places = Math.max(0, Math.ceil((position - state.nextBehind - exit) / pitch));
      state.nextNumber += places;
      state.nextBehind += places * pitch;
      return places;
    };

    const feed = (state: ConveyorState, position: number): void => {
      // The count also ends the loop where the belt has gone so far that adding a pitch is lost in the rounding.
      for (let fed = 0; fed <= 2 * MOST_BOTTLES && position - state.nextBehind >= infeed; fed++) {
        const { nextNumber: number, nextBehind: behind } = state;
        if (state.gapsDue > 0) state.gapsDue--;
        else if (!state.starved && uniformNoise(seed, number) >= gapShare)
          state.bottles.push({ number, behind, fill: 0, verdict: null });
        state.nextNumber++;
        state.nextBehind += pitch;
      }
    };

    return {
      settings,
      belt,
      bottles: (world) => (world.parts[index] as ConveyorState).bottles,
      faults: { gap: { check: checkGap, apply: starve } },
      create(world) {
        const state: ConveyorState = { bottles: [], nextNumber: 1, nextBehind: 0, starved: false, gapsDue: 0 };
        skipPlacesPastExit(state, belt.now(world));
        feed(state, belt.now(world));
        return state;
      },
      step(state, world) {
        const { bottles } = state;
        // A bottle stays for the tick in which it passes the exit, so that the parts below see all of its way.
        const before = belt.before(world);
        while (bottles.length > 0 && before - bottles[0].behind > exit) bottles.shift();
        const now = belt.now(world);
        if (now - state.nextBehind > exit + MOST_BOTTLES * pitch) {
          const message = `the belt jumped, and ${skipPlacesPastExit(state, now)} places went by uncounted`;
          world.rack.outcomes.push({ kind: 'fault', type: 'belt-jump', message });
        }
        feed(state, now);
      },
    };
  },
};
