/** Turns labelled bottles into parts. */
import type { Outcome } from '../../motion/events.js';
import { shown } from '../part.js';

/** Keeps a label that is exactly on the tolerance from failing on a rounding. */
const SLACK = 1e-9;

/** `errors` has an entry for each label on the bottle: how far it is ahead of its place. */
export function judgeLabels(number: number, errors: readonly number[], tolerance: number, unit: string): Outcome {
  const part = { kind: 'part', type: 'label', good: false } as const;
  if (errors.length === 0) return { ...part, reason: 'no label', message: `bottle ${number} has no label` };
  if (errors.length > 1) return { ...part, reason: 'extra label', message: `bottle ${number} has more than one label` };
  const [error] = errors;
  const side = error > 0 ? 'ahead' : 'behind';
  const message = `the label on bottle ${number} is ${shown(Math.abs(error))} ${unit} ${side}`;
  if (Math.abs(error) <= tolerance + SLACK) return { ...part, good: true, value: error, error, message };
  return { ...part, value: error, error, reason: `label ${side}`, message: `${message}: misplaced` };
}
