/**
 * A printed web, pulled along by a driven roll.
 *
 * In: the roll's true position. Out: a track, and the marks on it. The roll loses a share of its travel to slip, and
 * each repeat comes onto the line stretched by a share of its printed length, which it then keeps. Either way the
 * print falls behind the roll. Only the marks between `from` and `to` are kept.
 */
import { z } from 'zod';
import { bellNoise } from '../../motion/portable-math.js';
import { InputError } from '../../text/input-error.js';
import { type Part, type PartKind, partSchema, shown, type Track, type Wiring, type World } from '../part.js';
import { type Marks, MOST_MARKS_PER_TICK } from './marks.js';

const MOST_REPEATS_ON_LINE = 200;
const DEFAULT_SPLICE_REPEATS = 1 / 8;

export const shareSchema = z
  .strictObject({
    mean: z.number().min(-0.25).max(0.25).default(0),
    deviation: z.number().min(0).max(0.1).default(0).describe('Its standard deviation from one repeat to the next.'),
  })
  .default({ mean: 0, deviation: 0 });

const schema = partSchema('printed-web', 'A web with a mark on each repeat, which stretches and slips.', {
  roll: z.string().describe('The axis or master that pulls it.'),
  repeat: z.number().positive().describe('The distance between marks as printed.'),
  from: z.number().describe('Where the web comes onto the line.'),
  to: z.number().describe('Where it leaves.'),
  start: z.number().default(0).describe('Where one of its marks is at the start.'),
  stretch: shareSchema.describe('The share by which a repeat is longer than it was printed.'),
  slip: shareSchema.describe("The share of the roll's travel that the web misses."),
});
export type WebSettings = z.output<typeof schema>;

export interface WebState {
  /** How far the web has moved, now and a tick ago. */
  travel: number;
  previousTravel: number;
  /** Of the marks on the line, oldest first, with one more beyond each end. Each stands at `travel` − place. */
  places: number[];
  /** The number of the mark at `places[0]`. */
  firstNumber: number;
  /** What a splice adds to the next repeat that comes on. */
  spliceLength: number;
}

export interface PrintedWeb extends Part<WebState> {
  marks: Marks;
  /** Refuses a position that the web does not cover. */
  checkCovers(position: number, refuse: (reason: string) => never): void;
}

function drawShare({ mean, deviation }: z.output<typeof shareSchema>, seed: number, index: number): number {
  return deviation > 0 ? mean + deviation * bellNoise(seed, index) : mean;
}

function marksOf(index: number, repeat: number): Marks {
  const stateOf = (world: World): WebState => world.parts[index] as WebState;
  const track: Track = { now: (world) => stateOf(world).travel, before: (world) => stateOf(world).previousTravel };
  return {
    track,
    repeat,
    numberAfter(world, place) {
      const { places, firstNumber } = stateOf(world);
      let passed = 0;
      while (passed < places.length && places[passed] <= place) passed++;
      return firstNumber + passed;
    },
    placeOf(world, number) {
      const { places, firstNumber } = stateOf(world);
      if (number < firstNumber) return Number.NEGATIVE_INFINITY;
      return number - firstNumber < places.length ? places[number - firstNumber] : Number.POSITIVE_INFINITY;
    },
  };
}

export function buildWeb(settings: Omit<WebSettings, 'type'>, wiring: Wiring): PrintedWeb {
  const { roll: rollName, repeat, from, to, start, stretch, slip } = settings;
  const roll = wiring.track(rollName, 'roll');
  const { seed, unit } = wiring;
  if (to <= from) wiring.refuse('to', `must be past "from", which is ${from}`);
  if (to - from > MOST_REPEATS_ON_LINE * repeat)
    wiring.refuse('to', `at most ${MOST_REPEATS_ON_LINE} repeats fit between "from" and "to"`);
  if (start < from || start > to) wiring.refuse('start', `must be on the web, from ${from} to ${to}`);
  const marks = marksOf(wiring.index, repeat);
  const meanLength = repeat * (1 + stretch.mean);
  const lengthAheadOf = (number: number): number => repeat * (1 + drawShare(stretch, seed, number));

  const unwind = (state: WebState): void => {
    const { places } = state;
    const unseen = Math.floor((state.travel - to - places[places.length - 1]) / meanLength) - MOST_MARKS_PER_TICK;
    if (unseen > 0) {
      state.firstNumber += places.length - 1 + unseen;
      places.splice(0, places.length, places[places.length - 1] + unseen * meanLength);
    }
    const most = places.length + 2 * (MOST_REPEATS_ON_LINE + MOST_MARKS_PER_TICK);
    while (state.travel - places[places.length - 1] >= from && places.length < most) {
      places.push(places[places.length - 1] + lengthAheadOf(state.firstNumber + places.length) + state.spliceLength);
      state.spliceLength = 0;
    }
  };

  return {
    marks,
    track: marks.track,
    checkCovers(position, refuse) {
      if (position < from || position > to) refuse(`must be on the web, from ${from} to ${to}`);
    },
    create() {
      const state = { travel: 0, previousTravel: 0, places: [0 - start], firstNumber: 0, spliceLength: 0 };
      while (-state.places[0] <= to) state.places.unshift(state.places[0] - lengthAheadOf(state.firstNumber--));
      unwind(state);
      return state;
    },
    step(state, world) {
      const before = roll.before(world);
      const moved = roll.now(world) - before;
      const slipped = moved * drawShare(slip, ~seed, Math.floor(before / repeat));
      state.previousTravel = state.travel;
      state.travel += moved - slipped;
      const { places } = state;
      if (state.travel - places[places.length - 1] >= from) unwind(state);
      while (places.length > 2 && state.previousTravel - places[1] > to) {
        places.shift();
        state.firstNumber++;
      }
    },
    faults: {
      splice: {
        check(state, amount = DEFAULT_SPLICE_REPEATS * repeat) {
          if (Math.abs(state.spliceLength + amount) > repeat / 2)
            throw new InputError(`a splice moves the print by at most half a repeat, ${shown(repeat / 2)} ${unit}`);
        },
        apply(state, world, on, amount = DEFAULT_SPLICE_REPEATS * repeat) {
          if (!on) return;
          state.spliceLength += amount;
          const message = `a splice puts the print ${shown(Math.abs(amount))} ${unit} ${amount < 0 ? 'ahead' : 'behind'}`;
          world.rack.outcomes.push({ kind: 'note', type: 'splice', value: amount, message });
        },
      },
    },
  };
}

export const printedWeb: PartKind<typeof schema> = { schema, build: buildWeb };
