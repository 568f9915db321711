/** What statements compile into, and the shape of an entry in their table. */
import { Assembler } from '../machine/assembler.js';
import type { Support } from '../machine/language.js';
import type { Scanner } from './scanner.js';
import type { Reader, State } from './state.js';

export class Compiler extends Assembler<State> {
  /** The statements that the text uses. */
  readonly names = new Set<string>();
  /** The numbers of the Q variables that the text names. */
  readonly variables = new Set<number>();
  /** The addresses of the waits, which an interrupt ends for good. */
  readonly waits = new Set<number>();

  emitWait(...[run, until]: Parameters<Assembler<State>['emit']>): void {
    this.waits.add(this.here);
    this.emit(run, until);
  }

  variable(number: number): Reader {
    this.variables.add(number);
    return ({ state }) => state.variables[number];
  }
}

export interface Command {
  support: Support;
  /** Reads the rest of the statement. What it leaves unread is a fault. */
  compile(compiler: Compiler, scanner: Scanner): void;
}

export type Commands = Record<string, Command>;

export function modelled(compile: Command['compile']): Command {
  return { support: 'modelled', compile };
}
