/** A worker's threads. Each serves one job, and a few rest between points so that sweeps can take turns cheaply. */
import type { PointResult, PointRunner, SweepJob, SweepPoint } from '../../analytics/sweep/job.js';
import { threadRunner } from '../../analytics/sweep/thread-runner.js';

interface Resting {
  job: SweepJob;
  runner: PointRunner;
  /** Aborted when the job is let go. */
  dropped: AbortSignal;
}

export class ThreadPool {
  /** The longest at rest comes first. */
  private resting: Resting[] = [];

  constructor(
    private readonly mostResting: number,
    /** Called before a thread loads the code, and may throw. */
    private readonly onStart: () => void,
  ) {}

  /** Either signal ends the thread in mid-point. */
  async run(job: SweepJob, point: SweepPoint, dropped: AbortSignal, cancelled: AbortSignal): Promise<PointResult> {
    const signals = [dropped, cancelled];
    for (const signal of signals) signal.throwIfAborted();
    const at = this.resting.findLastIndex((each) => each.job === job);
    if (at < 0) this.onStart();
    const runner = at < 0 ? threadRunner(job, { threads: 1 }) : this.resting.splice(at, 1)[0].runner;
    let stop = (): void => {};
    try {
      const result = await new Promise<PointResult>((resolve, reject) => {
        stop = () => reject(new Error('stopped'));
        for (const signal of signals) signal.addEventListener('abort', stop);
        runner.run(point).then(resolve, reject);
      });
      this.resting.push({ job, runner, dropped });
      if (this.resting.length > this.mostResting) await this.resting.shift()?.runner.close();
      return result;
    } catch (error) {
      await runner.close();
      throw error;
    } finally {
      for (const signal of signals) signal.removeEventListener('abort', stop);
    }
  }

  /** Ends the resting threads of jobs that have been let go. */
  async tidy(): Promise<void> {
    const idle = this.resting.filter(({ dropped }) => dropped.aborted);
    this.resting = this.resting.filter((each) => !idle.includes(each));
    await Promise.all(idle.map(({ runner }) => runner.close()));
  }
}
