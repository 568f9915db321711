/** Turns sets of values into rows, keeping the runner busy but never flooded. */
import { InputError } from '../../text/input-error.js';
import type { CycleCapture } from './capture.js';
import type { PointRun, PointRunner, SweepPoint } from './job.js';
import { rowOf, type SweepRow } from './row.js';

export class Evaluator {
  /** Runs that have finished. */
  done = 0;
  private busy = 0;
  private readonly waiting: (() => void)[] = [];
  private readonly rows = new Map<string, Promise<SweepRow>>();

  constructor(
    private readonly runner: PointRunner,
    /** `undefined` stands for the twin's own. */
    private readonly seeds: readonly (number | undefined)[],
    private readonly signal?: AbortSignal,
  ) {}

  /** Rejects with an `InputError` if the twin refuses the values. The same values are run only once. */
  row(set: Record<string, number>): Promise<SweepRow> {
    const key = JSON.stringify(Object.entries(set).sort());
    const row =
      this.rows.get(key) ??
      Promise.all(this.seeds.map((seed) => this.run({ set, seed }))).then((runs) => rowOf(set, runs, this.seeds));
    this.rows.set(key, row);
    return row;
  }

  async capture(point: SweepPoint): Promise<CycleCapture | undefined> {
    return (await this.run(point)).capture;
  }

  private async run(point: SweepPoint): Promise<PointRun> {
    if (this.busy >= this.runner.width) await new Promise<void>((resolve) => this.waiting.push(resolve));
    else this.busy++;
    try {
      this.signal?.throwIfAborted();
      const result = await this.runner.run(point);
      this.done++;
      if (!('refused' in result)) return result;
      const values = Object.entries(point.set).map(([name, value]) => `${name}=${value}`);
      throw new InputError(`with ${values.join(' ')}: ${result.refused.message}`, result.refused);
    } finally {
      const next = this.waiting.shift();
      if (next) next();
      else this.busy--;
    }
  }
}
