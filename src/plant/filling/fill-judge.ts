/** Turns filled bottles into parts. Fills are reported in percent. */
import type { Outcome } from '../../motion/events.js';
import type { Quality } from '../part.js';
import type { Bottle } from './bottle-conveyor.js';

/** Keeps a bottle that is exactly on the limit from failing on a rounding. */
const SLACK = 1e-9;

export function fillQuality(leastFill: number): Quality {
  return { name: 'fill', unit: '%', lowerLimit: 100 * leastFill - 100, upperLimit: null };
}

export function judgeFill(bottle: Bottle, leastFill: number): Outcome {
  const good = bottle.fill >= leastFill - SLACK;
  bottle.verdict = good ? 'good' : 'reject';
  const value = 100 * bottle.fill;
  const part = { kind: 'part', type: 'fill', good, value, error: value - 100 } as const;
  const message = `bottle ${bottle.number} is ${Number(value.toFixed(2))}% full`;
  if (good) return { ...part, message };
  const reason = bottle.fill > 0 ? 'underfilled' : 'passed by';
  return { ...part, reason, message: `${message}: ${reason}` };
}
