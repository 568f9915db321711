/** The 5200's own state: its general registers, and what each axis of its motion modules remembers. */
import type { Move } from '../../motion/axis.js';
import type { Homing } from '../../motion/homing.js';
import { MOST_AXES } from '../../motion/ports.js';
import type { Context } from '../machine/language.js';
import { ControllerError } from '../machine/task.js';

export const GENERAL_REGISTERS = 1000;
export const ASSIGNABLE_INPUTS = 16;
export const MOST_SPEED = 4194303;

export type Holding = 'servo' | 'deadband' | 'off';

/** Registration and the index each have one. Unarmed, it reads 0 and captures nothing. */
export interface Latch {
  armed: boolean;
  status: number;
  position: number;
}

/** One axis, servo or stepper. Counts and seconds. */
export interface Servo {
  initialised: boolean;
  /** Whether it ever was. Until then the axis is no more than an encoder input. */
  profiled: boolean;
  maxSpeed: number;
  acceleration: number;
  deceleration: number;
  holding: Holding;
  deadband: number;
  /** `null` until the program gives one. */
  proportional: number | null;
  integral: number | null;
  derivative: number | null;
  velocityFeedForward: number | null;
  accelerationFeedForward: number | null;
  mode: number | null;
  gainScaling: number | null;
  errorLimit: number | null;
  /** The filter's bits of the mode, as they were at the last profile instruction. */
  filter: number;

  /** What the motion under way is for. */
  activity: 'turn' | 'soft-stop' | 'registration' | 'following';
  /** The move last given, so that a new profile can plan the rest of it again. */
  move: Move | null;
  homing: Homing | null;
  /** The way the axis last went. */
  direction: number;
  tripTick: number;

  windowStart: number;
  windowWidth: number;
  registrationOffset: number;
  registration: Latch;
  index: Latch;
  numerator: number;
  denominator: number;

  /** The general inputs that serve as dedicated ones, from 1; 0 is none. */
  startInput: number;
  resetInput: number;
  homeInput: number;
  forwardInput: number;
  reverseInput: number;
  polarity: number;
  homeMode: number;
  speedLimit: number;
  maxPosition: number;
  minPosition: number;
}

export interface State {
  /** By the place that the compiler gave each: the general registers, then the named values. */
  values: number[];
  /** The places of the named values that nothing has set yet. */
  unset: number[];
  servos: Servo[];
}

export type Quickstep = Context<State>;
export type Reader = (context: Quickstep) => number;
export type Writer = (context: Quickstep, value: number) => void;
export type Condition = (context: Quickstep) => boolean;

function createServo(): Servo {
  return {
    initialised: false,
    profiled: false,
    maxSpeed: 0,
    acceleration: 0,
    deceleration: 0,
    holding: 'servo',
    deadband: 0,
    proportional: null,
    integral: null,
    derivative: null,
    velocityFeedForward: null,
    accelerationFeedForward: null,
    mode: null,
    gainScaling: null,
    errorLimit: null,
    filter: 0,
    activity: 'turn',
    move: null,
    homing: null,
    direction: 1,
    tripTick: -1,
    windowStart: 0,
    windowWidth: 0,
    registrationOffset: 0,
    registration: { armed: false, status: 0, position: 0 },
    index: { armed: false, status: 0, position: 0 },
    numerator: 0,
    denominator: 0,
    startInput: 0,
    resetInput: 0,
    homeInput: 0,
    forwardInput: 0,
    reverseInput: 0,
    polarity: 0,
    homeMode: 0,
    speedLimit: MOST_SPEED,
    maxPosition: 0,
    minPosition: 0,
  };
}

export function createState(namedValues: number): State {
  return {
    values: Array.from({ length: GENERAL_REGISTERS + namedValues }, () => 0),
    unset: Array.from({ length: namedValues }, (_, i) => GENERAL_REGISTERS + i),
    servos: Array.from({ length: MOST_AXES }, createServo),
  };
}

export function setValue(state: State, place: number, value: number): void {
  state.values[place] = value;
  if (place >= GENERAL_REGISTERS && state.unset.includes(place)) state.unset.splice(state.unset.indexOf(place), 1);
}

/** A software fault ends the program. Motion that is under way goes on. */
export function fault(message: string): ControllerError {
  return new ControllerError(message, true);
}

export function inRange(what: string, value: number, least: number, most: number): number {
  if (value < least || value > most) throw fault(`${what} takes ${least} to ${most}, not ${value}`);
  return value;
}
