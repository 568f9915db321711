import { describe, expect, test } from 'vitest';
import { runs, SEED } from '../settings.js';
import { Dice } from './dice.js';
import { GRAMMARS } from './grammars.js';
import { mutated, ownPrograms, written } from './texts.js';
import { drillOf, repaired, runTrial, trialOf, withoutHanging } from './trial.js';

/** Gives the share of the trials in which an axis moved, so that a fuzzer that reaches nothing fails. */
function fuzz(dialect: string, usual: number, make): number {
  let moved = 0;
  for (let index = 0; index < runs(usual); index++) {
    const dice = new Dice(SEED, index);
    const trial = make(dice);
    try {
      withoutHanging(() => {
        const text = repaired(dialect, trial.text);
        if (text !== undefined && runTrial({ ...trial, text })) moved++;
      });
    } catch (cause) {
      throw new Error(`case ${index} of seed ${SEED} fails: ${JSON.stringify(trial)}`, { cause });
    }
  }
  return moved / runs(usual);
}

describe.each(Object.keys(GRAMMARS))('%s', (dialect) => {
  test('a program written from the vocabulary runs, or is refused with its line', () => {
    expect(fuzz(dialect, 30, (dice) => trialOf(dialect, written(dialect, 'program', dice), dice))).toBeGreaterThan(0);
  });

  test('a damaged program runs, or is refused with its line', () => {
    const { whole, pieces } = ownPrograms(dialect);
    const damaged = (dice) => mutated(dialect, dice.pick(whole.length > 0 && dice.oneIn(3) ? whole : pieces), dice);
    expect(fuzz(dialect, 30, (dice) => trialOf(dialect, damaged(dice), dice))).toBeGreaterThan(0);
  });

  test('extreme settings that are sent to a running twin leave every position finite', () => {
    expect(fuzz(dialect, 60, (dice) => drillOf(dialect, dice))).toBeGreaterThan(0);
  });
});
