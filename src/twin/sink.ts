import type { Gate } from './feed.js';
import type { Tick, TwinDescription } from './tick.js';

/** One run of one twin, as the outside world knows it. */
export interface RunInfo {
  twin: TwinDescription;
  /** Unique to this run, and safe in a tag, a topic and a file name. */
  run: string;
  /** The wall-clock time of tick 0, in whole milliseconds since 1970. Tick n is stamped 2n later. */
  startMilliseconds: number;
  /** Whether the run keeps to the wall clock. A paced clock never asks a sink whether it is ready. */
  paced: boolean;
}

/** Somewhere that ticks go. Its queue is bounded: `ready` holds an unpaced clock while the queue is full. */
export interface Sink extends Gate {
  /** Takes the next tick. Throws a `DeliveryError` once data can no longer be delivered. */
  write(tick: Tick): void;
  /** Delivers what is queued and lets go. Rejects with a `DeliveryError` if anything was lost. */
  close(): Promise<void>;
}

/** Data did not reach its destination. The command line prints the message alone and exits with 1. */
export class DeliveryError extends Error {
  override readonly name = 'DeliveryError';
}
