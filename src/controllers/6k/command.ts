/** The shape of an entry in the table of commands. */
import type { Support } from '../machine/language.js';
import type { Compiler } from './compiler.js';

/** `2D(VAR1)` has the word `D`, the axis index 1 and the arguments `(VAR1)`. */
export interface Statement {
  word: string;
  args: string;
  /** The index of the axis that a leading number names. */
  axis: number | null;
  /** Whether it began with `@`. */
  all: boolean;
  source: string;
}

export interface Command {
  support: Support;
  /** The letters that may follow the word with no space; by default, the x's of a bit pattern. */
  letters?: RegExp;
  /** Whether an axis number or `@` may come before it. */
  prefixed?: boolean;
  compile(compiler: Compiler, statement: Statement): void;
}

export type Commands = Record<string, Command>;

export const ANY_LETTERS = /^/;

export function modelled(compile: Command['compile'], options: Pick<Command, 'letters' | 'prefixed'> = {}): Command {
  return { support: 'modelled', compile, ...options };
}
