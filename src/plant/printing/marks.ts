/**
 * Numbered marks on something that moves: the print on a web, or a flag that comes round with each turn of a cylinder.
 *
 * A mark's place is its distance behind the track's own position, so it stands on the line at position − place.
 */
import type { Track, World } from '../part.js';

export interface Marks {
  track: Track;
  /** The nominal distance between marks. */
  repeat: number;
  /** The number of the first mark whose place is beyond this one. */
  numberAfter(world: World, place: number): number;
  /** Infinite for a mark that has not yet come onto the line, or has left it. */
  placeOf(world: World, number: number): number;
  /** The numbers of the marks that run on into the next, as the gap does where a label is missing. */
  runOn?(world: World): readonly number[];
}

/** Only a jump in a recording or a runaway axis passes more in a tick, and that must not stall the run. */
export const MOST_MARKS_PER_TICK = 64;

/** Mark 0 is at the track's own position. */
export function evenMarks(track: Track, repeat: number): Marks {
  return {
    track,
    repeat,
    numberAfter(_, place) {
      // The quotient can round to the other side of a whole number from the product in `placeOf`.
      const nearest = Math.round(place / repeat);
      return nearest * repeat > place ? nearest : nearest + 1;
    },
    placeOf: (_, number) => number * repeat,
  };
}
