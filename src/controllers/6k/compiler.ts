/** What commands compile into: the assembler, and what is learnt about the program on the way. */
import { MOST_INPUTS, Signal } from '../../motion/ports.js';
import { Assembler, type Target } from '../machine/assembler.js';
import type { Instruction } from '../machine/language.js';
import { ControllerError, type Task } from '../machine/task.js';
import { ExecutionError } from './errors.js';
import type { SixK, State } from './state.js';
import type { Name } from './statements.js';

type Step<Result> = (context: SixK, task: Task) => Result;

function withoutAborting<Result>(step: Step<Result>): Step<Result> {
  return (context, task) => {
    try {
      return step(context, task);
    } catch (error) {
      throw error instanceof ExecutionError ? new ControllerError(error.message) : error;
    }
  };
}

export class Compiler {
  readonly assembler: Assembler<State>;
  /** The variables that the text names, and those that it assigns. */
  readonly variables = new Set<string>();
  readonly assigned = new Set<string>();
  /** Axes that are given a setting. They count as used only if something addresses every axis. */
  readonly configuredAxes = new Set<number>();
  addressesEveryAxis = false;
  readonly encodersRead = new Set<number>();
  /** The encoders and commands that FOLMAS names, such as 21 and 34. */
  readonly masterCodes = new Set<number>();
  /** The analog masters that FOLMAS names, and the inputs that ANIMAS puts behind them. */
  readonly analogMasters = new Set<number>();
  readonly analogInputs: { master: number; port: number; pin: string }[] = [];
  /** By axis index and word, the one rate that the text gives, or NaN; and the averages that must match them. */
  readonly peakRates = new Map<string, number>();
  readonly averageRates: { word: string; index: number; value: number; line: number }[] = [];
  /** The line of the text's last `!C`, or 0. */
  lastContinueLine = 0;
  /** Inputs or outputs that go through a binary variable, and the bits that any such variable cares about. */
  readonly wholePorts = new Set<'inputs' | 'outputs'>();
  variableBits = 0;
  /** Whether anything outside a definition runs a program, now or at power-up. */
  startsProgram = false;
  /** The names after DEF, so far. */
  readonly programs: string[] = [];
  readonly targets = new Map<string, Target>();
  private readonly usedAxes = new Set<number>();

  /** With a `program`, this compiles a statement sent to it. */
  constructor(
    file: string | undefined,
    readonly names: ReadonlyMap<string, Name>,
    readonly program?: Compiler,
    base = 0,
  ) {
    this.assembler = new Assembler(file, base, program?.assembler);
  }

  get inDefinition(): boolean {
    return this.assembler.enclosing('DEF') !== undefined;
  }

  emit(run: Instruction<State>['run'], until?: Instruction<State>['until']): void {
    if (this.inDefinition) this.assembler.emit(run, until);
    else this.assembler.emit(withoutAborting(run), until && withoutAborting(until));
  }

  /** Gives a program or label the next address. */
  define(name: string): void {
    this.assembler.defineLabel(name);
    this.targets.set(name, this.assembler.label(name));
  }

  useAxis(index: number): void {
    this.usedAxes.add(index);
    this.assembler.use('axes', index);
  }

  /** Settles the uses that only the whole text can decide. */
  finish(): ReturnType<Assembler<State>['finish']> {
    const { assembler } = this;
    if (this.addressesEveryAxis) {
      for (const index of this.configuredAxes) this.useAxis(index);
      if (this.usedAxes.size === 0) this.useAxis(0);
    }
    for (const index of this.encodersRead)
      if (!this.usedAxes.has(index)) assembler.use('signals', Signal.encoder + index);
    for (const master of this.analogMasters) {
      const ports = this.analogInputs.filter((each) => each.master === master).map(({ port }) => port);
      for (const port of ports.length > 0 ? ports : [master]) assembler.use('signals', Signal.analog + port);
    }
    for (const name of this.variables)
      if (/^VARI[1-8]$/.test(name) && !this.assigned.has(name))
        assembler.use('signals', Signal.vari + Number(name.slice(4)) - 1);
    for (const kind of this.wholePorts)
      for (let bit = 0; bit < MOST_INPUTS; bit++) if ((this.variableBits >>> bit) & 1) assembler.use(kind, bit);
    return assembler.finish();
  }
}
