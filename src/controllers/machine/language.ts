/** What a controller's language gives the program machine. */
import type { Rack } from '../../motion/rack.js';
import type { Notice } from '../../text/input-error.js';
import type { ControllerError, Task } from './task.js';

export interface ProgramSource {
  /** For messages. */
  file: string;
  text: string;
  /** Other files that the program names, such as cam tables, in any letter case. Gives nothing for one that is not there. */
  readFile?: (name: string) => string | undefined;
}

/** All that an instruction can touch. `state` is the language's own, and is plain data. */
export interface Context<State> {
  rack: Rack;
  state: State;
  /** The first is the program's; the language may add more, and statements sent from outside get one each. */
  tasks: Task[];
  /** Statements that the running task has forfeited in this turn, for long work. It starts at 0 with each turn. */
  forfeited?: number;
}

export interface Instruction<State> {
  line: number;
  run(context: Context<State>, task: Task): void;
  /** If present, the task waits after `run` until this is true. It is asked at once, then on every tick. */
  until?(context: Context<State>, task: Task): boolean;
}

/** What a program touches, as indexes from 0. It decides the columns of the results and which axes are stepped. */
export interface Usage {
  axes: number[];
  signals: number[];
  inputs: number[];
  outputs: number[];
}

/** A compiled program. It holds no state of a run. */
export interface Program<State = unknown> {
  /** The first task starts at address 0, and ends when it runs past the last. */
  code: Instruction<State>[];
  uses: Usage;
  /** Statements that were accepted but do nothing in the model, and the like. `check` lists them. */
  notices: Notice[];
  /** Switches the controller on: sets the rack up as this controller has it, and gives the language's state. */
  powerUp(rack: Rack): State;
  /** Each tick before the axes move: masters that the controller generates itself. */
  generate?(context: Context<State>): void;
  /** Each tick before any statement: what the controller watches by itself, such as edges, trips and interrupts. */
  scan?(context: Context<State>): void;
  /** Offers a run-time error to the program's own handlers. If one takes it, it is not listed as an error. */
  trap?(context: Context<State>, task: Task, error: ControllerError, line: number): boolean;
  /** The variables that the program names or that were set, under the controller's names for them. */
  variables(context: Context<State>): Record<string, number>;
  /** How to set a variable, or nothing if the controller has none of that name. */
  variableSetter(name: string): ((context: Context<State>, value: number) => void) | undefined;
  /** Compiles a statement sent to the running controller, for addresses from `base`. Throws an `InputError`. */
  compileSent(text: string, base: number): Instruction<State>[];
}

/**
 * `modelled`: it acts as the manual says. `accepted`: it has no effect on the model, and `check` lists it.
 * `refused`: it would change motion and is not modelled, so a program that has it does not run.
 */
export type Support = 'modelled' | 'accepted' | 'refused';

export interface Language {
  /** The word after `--dialect`. */
  dialect: string;
  title: string;
  /** The most statements that one task runs in a tick, unless the twin says otherwise. */
  statementsPerTick: number;
  /** Every command word that the language knows. */
  commands: Readonly<Record<string, { support: Support }>>;
  /** Throws an `InputError` that lists each fault with its line. */
  compile(source: ProgramSource): Program;
}
