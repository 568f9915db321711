/** What a ZXF remembers, as plain data. Settings are in the units that a program writes them in. */
import type { Axis } from '../../motion/axis.js';
import type { Rates } from '../../motion/timed-move.js';
import type { Context } from '../machine/language.js';

export const MOST_VARIABLES = 100;
export const MOST_SEQUENCES = 100;
export const MOST_INPUTS = 13;
export const MOST_OUTPUTS = 8;
export const MOST_REGISTRATIONS = 4;
export const MOST_COUNTS = 2 ** 31 - 1;
export const POWER_UP_SEQUENCE = 100;

/** The numeric settings at power-up, under their command words. An AD or JAD of 0 stands for A or JA. */
const SETTINGS = {
  A: 10,
  AD: 0,
  V: 1,
  D: 0,
  CMR: 25000,
  JA: 10,
  JAD: 0,
  JVL: 1,
  JVH: 10,
  FOR: 1,
  FOL: 100,
  FAC: 1,
  FEN: 1,
  TF: 4,
  FC: 0,
  FIN: 1,
  FBS: 100,
};
export type Setting = keyof typeof SETTINGS;
export type Mode = 'FSA' | 'FSF' | 'FSI' | 'FSK' | 'FSL' | 'FSN' | 'FSP' | 'OSE' | 'SSH';

/** The letters of `IN`. */
export const InputFunction = {
  trigger: 'A',
  kill: 'C',
  stop: 'D',
  syncMark: 'I',
  jogForward: 'J',
  jogBack: 'K',
  jogFast: 'L',
  registration: 'Q',
  raiseRatio: 'X',
  lowerRatio: 'Y',
} as const;
export type InputLetter = (typeof InputFunction)[keyof typeof InputFunction];

/** The move in progress. A following move at 0% stands still and is in progress all the same. */
export interface ActiveMove {
  cause: 'go' | 'jog' | 'registration';
  following: boolean;
  direction: number;
  /** A percentage of the primary's speed, or without following, revolutions a second. */
  speed: number;
  /** How the ratio changes: at the rates below, along the FAC and FEN slope, or at a stroke. */
  ramp: 'timed' | 'sloped' | 'instant';
  rates: Rates;
  /** Where a preset move ends, as a machine position, and on which side of its start. */
  end: { position: number; direction: number } | null;
  stopping: boolean;
}

/** What `REG` defines. A field that it leaves out is the ordinary setting. */
export type Registration = Partial<Record<'A' | 'AD' | 'V' | 'FOL' | 'D', number>>;

export interface State {
  settings: Record<Setting, number>;
  modes: Record<Mode, boolean>;
  direction: number;
  continuous: boolean;
  absolute: boolean;
  profiling: boolean;
  move: ActiveMove | null;
  /** The encoder's count when its counter was last zeroed. */
  counterZero: number;
  /** The encoder's count at which a wait ended, and the tick in which it did. */
  breakpoint: { tick: number; reading: number };
  /** The encoder's count at the last mark, the spacing learnt so far, and the percentage points added to FOL. */
  sync: { markReading: number | null; learntCounts: number | null; correction: number };
  /** For each function, its inputs as bits. */
  inputs: Record<InputLetter, number>;
  /** A stop or a limit ends a jog until its input has been let go. */
  jogHeld: boolean;
  registrations: (Registration | null)[];
  /** Each stored sequence's address by its number, or -1. */
  sequences: number[];
  poweredUp: boolean;
  variables: number[];
  tripTick: number;
}

export type Zxf = Context<State>;

export function createState(): State {
  return {
    settings: { ...SETTINGS },
    modes: {
      FSA: false,
      FSF: false,
      FSI: false,
      FSK: false,
      FSL: false,
      FSN: false,
      FSP: false,
      OSE: false,
      SSH: false,
    },
    direction: 1,
    continuous: false,
    absolute: false,
    profiling: false,
    move: null,
    counterZero: 0,
    breakpoint: { tick: -1, reading: 0 },
    sync: { markReading: null, learntCounts: null, correction: 0 },
    inputs: { A: 0, C: 0, D: 0, I: 0, J: 0, K: 0, L: 0, Q: 0, X: 0, Y: 0 },
    jogHeld: false,
    registrations: Array.from({ length: MOST_REGISTRATIONS }, () => null),
    sequences: Array.from({ length: MOST_SEQUENCES + 1 }, () => -1),
    poweredUp: false,
    variables: Array.from({ length: MOST_VARIABLES }, () => 0),
    tripTick: -1,
  };
}

/** A ZXF drives one motor. */
export function motorOf({ rack }: Zxf): Axis {
  return rack.axes[0];
}
