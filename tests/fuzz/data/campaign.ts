/** Runs seeded cases, and holds each to a result with no NaN in it or an `InputError`. */
import { expect } from 'vitest';
import { InputError } from '../../../src/text/input-error.js';
import { runs, SEED } from '../settings.js';

export class Dice {
  constructor(private state: number) {}

  below(bound: number) {
    this.state = (this.state + 0x9e3779b9) | 0;
    let bits = Math.imul(this.state ^ (this.state >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return Math.floor((((bits ^ (bits >>> 15)) >>> 0) / 2 ** 32) * bound);
  }

  pick(choices: readonly any[]) {
    return choices[this.below(choices.length)];
  }

  oneIn(count: number) {
    return this.below(count) === 0;
  }
}

/** JSON would print NaN and the infinities as null, which hides them. */
export function checkFinite(value: unknown, path = 'result') {
  const bad = typeof value === 'number' ? !Number.isFinite(value) : typeof value === 'string' && /\bNaN\b/.test(value);
  if (bad) throw new Error(`${path} is ${value}`);
  if (typeof value === 'object' && value !== null)
    for (const [key, item] of Object.entries(value)) checkFinite(item, `${path}.${key}`);
}

/** `make` draws an input and `read` takes it. With `located`, a refusal must name a file or a flag. */
export async function campaign(count: number, { make, read, located = true, refusal = InputError }: any) {
  const dice = new Dice(SEED);
  const faults = new Map();
  const outcomes = { read: 0, refused: 0 };
  for (let left = runs(count); left > 0; left--) {
    const input = make(dice);
    try {
      await read(input);
      outcomes.read++;
    } catch (error) {
      const isLocated = !located || error.file !== undefined || /--[a-z]/.test(error.message);
      if (error instanceof refusal && isLocated) outcomes.refused++;
      else {
        const kind = error.message.replace(/[\d.]+/g, '').slice(0, 50);
        const where = error.stack.split('\n').find((line) => /^ +at .*\/src\//.test(line)) ?? '';
        faults.set(
          kind,
          `${error.name}: ${error.message.slice(0, 200)}${where} <- ${JSON.stringify(input).slice(0, 600)}`,
        );
      }
    }
  }
  expect([...faults.values()].join('\n'), `seed ${SEED}`).toBe('');
  // Cases that are all refused never reach the code behind the parser.
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(count / 50);
}
