/**
 * What a feed's silence does to a run.
 *
 * A silent master's positions are made up, and it may leap when they are real again. So whatever rests on those
 * ticks is withheld: the line's speed, the residual, and the verdict on each part that they may have spoiled.
 */
import type { Outcome } from '../motion/events.js';
import type { Rack } from '../motion/rack.js';
import { secondsAt } from '../motion/time.js';
import type { Part, World } from '../plant/part.js';

/** After the leap, the master's measurement and the drives get this long to settle before an axis is compared again. */
const SETTLING_TICKS = 50;
/** The part being made, and the next, which begins where that one ends. */
const PARTS_IN_PROGRESS = 2;

/** A run has this from its first stale tick on. */
export interface Staleness {
  /** The first and last tick of the latest stale stretch. */
  firstTick: number;
  lastTick: number;
  /** Over the whole run. */
  ticks: number;
  /** For each part of the plant: how many touched parts it has yet to finish, or -1 once it is judging again. */
  touched: number[];
}

/** Call it on each stale tick, and on every tick after the first of them. */
export function noteStaleness(known: Staleness | undefined, stale: boolean, { tick, outcomes }: Rack): Staleness {
  const staleness = known ?? { firstTick: -1, lastTick: -1, ticks: 0, touched: [] };
  const wasStale = staleness.lastTick === tick - 1;
  if (stale) {
    if (!wasStale) {
      staleness.firstTick = tick;
      outcomes.push({ kind: 'note', type: 'feed-stale', message: 'the feed is silent, so the line is not being seen' });
    }
    staleness.lastTick = tick;
    staleness.ticks++;
  } else if (wasStale) {
    const value = secondsAt(tick - staleness.firstTick);
    outcomes.push({ kind: 'note', type: 'feed-back', value, message: `the feed is back after ${value} s` });
  }
  return staleness;
}

/** Whether this tick's step is made up: it is stale, or it leaps from a stale one. */
export function isBlind(staleness: Staleness | undefined, tick: number): boolean {
  return staleness !== undefined && tick <= staleness.lastTick + 1;
}

export function isSettled(staleness: Staleness | undefined, tick: number): boolean {
  return staleness === undefined || tick > staleness.lastTick + SETTLING_TICKS;
}

/** A leap can trip the twin's axes or jam its tool, though the real machine ran on. */
export function qualifyFaults(staleness: Staleness, { tick, outcomes }: Rack): void {
  if (isSettled(staleness, tick) && staleness.touched.every((parts) => parts < 0)) return;
  for (const outcome of outcomes)
    if (outcome.kind === 'fault') outcome.message += ' (a silence of the feed may be the cause)';
}

function unjudged(): Outcome {
  return { kind: 'note', type: 'unjudged', message: 'a part is not judged, since a silence of the feed touched it' };
}

/**
 * Steps a part of the plant, and takes back its verdicts on touched parts. The leap can throw the program out for longer
 * than those, so each reject that follows stays unjudged too. So do the two parts after it, which can be good by chance.
 */
export function stepInDoubt(staleness: Staleness, part: Part, index: number, world: World): void {
  const { outcomes, tick } = world.rack;
  const { touched } = staleness;
  const first = outcomes.length;
  part.step(world.parts[index], world);
  const blind = isBlind(staleness, tick);
  if (blind) touched[index] = part.quality ? (part.partsInProgress?.(world) ?? PARTS_IN_PROGRESS) : -1;
  for (let i = first; i < outcomes.length && touched[index] >= 0; i++) {
    const { kind, good } = outcomes[i];
    if (kind !== 'part') continue;
    if (!blind && touched[index] === 0 && good) touched[index] = -1;
    else {
      outcomes[i] = unjudged();
      part.withdrawVerdict?.(world.parts[index], world);
      if (!blind && touched[index] > 0) touched[index]--;
      if (!good) touched[index] = Math.max(touched[index], PARTS_IN_PROGRESS);
    }
  }
}
