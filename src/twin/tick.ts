import type { Outcome } from '../motion/events.js';
import type { Quality } from '../plant/part.js';

export type { Quality };

/** An outcome with its time. Several in one tick keep their order in `sequence`, which counts from 1 over the run. */
export interface TwinEvent extends Outcome {
  tick: number;
  /** Simulated seconds. */
  time: number;
  sequence: number;
}

/** One axis at one instant. Positions are in counts, in the controller's own coordinates. */
export interface AxisTick {
  /** `axis1` to `axis8`. */
  axis: string;
  command: number;
  actual: number;
  /** Where the profile wants the axis, less where it is. */
  error: number;
  /** Commanded counts a second. */
  velocity: number;
  /** Follower counts per master count. */
  ratio: number;
  /** The master's position as this axis counts it; 0 when it has none. */
  master: number;
  cyclePosition: number;
  cycle: number;
  /** Bits as in `AXIS_STATUS`. */
  status: number;
  /** N·m, the mean over the tick. Only with a `motor` drive. */
  torque?: number;
  /** The real machine's axis in the same coordinates, and that less `actual`. Only on a tick that compares them. */
  real?: number;
  residual?: number;
}

/** One of the twin's masters at one instant. */
export interface MasterTick {
  name: string;
  /** Counts at its port. */
  position: number;
  /** The material's travel since the start, in the twin's unit. */
  travel: number;
  /** The twin's units a second. A fed master has none on a stale tick. */
  speed?: number;
}

/** Where everything stands at the instant `tick` × 2 ms. A copy: it can be kept. */
export interface Tick {
  tick: number;
  /** Simulated seconds. */
  time: number;
  /** Only on a tick whose values from outside were not really received. */
  stale?: boolean;
  masters: MasterTick[];
  axes: AxisTick[];
  /** `in1` and `out1` are the lowest bits. */
  inputs: number;
  outputs: number;
  /** The program line being run or waited on; 0 when the program has ended. */
  line: number;
  /** Totals so far. */
  parts: number;
  rejects: number;
  faults: number;
  /** What happened during this tick; nearly always empty. */
  events: readonly TwinEvent[];
}

/** What a reader of the ticks needs to know about the twin. */
export interface TwinDescription {
  name: string;
  description: string;
  /** The unit of length, such as `in`. */
  unit: string;
  dialect: string;
  tickMilliseconds: number;
  parameters: Record<string, number>;
  masters: { name: string; port: string; countsPerUnit: number }[];
  axes: {
    axis: string;
    name: string;
    countsPerUnit: number;
    /** N·m. Only with a `motor` drive. */
    maxTorque?: number;
  }[];
  quality: Quality | null;
}
