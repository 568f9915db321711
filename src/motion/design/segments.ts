/** The ratio that takes a follower a given distance within a given master travel. The terms are those of `ramps.ts`. */
import { brief, checked } from './checks.js';

export interface Move {
  /** The master's travel from the start of the first ramp to the end of the move. */
  masterCounts: number;
  /** In the follower's counts: its travel, or for an advance or a recede what it gains or loses on the master. */
  followerCounts: number;
  countsPerRatio: number;
  scale?: number;
}

export interface MoveFromRatio extends Move {
  fromRatio?: number;
}

export interface Segment {
  /** The ratio to command at the start. */
  ratio: number;
  /** The master travel from the start at which to command the next ratio. */
  breakpointCounts: number;
  /** The master travel of one ramp. */
  rampCounts: number;
}

const MOVE_RULES = {
  masterCounts: 'positive',
  followerCounts: 'notNegative',
  countsPerRatio: 'positive',
  scale: 'positive',
} as const;
const FROM_RATIO_RULES = { ...MOVE_RULES, fromRatio: 'notNegative' } as const;

/** Keeps a move that only just fits from being refused on a rounding. */
const SLACK = 1e-12;

/**
 * Held over the master travel M, a change of ratio x gains x M, less x² R / 2 for each ramp. This is the smaller root
 * for a gain, in the form that loses no digits when the gain is small.
 */
function changeFor(gainCounts: number, { masterCounts, countsPerRatio, scale }: Required<Move>, ramps: number): number {
  const room = masterCounts * masterCounts - (2 * ramps * countsPerRatio * gainCounts) / scale;
  return (2 * gainCounts) / scale / (masterCounts + Math.sqrt(Math.max(0, room)));
}

/** What is gained when the ramps fill the whole travel, or reach `mostChange` before that. */
function mostGain(move: Required<Move>, ramps: number, mostChange = Number.POSITIVE_INFINITY): number {
  const { masterCounts, countsPerRatio, scale } = move;
  const change = Math.min(mostChange, masterCounts / (ramps * countsPerRatio));
  return scale * change * (masterCounts - (ramps * change * countsPerRatio) / 2);
}

function requireWithin({ followerCounts, masterCounts }: Move, least: number, most: number): void {
  if (followerCounts >= least - SLACK * most && followerCounts <= most + SLACK * most) return;
  const range = least > 0 ? `from ${brief(least)} to ${brief(most)}` : `at most ${brief(most)}`;
  throw new RangeError(
    `followerCounts must be ${range} with this ramp and ${masterCounts} master counts, not ${followerCounts}`,
  );
}

/** Away from a ratio and back to it. Going down stops at rest, since a ratio has no sign. */
function excursion(move: Required<MoveFromRatio>, direction: 1 | -1): Segment {
  requireWithin(move, 0, mostGain(move, 2, direction < 0 ? move.fromRatio : undefined));
  const change = changeFor(move.followerCounts, move, 2);
  const rampCounts = change * move.countsPerRatio;
  const ratio = Math.max(0, move.fromRatio + direction * change);
  return { ratio, breakpointCounts: move.masterCounts - rampCounts, rampCounts };
}

/** From rest to rest. At the breakpoint, command ratio 0. */
export function returnMove(move: Move): Segment {
  return excursion({ ...checked(move, MOVE_RULES, { scale: 1 }), fromRatio: 0 }, 1);
}

/** Gains on the master. At the breakpoint, command `fromRatio` again, which is 1 unless given. */
export function advanceMove(move: MoveFromRatio): Segment {
  return excursion(checked(move, FROM_RATIO_RULES, { scale: 1, fromRatio: 1 }), 1);
}

/** Falls back on the master. At the breakpoint, command `fromRatio` again, which is 1 unless given. */
export function recedeMove(move: MoveFromRatio): Segment {
  return excursion(checked(move, FROM_RATIO_RULES, { scale: 1, fromRatio: 1 }), -1);
}

/** One ramp from the last segment's ratio, up or down, and then level. At the breakpoint the next segment begins. */
export function camSegment(segment: Required<Pick<MoveFromRatio, 'fromRatio'>> & Move): Segment {
  const move = checked(segment, FROM_RATIO_RULES, { scale: 1 });
  const levelCounts = move.scale * move.fromRatio * move.masterCounts;
  requireWithin(move, levelCounts - mostGain(move, 1, move.fromRatio), levelCounts + mostGain(move, 1));
  const gainCounts = move.followerCounts - levelCounts;
  const change = changeFor(Math.abs(gainCounts), move, 1);
  return {
    ratio: Math.max(0, move.fromRatio + Math.sign(gainCounts) * change),
    breakpointCounts: move.masterCounts,
    rampCounts: change * move.countsPerRatio,
  };
}
