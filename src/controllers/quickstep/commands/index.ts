/** Every instruction that the language knows, by its first word. */
import { InputError } from '../../../text/input-error.js';
import type { Commands } from '../compiler.js';
import { FLOW } from './flow.js';
import { MOVES } from './moves.js';
import { PROFILE } from './profile.js';
import { TASKS } from './tasks.js';

function refused(what: string, ...words: string[]): Commands {
  const compile = (word: string) => () => {
    throw new InputError(`${word} is not modelled: the model has no ${what}`);
  };
  return Object.fromEntries(words.map((word) => [word, { support: 'refused', compile: compile(word) }]));
}

export const COMMANDS: Commands = {
  ...PROFILE,
  ...MOVES,
  ...FLOW,
  ...TASKS,
  ...refused('shift registers', 'shift', 'rotate'),
  ...refused('counters', 'start', 'count', 'enable', 'disable', 'reset'),
};
