/** Holds an unpaced clock back. The clock asks before each batch of ticks. */
export interface Gate {
  /** Nothing when ticks up to `throughTick` may run now; otherwise a promise of when they may. */
  ready(throughTick: number): Promise<void> | undefined;
}

/** An input from outside changing level. */
export interface FeedEdge {
  /** An index into `INPUT_PORTS`. */
  input: number;
  level: 0 | 1;
  /** When, as a part of the tick: just above 0 is just after the tick before, and 1 is this tick's own instant. */
  fraction: number;
  /** Whole counts of each of the feed's `signals` at that time, for latches. */
  positions: number[];
}

/** What a feed supplies for one tick. The pipeline reuses it, and empties `edges` before each read. */
export interface FeedSample {
  /** Whole counts of each of the feed's `signals`, with any rollover already unwrapped. */
  positions: number[];
  /** In order of time. */
  edges: FeedEdge[];
  /** The values were not really received: they are held or filled in. The pipeline clears it before each read. */
  stale?: boolean;
}

/** The wiring of a feed and where it stands at time 0: all that a simulation needs to know before it starts. */
export interface FeedStart {
  /** The position ports it drives, as indexes into `POSITION_PORTS`. */
  signals: number[];
  /** Their counts at time 0. */
  positions: number[];
  /** The inputs it drives, as indexes into `INPUT_PORTS`. */
  inputs: number[];
  /** Their levels at time 0. */
  levels: (0 | 1)[];
}

/** Master positions and input edges from outside the model, on the 2 ms grid. */
export interface Feed extends Gate {
  readonly start: FeedStart;
  /** Its length, if it has one. Past the end, positions and levels hold. */
  readonly ticks: number | undefined;
  /** Fills in one tick. Called for each tick in turn, and only after `ready` has passed it. */
  read(tick: number, sample: FeedSample): void;
  close(): Promise<void>;
}
