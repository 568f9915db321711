/** What statements compile into: the names a program declares, and the shape of an entry in the table of commands. */
import { InputError } from '../../text/input-error.js';
import { Assembler, type Target } from '../machine/assembler.js';
import type { ProgramSource, Support } from '../machine/language.js';
import { localCells, MOST_FRAME_CELLS, setLocal } from './memory.js';
import type { Scanner } from './scanner.js';
import type { CamRows, State } from './state.js';
import type { Cell, Reader, Type, Value } from './values.js';

export interface Variable {
  name: string;
  type: Type;
  /** A `reference` is a local cell that holds an address. An array's sizes follow it, in a cell each. */
  storage: 'shared' | 'local' | 'reference';
  slot: number;
  sizes: number[];
}

/** A name stands for a variable, or for a fixed value such as an axis, a cam or a constant. */
export type Named = { name: string; variable?: Variable; value?: Value; error?: { code: number; message: string } };

/** The Program block, a routine, or a handler. */
export interface Scope {
  title: string;
  names: Map<string, Named>;
  /** What its local cells start as. */
  cells: Cell[];
  routine?: Routine;
}

export interface Routine {
  name: string;
  /** Nothing for a Sub. A function's result is its first cell. */
  type?: Type;
  parameters: Variable[];
  scope: Scope;
  entry: Target;
}

export interface Catch {
  matches: (code: number) => boolean;
  address: number;
}

/** A Try: errors at addresses from `from` up to `to` are offered to its catches. */
export interface Guard {
  from: number;
  to: number;
  catches: Catch[];
}

export interface EventHandler {
  name: string;
  condition?: Reader;
  priority: number;
  scanTicks: number;
  address: number;
}

/** All that the program declares. A statement sent from outside reads it and adds nothing. */
export class Declarations {
  readonly names = new Map<string, Named>();
  readonly routines = new Map<string, Routine>();
  /** The variables that results list and that a twin can set, by their names in capitals. */
  readonly listed = new Map<string, Variable>();
  readonly cells: Cell[] = [];
  readonly axisNames: string[] = [];
  readonly camNames: string[] = [];
  readonly events: EventHandler[] = [];
  readonly guards: Guard[] = [];
  /** The catches of OnError, then those of OnSystemError. */
  readonly handlers: Catch[][] = [[], []];
  /** The cam files that the program itself stores, in capitals. */
  readonly storedFiles = new Set<string>();
  /** The cam files that have been read, by name. */
  readonly camFiles = new Map<string, CamRows>();
  rowsInFiles = 0;
  /** How many values the routines declare between them. */
  cellsInRoutines = 0;
  /** The names, in capitals, before each MasterSource that the program sets. */
  readonly followers = new Set<string>();

  constructor(readonly readFile: ProgramSource['readFile']) {}
}

export function createScope(title: string): Scope {
  return { title, names: new Map(), cells: [] };
}

export class Compiler extends Assembler<State> {
  /** The innermost is last. */
  readonly scopes: Scope[] = [createScope('')];
  /** The elements of the open With blocks. */
  readonly withs: Value[] = [];
  /** How deep the expression being read is. */
  depth = 0;
  /** Whether the expression being read is one that the controller evaluates by itself, between statements. */
  watching = false;
  /** Whether the place being read is the left of an assignment. */
  assigning = false;
  firstMoveLine: number | undefined;
  /** The readers of an axis's or a cam's index that always give the same one. */
  readonly fixedIndexes = new WeakMap<Reader, number>();
  readonly sent: boolean;
  private readonly noticed = new Set<string>();

  constructor(
    file: string | undefined,
    readonly declared: Declarations,
    base = 0,
    program?: Compiler,
  ) {
    super(file, base, program);
    this.sent = program !== undefined;
  }

  get scope(): Scope {
    return this.scopes[this.scopes.length - 1];
  }

  find(word: string): Named | undefined {
    const outer = this.scope.routine ? undefined : this.scopes[0].names.get(word);
    return this.scope.names.get(word) ?? outer ?? this.declared.names.get(word);
  }

  get visibleNames(): string[] {
    return [...this.scope.names.values(), ...this.declared.names.values(), ...this.declared.routines.values()].map(
      ({ name }) => name,
    );
  }

  /** A cell of the running routine that no name reaches. */
  temporary(type: Type): Value & { slot: number } {
    if (this.scope.cells.length >= MOST_FRAME_CELLS)
      throw new InputError(`a routine holds at most ${MOST_FRAME_CELLS} values and intermediate results; split it`);
    const slot = this.scope.cells.push(0) - 1;
    return { type, slot, read: (_, task) => localCells(task)[slot] ?? (type === 'string' ? '' : 0) };
  }

  /** Works a value out now, and gives what reads it back later. */
  kept(value: Value): Value {
    if (value.constant !== undefined) return value;
    const kept = this.temporary(value.type);
    this.emit((context, task) => setLocal(task, kept.slot, value.read(context, task)));
    return kept;
  }

  accept(name: string, reason: string): void {
    this.noticeOnce(`${name} is accepted and has no effect: ${reason}`, name);
  }

  noticeOnce(message: string, subject: string = message): void {
    if (!this.noticed.has(subject)) this.notice(message);
    this.noticed.add(subject);
  }

  inProgramOnly(word: string): void {
    if (this.sent) throw new InputError(`${word} belongs in the program, and cannot be sent to it`);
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
