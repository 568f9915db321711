/** What a 6K remembers beyond the rack. It is plain data. */
import type { Sine } from '../../masters/sine.js';
import { createSine } from '../../masters/sine.js';
import { createVirtualCount, type VirtualCount } from '../../masters/virtual-count.js';
import type { StartCondition } from '../../motion/axis.js';
import { MOST_AXES } from '../../motion/ports.js';
import type { Context } from '../machine/language.js';

export const DEFAULT_TURN_COUNTS = 4000;
export const VARIABLE_COUNTS = { VAR: 225, VARI: 225, VARB: 125 } as const;

/** What a wait remembers from the moment it began. A task is one. */
export interface Waiter {
  memo: number[];
}

export type SixK = Context<State>;
export type Reader<Result> = (context: SixK, waiter: Waiter) => Result;

/** A start condition that the language polls itself. A test is kept as its text, since state holds no code. */
export type PolledStart = ({ kind: 'test'; text: string } & Waiter) | { kind: 'delay'; ticksLeft: number };

export interface AxisSettings {
  /** Counts to a unit; `null` is unset. */
  scales: Record<'distance' | 'velocity' | 'acceleration' | 'master', number | null>;
  driveResolution: number | null;
  encoderResolution: number | null;
  /** `null` until AXSDEF says. */
  servo: boolean | null;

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
  /** The inputs that have the trigger function, as bits. */
  triggerInputs: number;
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
    reals: zeros(VARIABLE_COUNTS.VAR),
    integers: zeros(VARIABLE_COUNTS.VARI),
    binaries: zeros(VARIABLE_COUNTS.VARB),
    binaryMasks: zeros(VARIABLE_COUNTS.VARB).fill(-1),
    overruledIntegers: 0,
    generators: Array.from({ length: MOST_AXES }, () => ({ count: createVirtualCount(), sine: createSine() })),
    liveGenerators: [],
    triggerInputs: 0,
    timer: { startTick: null, bankedTicks: 0 },
    deletedPrograms: [],
    startProgram: null,
    programsRun: [],
  };
}
