/** What a 6K remembers beyond the rack. It is plain data. */
import type { Sine } from '../../masters/sine.js';
import { createSine } from '../../masters/sine.js';
import { createVirtualCount, type VirtualCount } from '../../masters/virtual-count.js';
import type { Move, StartCondition } from '../../motion/axis.js';
import { MOST_AXES, MOST_INPUTS } from '../../motion/ports.js';
import type { Rates } from '../../motion/timed-move.js';
import type { Context } from '../machine/language.js';

export const DEFAULT_TURN_COUNTS = 4000;
export const VARIABLE_COUNTS = { VAR: 225, VARI: 225, VARB: 125 } as const;

/** Trigger letters, in the order of their inputs. */
export const TRIGGERS: readonly string[] = ['A', 'B'];

/** What a wait remembers from the moment it began. A task is one. */
export interface Waiter {
  memo: number[];
}

export type SixK = Context<State>;
export type Reader<Result> = (context: SixK, waiter: Waiter) => Result;

/** A start condition that the language polls itself. A test is kept as its text, since state holds no code. */
export type PolledStart = ({ kind: 'test'; text: string } & Waiter) | { kind: 'delay'; ticksLeft: number };

/** An axis's positions at a trigger's edge, in counts. */
export interface Capture {
  command: number;
  encoder: number;
  cyclePosition: number;
}

export interface Registration {
  enabled: boolean;
  /** Whether only the first trigger after a GO counts. */
  once: boolean;
  /** By trigger. */
  moves: ({ counts: number; speed: number; rates: Rates } | null)[];
  /** Triggers are passed over until the axis is this far from the machine position of the last GO. */
  lockOutCounts: number;
  startCounts: number;
  /** Since the last GO. */
  outcome: 'none' | 'made' | 'impossible';
}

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

export interface AxisSettings {
  /** Counts to a unit; `null` is unset. */
  scales: Record<'distance' | 'velocity' | 'acceleration' | 'master', number | null>;
  driveResolution: number | null;
  encoderResolution: number | null;
  /** `null` until AXSDEF says. */
  servo: boolean | null;
  detectsStall: boolean;

  /** Counts and seconds, scaled when they were given; `null` is the power-up value. */
  velocity: number | null;
  acceleration: number | null;
  deceleration: number | null;
  killDeceleration: number | null;
  distanceCounts: number;
  direction: number;
  continuous: boolean;
  absolute: boolean;

  /** In the program's units, since their scale depends on a master that may be named later. */
  ratioNumerator: number;
  ratioDenominator: number;
  masterDistance: number;
  cycleLength: number;
  cycleStart: number;
  virtualMaster: boolean;

  /** What the next GO will wait for, and what the held one is waiting for if the kernel cannot tell. */
  nextStart: StartCondition | PolledStart | null;
  polledStart: PolledStart | null;
  /** Whether the last move's GOWHEN was true already. */
  startedLate: boolean;
  /** The last GO or registration move, and what a stop left of it. */
  lastMove: Move | null;
  interruptedMove: Move | null;
  /** The last shift, until other timed motion takes its place. */
  shift: { continuous: boolean; direction: number } | null;
  /** By trigger. */
  captures: Capture[];
  registration: Registration;

  /** `ends` is the value of LS. */
  softLimits: { ends: number; negativeAt: number; positiveAt: number; deceleration: number | null };
  mostErrorCounts: number;
  killsDrive: boolean;
  continuesAfterLimit: boolean;
  /** The last trip that was acted on. */
  tripTick: number;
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

function createSettings(): AxisSettings {
  return {
    scales: { distance: null, velocity: null, acceleration: null, master: null },
    driveResolution: null,
    encoderResolution: null,
    servo: null,
    detectsStall: false,
    velocity: null,
    acceleration: null,
    deceleration: null,
    killDeceleration: null,
    distanceCounts: DEFAULT_TURN_COUNTS,
    direction: 1,
    continuous: false,
    absolute: false,
    ratioNumerator: 1,
    ratioDenominator: 1,
    masterDistance: 0,
    cycleLength: 0,
    cycleStart: 0,
    virtualMaster: false,
    nextStart: null,
    polledStart: null,
    startedLate: false,
    lastMove: null,
    interruptedMove: null,
    shift: null,
    captures: TRIGGERS.map(() => ({ command: 0, encoder: 0, cyclePosition: 0 })),
    registration: {
      enabled: false,
      once: false,
      moves: TRIGGERS.map(() => null),
      lockOutCounts: 0,
      startCounts: 0,
      outcome: 'none',
    },
    softLimits: { ends: 0, negativeAt: 0, positiveAt: 0, deceleration: null },
    mostErrorCounts: 0,
    killsDrive: false,
    continuesAfterLimit: false,
    tripTick: -1,
  };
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
