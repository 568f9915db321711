/** What a Model 4000 remembers beside its axes. Distances are steps, and rates are steps and seconds. */
import type { StartCondition } from '../../motion/axis.js';
import type { MovingFrame } from '../../motion/moving-frame.js';
import type { Ratio } from '../../motion/ratio.js';
import type { CyclePoint } from '../../motion/sync-marks.js';
import type { Context } from '../machine/language.js';

export const AXES = 4;
export const TRIGGERS = 4;
export const BITS = 24;
export const VARIABLES = 99;
/** Every scale factor at power-up. */
export const TURN_STEPS = 25000;

export type Wait = Extract<StartCondition, { kind: 'cycle' | 'trigger' }>;

export interface SyncMark {
  /** The trigger's input or -1, and the cycle position or null. A mark with neither is undefined. */
  input: number;
  point: CyclePoint | null;
  captured: number;
}

/** All that FOL MASTER sets back to its initial value. */
export interface Following {
  enabled: boolean;
  ratio: Ratio;
  masterDistance: number;
  /** FOL MOVEWT until a move takes it, and FOL WAIT until it is met. */
  moveWait: Wait | null;
  wait: Wait | null;
  waitMissed: boolean;
  /** The master's position a tick ago. */
  previousMaster: number;
  masterMark: SyncMark;
  followerMark: SyncMark;
  syncOffset: number;
  windowStart: number;
  windowWidth: number;
  tolerance: number;
  toleranceExceeded: boolean;
  checksEncoder: boolean;
  /** Whether the axis's timed motion, if it has any, is a shift. */
  shifting: boolean;
  /** The net shift goes back to 0 when the last move reaches its ratio, or comes to rest. */
  clearsShiftAt: '' | 'ratio' | 'rest';
  frameRatio: Ratio;
  framePosition: number;
  frameTrigger: number;
  frame: MovingFrame | null;
  inFrame: boolean;
  /** Whether the axis is geared only because it changed frames. */
  adrift: boolean;
}

export interface Motion {
  velocity: number;
  acceleration: number;
  /** The same as the acceleration until it is given. */
  deceleration: number | null;
}

export interface AxisSettings extends Motion {
  units: { position: number; velocity: number; acceleration: number; master: number };
  absolute: boolean;
  encoderMode: boolean;
  interpolated: boolean;
  /** Whether ACCEL came after FOL MDIST. */
  rampsInTime: boolean;
  homing: boolean;
  /** The axis whose held move starts this one's, or -1. */
  startsWith: number;
  tripTick: number;
  following: Following;
}

/** The inputs that matter, as bits, and the levels that they must have. */
export interface Pattern {
  mask: number;
  levels: number;
}

export type Cause =
  | { kind: 'FOL_ERR' | 'WT_ERR'; axes: number[] }
  | { kind: 'pattern'; number: number }
  | { kind: 'input'; input: number; level: number };

export interface Interrupt {
  cause: Cause;
  address: number;
  returns: boolean;
}

export interface State {
  axes: AxisSettings[];
  path: Motion & { units: { velocity: number; acceleration: number } };
  /** By their number, so the first is unused. */
  variables: number[];
  patterns: Record<number, Pattern>;
  /** Those that are armed, oldest first. */
  interrupts: Interrupt[];
}

export type Model4000 = Context<State>;
export type Reader<Result = number> = (context: Model4000) => Result;

export function createFollowing(): Following {
  return {
    enabled: false,
    ratio: { numerator: 0, denominator: 1 },
    masterDistance: 0,
    moveWait: null,
    wait: null,
    waitMissed: false,
    previousMaster: 0,
    masterMark: { input: -1, point: null, captured: 0 },
    followerMark: { input: -1, point: null, captured: 0 },
    syncOffset: 0,
    windowStart: 0,
    windowWidth: 0,
    tolerance: 0,
    toleranceExceeded: false,
    checksEncoder: false,
    shifting: false,
    clearsShiftAt: '',
    frameRatio: { numerator: 0, denominator: 1 },
    framePosition: 0,
    frameTrigger: -1,
    frame: null,
    inFrame: false,
    adrift: false,
  };
}

export function createState(): State {
  const motion = { velocity: TURN_STEPS, acceleration: 10 * TURN_STEPS, deceleration: null };
  const units = { velocity: TURN_STEPS, acceleration: TURN_STEPS };
  return {
    axes: Array.from({ length: AXES }, () => ({
      ...motion,
      units: { ...units, position: TURN_STEPS, master: TURN_STEPS },
      absolute: false,
      encoderMode: false,
      interpolated: false,
      rampsInTime: false,
      homing: false,
      startsWith: -1,
      tripTick: -1,
      following: createFollowing(),
    })),
    path: { ...motion, units: { ...units } },
    variables: Array.from({ length: VARIABLES + 1 }, () => 0),
    patterns: {},
    interrupts: [],
  };
}
