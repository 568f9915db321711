/** What a 6K remembers for each axis. It is plain data. */
import type { Move, StartCondition } from '../../motion/axis.js';
import type { Rates } from '../../motion/timed-move.js';

export const DEFAULT_TURN_COUNTS = 4000;

/** Trigger letters, in the order of their inputs. */
export const TRIGGERS: readonly string[] = ['A', 'B'];

/** What a wait remembers from the moment it began. A task is one. */
export interface Waiter {
  memo: number[];
}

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

export function createSettings(): AxisSettings {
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
