import type { Notice } from '../text/input-error.js';

/** How to read a recording. `map`, `as`, `scale`, `wrap` and `twinScales` are keyed by port. */
export interface TraceOptions {
  /** A channel's name, or its column number from 1. The key `time` names the time column. */
  map?: Record<string, string>;
  /** `position`, `velocity`, `velocity/min`, `quadrature` or `step-dir`. The last two take two channels: `A,B`. */
  as?: Record<string, string>;
  /** Counts per unit of the file. */
  scale?: Record<string, number>;
  /** The counter's modulus, in the file's units. */
  wrap?: Record<string, number>;
  periodMilliseconds?: number;
  timeUnit?: string;
  dateOrder?: 'dmy' | 'mdy' | 'ymd';
  encoding?: string;
  decimal?: '.' | ',';
  /** The part to play, counted from the first row. */
  fromMilliseconds?: number;
  toMilliseconds?: number;
  /** How many times faster than it was recorded it plays. */
  speed?: number;
  /** Plays it again and again, each pass going on from where the last one ended. */
  loop?: boolean;
  /** What the twin takes a count to be. It is used for hints and never applied. */
  twinScales?: Record<string, TwinScale>;
}

export interface TwinScale {
  unit: string;
  countsPerUnit: number;
}

export interface Channel {
  name: string;
  /** The number by which `--map` knows it, from 1. */
  column: number;
  /** As the file states it. */
  unit?: string;
}

/** Takes one channel's samples in the file's order. Time runs from the recording's first row. */
export type SampleSink = (nanoseconds: number, value: number, line: number) => void;

export interface Tap {
  channel: Channel;
  sink: SampleSink;
}

/** An opened file of any layout. A layout's reader supplies this and nothing else. */
export interface Recording {
  readonly file: string;
  /** What kind of file it is, in a few words. */
  readonly layout?: string;
  readonly channels: readonly Channel[];
  /** What was assumed in opening it. */
  readonly notices: readonly Notice[];
  /**
   * Passes over the file from its start, pausing after each small piece. Several passes may be open at once, so
   * channels need not be simultaneous or interleaved. What the pass skipped is added to `notices`.
   */
  read(taps: readonly Tap[], notices: Notice[]): AsyncGenerator<void>;
}

/** Counts something that may happen on every row, so that it is reported once. */
export class Tally {
  private count = 0;
  private firstLine = 0;

  add(line: number): void {
    if (this.count++ === 0) this.firstLine = line;
  }

  report(file: string, message: string): Notice[] {
    if (this.count === 0) return [];
    const more = this.count > 1 ? ` (here and ${this.count - 1} more)` : '';
    return [{ file, line: this.firstLine, message: message + more }];
  }
}

/** Channels that share a time column have the same things to say of it. */
export function distinct(notices: readonly Notice[]): Notice[] {
  return [...new Map(notices.map((each) => [`${each.line} ${each.message}`, each])).values()];
}

/** A piece of a user's file, short enough for a message and without terminal controls. */
export function quote(text: string, longest = 60): string {
  const plain = text.replace(/\p{Cc}/gu, ' ');
  return `"${plain.length > longest ? `${plain.slice(0, longest)}…` : plain}"`;
}
