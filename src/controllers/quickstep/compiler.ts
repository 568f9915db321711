/** What instructions compile into, and the shape of an entry in their table. */
import { Assembler, type Target } from '../machine/assembler.js';
import type { Support } from '../machine/language.js';
import type { Task } from '../machine/task.js';
import { type Meaning, meaningOf } from './names.js';
import type { Quickstep, State } from './state.js';
import type { Cursor } from './tokens.js';

/** A name with no register behind it. */
export interface NamedValue {
  spelling: string;
  place: number;
  line: number;
  stored: boolean;
}

/** A monitor, if or delay: one way out of a step. */
export interface Exit {
  isDue(context: Quickstep, task: Task): boolean;
  target: Target;
}

export class Compiler extends Assembler<State> {
  readonly symbols: Map<string, Meaning>;
  readonly named: Map<string, NamedValue>;
  /** The numbers of the general registers that the text names. */
  readonly registers = new Set<number>();
  /** What the text does with each axis, as `profile 0` or `store 16005`. It decides which ports are in use. */
  readonly deeds = new Set<string>();
  /** The names of the steps, in capitals, and whether the first is not step 1. */
  readonly steps: Set<string>;
  isExcerpt = false;
  /** Of the step being compiled. */
  exits: Exit[] = [];
  nextStep: Target = { address: -1 };
  /** Whether this is an instruction sent to the running program. */
  readonly isSent: boolean;

  constructor(file: string | undefined, base = 0, program?: Compiler) {
    super(file, base, program);
    this.symbols = new Map(program?.symbols);
    this.named = program?.named ?? new Map();
    this.steps = program?.steps ?? new Set();
    this.isSent = program !== undefined;
  }

  meaning(key: string): Meaning | undefined {
    return this.symbols.get(key) ?? meaningOf(key);
  }
}

export interface Command {
  support: Support;
  /** Reads the rest of the instruction. */
  compile(compiler: Compiler, cursor: Cursor): void;
}

export type Commands = Record<string, Command>;

export function modelled(compile: Command['compile']): Command {
  return { support: 'modelled', compile };
}
