/**
 * What the view's server and its page say to each other. The page is sent to the browser as it is compiled, so it takes
 * only types from outside its folder.
 *
 *   GET  /api/twins                          TwinView[]
 *   GET  /api/stream?twin=NAME               server-sent events, each an Update; `twin` chooses whose samples come
 *   POST /api/twins/NAME/command             a Command; gives an Answer
 *   GET  /api/twins/NAME/timeline            Timeline
 *   GET  /api/twins/NAME/stretch?from=&to=   Stretch, by ticks
 *   POST /api/twins/NAME/what-if             a WhatIfRequest; gives a WhatIf
 *
 * A request that is refused gets a status of 400 or more, and `{ "error": "why" }`.
 */
import type { Figures } from '../analytics/figures/analytics.js';
import type { Parameters, Twin } from '../twin/schema/twin.js';
import type { Tick, TwinDescription, TwinEvent } from '../twin/tick.js';

export type { Answer } from '../commands/answer.js';
export type { Command } from '../twin/schema/command.js';
export type { Figures, Tick, TwinEvent };

/** The twin's settings at its present parameter values, with formulas worked out and defaults filled in. */
export type Layout = Pick<Twin, 'masters' | 'axes' | 'plant' | 'cycle'>;

/** What does not change during a run. */
export interface TwinView {
  twin: TwinDescription;
  run: string;
  /** With their defaults, ranges, units and descriptions. */
  parameters: Parameters;
  program: { file: string; lines: string[] };
  /** What a `fault` command can bring about. */
  faults: { name: string; on: string }[];
  /** The ports that the twin uses, and the bits of `AxisTick.status` by name. */
  inputs: string[];
  outputs: string[];
  statusBits: Record<string, number>;
  /** Whether the server takes commands, and whether the masters come from a recording or a feed. */
  commandable: boolean;
  fed: boolean;
}

/** Everything that a drawing needs of one instant. */
export interface Frame {
  tick: Omit<Tick, 'events'>;
  parameters: Record<string, number>;
  layout: Layout;
  /** Each plant part's state, in the order of `layout.plant`. */
  parts: unknown[];
  /** Where each master's leading edge, axis's load and moving part truly is, by name, in the twin's unit. */
  positions: Record<string, number>;
  /** The latest parts that were judged, the oldest first. */
  recentParts: TwinEvent[];
}

/** Consecutive ticks, as columns. Lengths are in the twin's unit. */
export interface Samples {
  firstTick: number;
  /** In the order of `twin.masters`. Null on a stale tick. */
  masters: { speed: (number | null)[] }[];
  /** In the order of `twin.axes`. `residual` is there when the real axis is known, and `torque` (N·m) with a motor. */
  axes: {
    position: number[];
    velocity: number[];
    error: number[];
    ratio: number[];
    status: number[];
    residual?: (number | null)[];
    torque?: number[];
  }[];
  inputs: number[];
  outputs: number[];
  line: number[];
}

export interface Health {
  latenessMilliseconds: number;
  stale: boolean;
}

/** One twin's news, some 20 times a second. A browser that falls behind misses some, and `samples` then has a gap. */
export interface Update {
  twin: string;
  run: string;
  /** The wall-clock time of the frame's tick. */
  timestamp: number;
  frame: Frame;
  /** Since the update before. */
  events: TwinEvent[];
  samples?: Samples;
  /** About once a second, and in the first update. */
  figures?: Figures;
  health: Health;
}

/** What the journal holds. */
export interface Timeline {
  firstTick: number;
  lastTick: number;
  /** Rejects, faults and commands, gathered into at most 1,000 equal slots; `tick` and `message` are of the first in each. */
  marks: { tick: number; kind: 'reject' | 'fault' | 'command'; count: number; message: string }[];
  /** Only while a long journal is still being read: the marks reach this far, and the next answer's reach further. */
  markedTick?: number;
}

/** Up to a minute of the past, rebuilt from the journal. */
export interface Stretch {
  samples: Samples;
  events: TwinEvent[];
  /** At most 600, evenly spaced, with the first tick and the last. */
  frames: Frame[];
}

export interface WhatIfRequest {
  tick: number;
  set: Record<string, number>;
  /** Up to a minute's worth, of which `tick` is the first. */
  ticks: number;
}

/** The same ticks as they happened and as they would have. Both end early where the journal does. */
export interface WhatIf {
  happened: Stretch & { figures: Figures };
  forked: Stretch & { figures: Figures };
}
