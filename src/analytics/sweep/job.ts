/** What a sweep asks of whatever runs its points. It is all plain data, so that it can cross threads and machines. */
import type { Notice } from '../../text/input-error.js';
import type { TraceOptions } from '../../traces/recording.js';
import type { Definition } from '../../twin/definition.js';
import type { Kpis } from '../../twin/result.js';
import type { Figures } from '../figures/analytics.js';
import type { CycleCapture } from './capture.js';
import type { Cause } from './judge.js';

/** The name under which a sweep varies how fast a recording is played. */
export const TRACE_SPEED = 'traceSpeed';

export interface TwinJob {
  kind: 'twin';
  definition: Definition;
  /** The default is the recording's length at each point's speed, else the scenario's or the twin's. No run outlasts its recording. */
  ticks?: number;
  trace?: {
    file: string;
    options: TraceOptions;
    /** The master's mean speed while it runs, as recorded. A point's `speed` plays the recording so as to reach that. */
    meanSpeed?: number;
  };
}

export interface ForkJob {
  kind: 'fork';
  /** A place that `openStore` takes. */
  journal: string;
  tick: number;
  /** The last tick. It is fixed, since a live journal grows. */
  ticks: number;
  /** Changed at every point. */
  set: Record<string, number>;
  /** Certificate files, for a journal on a server. */
  access?: { ca?: string; cert?: string; key?: string };
}

export type SweepJob = TwinJob | ForkJob;

export interface SweepPoint {
  set: Record<string, number>;
  seed?: number;
  /** Also keeps the axes' motion through the cycle that holds this tick. */
  captureTick?: number;
}

export interface PointRun {
  /** Null if the line met what is expected of it. */
  failure: Cause | null;
  hash: string;
  kpis: Kpis;
  analytics: Figures;
  capture?: CycleCapture;
}

/** `refused` stands for an `InputError`: the twin cannot be built with these values. */
export type PointResult = PointRun | { refused: Notice };

/** Runs the points of one job: here, in threads, or on other machines. A result depends on the point alone. */
export interface PointRunner {
  /** How many points it is worth having under way. */
  readonly width: number;
  run(point: SweepPoint): Promise<PointResult>;
  close(): Promise<void>;
}
