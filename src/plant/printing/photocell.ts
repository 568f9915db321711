/** What every sensor of marks does: it turns an input on while one is under it, with each edge at its own time. */
import { presetInput } from '../../motion/inputs.js';
import { TICK_SECONDS } from '../../motion/time.js';
import { InputError } from '../../text/input-error.js';
import { crossingFraction, type Part, sense, shown, type Wiring, type World } from '../part.js';
import { type Marks, MOST_MARKS_PER_TICK } from './marks.js';

const MOST_BLEMISHES = 16;

type Spot = [from: number, until: number];

interface PhotocellSettings {
  at: number;
  /** The length of a mark. */
  width: number;
  delaySeconds: number;
  input: string;
}

export interface MarkSensorState {
  /** Whether it sees a mark now. The input follows after the delay. */
  seeing: boolean;
  /** The marks from the first number up to, but without, the second are missing. */
  missingFrom: number;
  missingUntil: number;
  /** The places of the latest false marks. */
  blemishes: number[];
  /** Changes on their way to the input, due at a tick with its fraction. */
  delayed: { on: boolean; tick: number; fraction: number }[];
}

export function photocell(marks: Marks, settings: PhotocellSettings, wiring: Wiring): Part<MarkSensorState> {
  const { track, repeat } = marks;
  const input = wiring.input(settings.input);
  const { at, width } = settings;
  const delayTicks = settings.delaySeconds / TICK_SECONDS;

  /** Where each thing that can be seen between two places begins and ends, marks and blemishes alike. */
  const spotsWithin = (state: MarkSensorState, world: World, least: number, most: number): Spot[] => {
    const spots = state.blemishes.filter((place) => place > least - width && place <= most);
    const first = marks.numberAfter(world, least - width);
    for (let number = first; number < first + MOST_MARKS_PER_TICK; number++) {
      const place = marks.placeOf(world, number);
      if (place > most) break;
      if (number < state.missingFrom || number >= state.missingUntil) spots.push(place);
    }
    const long = (marks.runOn?.(world) ?? [])
      .map((number): Spot => [marks.placeOf(world, number), marks.placeOf(world, number + 1)])
      .filter(([from, until]) => until > least && from <= most);
    return [...spots.map((place): Spot => [place, place + width]), ...long];
  };

  const see = (state: MarkSensorState, world: World, on: boolean, fraction: number): void => {
    if (on === state.seeing) return;
    state.seeing = on;
    const later = Math.max(0, Math.ceil(fraction + delayTicks) - 1);
    state.delayed.push({ on, tick: world.rack.tick + later, fraction: fraction + delayTicks - later });
  };

  const scan = (state: MarkSensorState, world: World, before: number, now: number): void => {
    const forward = now >= before;
    const least = Math.min(before, now);
    const most = Math.max(before, now);
    const spots = spotsWithin(state, world, least, most);
    const covered = (place: number): boolean => spots.some(([from, until]) => place >= from && place < until);
    const coveredJustBefore = (place: number): boolean => spots.some(([from, until]) => place > from && place <= until);
    const edges = spots.flat().filter((edge) => edge > least && edge <= most);
    for (const edge of edges.sort((a, b) => (forward ? a - b : b - a)))
      see(state, world, forward ? covered(edge) : coveredJustBefore(edge), crossingFraction(before, now, edge));
    see(state, world, covered(now), 1);
  };

  /** Most ticks pass no edge, and must cost next to nothing. */
  const mayPassEdge = (state: MarkSensorState, world: World, least: number, most: number): boolean => {
    const place = marks.placeOf(world, marks.numberAfter(world, least - width));
    if (place <= most && (place > least || place + width <= most)) return true;
    if (state.seeing && place > most) return true;
    const { blemishes } = state;
    for (let i = 0; i < blemishes.length; i++) if (blemishes[i] <= most && blemishes[i] + width >= least) return true;
    return marks.runOn !== undefined && marks.runOn(world).length > 0;
  };

  const nextNumber = (world: World): number => marks.numberAfter(world, track.now(world) - at);

  return {
    create(world) {
      const state: MarkSensorState = { seeing: false, missingFrom: 0, missingUntil: 0, blemishes: [], delayed: [] };
      const place = track.now(world) - at;
      state.seeing = spotsWithin(state, world, place, place).length > 0;
      if (!world.overridden[input]) presetInput(world.rack.inputs, input, state.seeing ? 1 : 0);
      return state;
    },
    step(state, world) {
      const before = track.before(world) - at;
      const now = track.now(world) - at;
      const { delayed } = state;
      if (mayPassEdge(state, world, Math.min(before, now), Math.max(before, now))) scan(state, world, before, now);
      while (delayed.length > 0 && delayed[0].tick <= world.rack.tick) {
        sense(world, input, delayed[0].on, delayed[0].fraction);
        delayed.shift();
      }
      // An input that was stuck goes back to its sensor.
      if (delayed.length === 0 && state.seeing !== (world.rack.inputs.levels[input] === 1))
        sense(world, input, state.seeing, 1);
    },
    faults: {
      'missing-mark': {
        check(_, amount = 1) {
          if (!Number.isInteger(amount) || amount < 1)
            throw new InputError('the amount of missing-mark is a whole number of marks, from 1');
        },
        apply(state, world, on, amount = 1) {
          const next = nextNumber(world);
          if (!on) {
            state.missingUntil = Math.min(state.missingUntil, next);
            return;
          }
          if (next > state.missingUntil || next < state.missingFrom) state.missingFrom = state.missingUntil = next;
          state.missingUntil = Math.max(state.missingUntil, next + amount);
          const message = amount === 1 ? 'the next mark is missing' : `the next ${amount} marks are missing`;
          world.rack.outcomes.push({ kind: 'note', type: 'missing-mark', value: amount, message });
        },
      },
      'false-mark': {
        check(_, amount) {
          if (amount !== undefined && (amount <= 0 || amount >= repeat))
            throw new InputError(`the amount of false-mark is a distance within a repeat, 0 to ${shown(repeat)}`);
        },
        apply(state, world, on, amount = repeat / 4) {
          if (!on) return;
          if (state.blemishes.push(marks.placeOf(world, nextNumber(world)) + amount) > MOST_BLEMISHES)
            state.blemishes.shift();
          const message = `a false mark lies ${shown(amount)} ${wiring.unit} behind the next true one`;
          world.rack.outcomes.push({ kind: 'note', type: 'false-mark', value: amount, message });
        },
      },
    },
  };
}
