/** What commands compile into, and the shape of an entry in the table of commands. */
import { InputError } from '../../text/input-error.js';
import { Assembler } from '../machine/assembler.js';
import type { Instruction, Support } from '../machine/language.js';
import { reportMessage } from '../machine/machine.js';
import type { State, Zxf } from './state.js';

export class Compiler extends Assembler<State> {
  /** The indexes of the variables that the text names. */
  readonly variables = new Set<number>();
  /** The device address that the text uses, if any. */
  address: number | null = null;
  /** Whether anything outside a definition runs a sequence. */
  runsSequence = false;

  /** `sequences` are those that the text defines. With a `program`, this compiles a statement sent to it. */
  constructor(
    file: string | undefined,
    readonly sequences: ReadonlySet<number>,
    readonly program?: Compiler,
    base = 0,
  ) {
    super(file, base);
    this.address = program?.address ?? null;
  }

  /** An answer on the serial line, which begins with a star. */
  emitReport(read: (context: Zxf) => number): void {
    const { line } = this;
    this.emit((context) => reportMessage(context.rack, `*${read(context)}`, line));
  }
}

export interface Command {
  support: Support;
  /** Whether a bit pattern follows, which may begin with an X. */
  patterned?: boolean;
  /** `1FOL50` has the arguments `50` and the word `FOL`. */
  compile(compiler: Compiler, args: string, word: string): void;
}

export type Commands = Record<string, Command>;

export function modelled(compile: Command['compile']): Command {
  return { support: 'modelled', compile };
}

/** A command that takes no arguments. */
export function bare(compile: (compiler: Compiler) => void): Command {
  return modelled((compiler, args, word) => {
    compile(compiler);
    if (args !== '') throw new InputError(`${word} takes nothing after it, not "${args}"`);
  });
}

/** A command with no arguments that is one instruction. */
export function action(run: Instruction<State>['run'], until?: Instruction<State>['until']): Command {
  return bare((compiler) => compiler.emit(run, until));
}
