/** The jobs that a worker holds, each in a temporary folder for as long as its sweep is there. */
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { hostname, tmpdir } from 'node:os';
import { join } from 'node:path';
import type { SweepJob } from '../../analytics/sweep/job.js';
import { BEAT_MILLISECONDS, isUnheard, MOST_MISSED_BEATS, type Order, senderSubject } from './protocol.js';
import { unpackJob } from './unpack-job.js';
import type { WorkQueue } from './work-queue.js';

export interface HeldJob {
  job: Promise<SweepJob>;
  /** Aborted when the job is let go. */
  dropped: AbortController;
  folder: string;
  missedBeats: number;
}

/** With the host, since containers may share the folder and not their process ids. */
const PREFIX = `lineshaft-sweep-${hostname().replace(/\W/g, '_')}-`;

const remove = (folder: string): void => rmSync(folder, { recursive: true, force: true, maxRetries: 3 });

function isRunning(processId: number): boolean {
  try {
    return process.kill(processId, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}

/** What killed workers have left. */
export function removeOrphans(): void {
  try {
    for (const name of readdirSync(tmpdir())) {
      const processId = name.startsWith(PREFIX) && /^(\d+)-\w{6}$/.exec(name.slice(PREFIX.length))?.[1];
      if (processId && !isRunning(Number(processId))) remove(join(tmpdir(), name));
    }
  } catch {
    // They are another user's, and do no harm.
  }
}

export class JobCache {
  private readonly held = new Map<string, HeldJob>();

  constructor(
    private readonly queue: WorkQueue,
    private readonly notify: (message: string) => void,
  ) {}

  get(order: Order): HeldJob {
    const known = this.held.get(order.sweep);
    if (known) return known;
    const folder = mkdtempSync(join(tmpdir(), `${PREFIX}${process.pid}-`));
    const held = { job: unpackJob(this.queue, order, folder), dropped: new AbortController(), folder, missedBeats: 0 };
    this.held.set(order.sweep, held);
    held.job.then(
      () => this.notify(`joined sweep ${order.sweep}`),
      () => {
        if (this.held.get(order.sweep) === held) this.held.delete(order.sweep);
        remove(folder);
      },
    );
    return held;
  }

  /** Asks after each sweep. One that has gone may have been killed, so its work is taken off the server too. */
  async beat(): Promise<void> {
    const asking = [...this.held].map(async ([sweep, held]) => {
      try {
        await this.queue.connection.request(senderSubject(sweep), undefined, { timeout: BEAT_MILLISECONDS });
        held.missedBeats = 0;
      } catch (error) {
        if (!isUnheard(error) || ++held.missedBeats < MOST_MISSED_BEATS) return;
        await Promise.all([this.drop(sweep), this.queue.purge(sweep)]);
        this.notify(`left sweep ${sweep}, which has ended`);
      }
    });
    await Promise.all(asking);
  }

  async close(): Promise<void> {
    await Promise.all([...this.held.keys()].map((sweep) => this.drop(sweep)));
  }

  private async drop(sweep: string): Promise<void> {
    const held = this.held.get(sweep);
    if (!held) return;
    this.held.delete(sweep);
    held.dropped.abort();
    await held.job.catch(() => {});
    remove(held.folder);
  }
}
