import { availableParallelism } from 'node:os';
import { Piscina } from 'piscina';
import type { PointRunner, SweepJob } from './job.js';

export interface ThreadOptions {
  /** The default is one for each core. */
  threads?: number;
}

/** Runs a job's points in worker threads. Closing it also ends the points that are under way. */
export function threadRunner(job: SweepJob, { threads = availableParallelism() }: ThreadOptions = {}): PointRunner {
  const pool = new Piscina({
    filename: new URL('./thread-worker.js', import.meta.url).href,
    workerData: job,
    minThreads: 1,
    maxThreads: threads,
    // A search has lulls, and a new thread would have to compile the engine again.
    idleTimeout: Number.POSITIVE_INFINITY,
    // A thread that blocks between points could not finish closing a journal's connection.
    atomics: 'disabled',
  });
  return { width: threads * 2, run: (point) => pool.run(point), close: () => pool.destroy() };
}
