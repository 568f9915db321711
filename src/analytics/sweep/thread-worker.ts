/** What each of a `threadRunner`'s threads runs. The job crosses once, and then only points and results. */
import { workerData } from 'piscina';
import type { PointResult, SweepJob, SweepPoint } from './job.js';
import { runPoint } from './run-point.js';

export default function run(point: SweepPoint): Promise<PointResult> {
  return runPoint(workerData as SweepJob, point);
}
