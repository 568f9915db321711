/** What a 6K remembers beyond the rack. It is plain data. */
import type { Sine } from '../../masters/sine.js';
import { createSine } from '../../masters/sine.js';
import { createVirtualCount, type VirtualCount } from '../../masters/virtual-count.js';
import { MOST_AXES, MOST_INPUTS } from '../../motion/ports.js';
import type { Context } from '../machine/language.js';
import { type AxisSettings, createSettings, type Waiter } from './axis-settings.js';

export const VARIABLE_COUNTS = { VAR: 225, VARI: 225, VARB: 125 } as const;

export type SixK = Context<State>;
export type Reader<Result> = (context: SixK, waiter: Waiter) => Result;

/** The ON program or the error program. `depth` is the call depth at which it is running, or 0. */
export interface Handler {
  program: { name: string; address: number } | null;
  depth: number;
}

export interface OnConditions {
  /** As the bits of ONCOND: those that are watched, and those that have held since they called the program. */
  enabled: number;
  served: number;
  inputBits: number;
  inputMask: number;
  /** For VAR1 and VAR2. */
  ranges: ({ low: number; high: number } | null)[];
}

/** A VARI that is read from a row of inputs. All are indexes from 0. */
export interface InputNumber {
  variable: number;
  first: number;
  count: number;
}

export interface Generator {
  count: VirtualCount;
  sine: Sine;
}

export interface State {
  axes: AxisSettings[];
  scaling: boolean;
  continuesDuringMotion: boolean;
  continuesAfterStop: boolean;
  pauseStopsMotion: boolean;
  /** Whether a C is waiting for axes to come to rest. */
  continuing: boolean;
  /** Since the last GO: whether a stored program has run to its end, and whether an S or K has ended one. */
  programFinished: boolean;
  halted: boolean;

  onHandler: Handler;
  on: OnConditions;
  errorHandler: Handler;
  /** The bits of ERROR. */
  checkedErrors: number;

  /** Each from number 1 at index 0. The first eight integers live in the rack's signals instead. */
  reals: number[];
  integers: number[];
  binaries: number[];
  /** The bits of each binary variable that are not x. */
  binaryMasks: number[];
  /** Integers that the program has tried to set while something outside drives them, as bits. */
  overruledIntegers: number;

  generators: Generator[];
  /** The generators that have ever been given a frequency. Only these are stepped. */
  liveGenerators: number[];
  /** The index of the port behind each analog master. */
  analogPorts: number[];
  inputNumbers: InputNumber[];
  /** What INFNC gave each input, such as `H` or `2D`. */
  inputFunctions: string[];
  /** The triggers that have fired since their capture was last read, as bits, and the index of the latest. */
  triggered: number;
  lastTrigger: number;
  timer: { startTick: number | null; bankedTicks: number };
  deletedPrograms: string[];
  startProgram: string | null;
  /** The programs that lines outside any definition have run. */
  programsRun: string[];
}

export function createState(): State {
  const zeros = (length: number): number[] => Array.from({ length }, () => 0);
  return {
    axes: Array.from({ length: MOST_AXES }, createSettings),
    scaling: false,
    continuesDuringMotion: false,
    continuesAfterStop: false,
    pauseStopsMotion: false,
    continuing: false,
    programFinished: false,
    halted: false,
    onHandler: { program: null, depth: 0 },
    on: { enabled: 0, served: 0, inputBits: 0, inputMask: 0, ranges: [null, null] },
    errorHandler: { program: null, depth: 0 },
    checkedErrors: 0,
    reals: zeros(VARIABLE_COUNTS.VAR),
    integers: zeros(VARIABLE_COUNTS.VARI),
    binaries: zeros(VARIABLE_COUNTS.VARB),
    binaryMasks: zeros(VARIABLE_COUNTS.VARB).fill(-1),
    overruledIntegers: 0,
    generators: Array.from({ length: MOST_AXES }, () => ({ count: createVirtualCount(), sine: createSine() })),
    liveGenerators: [],
    analogPorts: Array.from({ length: MOST_AXES }, (_, index) => index),
    inputNumbers: [],
    inputFunctions: Array.from({ length: MOST_INPUTS }, () => 'A'),
    triggered: 0,
    lastTrigger: 0,
    timer: { startTick: null, bankedTicks: 0 },
    deletedPrograms: [],
    startProgram: null,
    programsRun: [],
  };
}
