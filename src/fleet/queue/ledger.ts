/** A sweep's account of its points: which are to be sent, who has each, and how often it has been lost. */
import type { PointResult, SweepPoint } from '../../analytics/sweep/job.js';
import { DeliveryError } from '../../twin/sink.js';
import { MOST_MISSED_BEATS, type Report, type Verdict } from './protocol.js';

const MOST_LOSSES = 3;

export interface Entry {
  number: number;
  point: SweepPoint;
  resolve(result: PointResult): void;
  reject(error: unknown): void;
  holder?: { worker: string; attempt: string; missedBeats: number };
  losses: string[];
}

export class Ledger {
  /** Sent, and not yet answered. */
  readonly open = new Map<number, Entry>();
  private readonly unsent: Entry[] = [];
  private count = 0;

  constructor(private readonly notify: (message: string) => void) {}

  add(point: SweepPoint): Promise<PointResult> {
    return new Promise((resolve, reject) => {
      this.unsent.push({ number: this.count++, point, resolve, reject, losses: [] });
    });
  }

  /** The points to send now, so that `most` are open. */
  release(most: number): Entry[] {
    const entries = this.unsent.splice(0, Math.max(0, most - this.open.size));
    for (const entry of entries) this.open.set(entry.number, entry);
    return entries;
  }

  /** The first result of a point counts, whoever has it by then. */
  hear({ number, worker, attempt, news }: Report): Verdict {
    const entry = this.open.get(number);
    if (!entry) return 'over';
    if (news.kind === 'done') {
      this.open.delete(number);
      entry.resolve(news.result);
      return 'over';
    }
    if (entry.holder && entry.holder.attempt !== attempt) return 'taken';
    entry.holder = news.kind === 'working' ? { worker, attempt, missedBeats: 0 } : undefined;
    if (news.kind === 'failed') this.lose(entry, `worker ${worker} failed: ${news.reason}`);
    return 'yours';
  }

  /** Silence is counted in beats that the server answered, so that its outage is not blamed on a point. */
  beat(): void {
    for (const entry of this.open.values())
      if (entry.holder && ++entry.holder.missedBeats > MOST_MISSED_BEATS)
        this.lose(entry, `worker ${entry.holder.worker} went silent`);
  }

  rejectAll(error: unknown): void {
    for (const { reject } of [...this.open.values(), ...this.unsent.splice(0)]) reject(error);
    this.open.clear();
  }

  private lose(entry: Entry, reason: string): void {
    const { set, seed } = entry.point;
    const values = Object.entries(seed === undefined ? set : { ...set, seed }).map((pair) => pair.join('='));
    entry.holder = undefined;
    entry.losses.push(reason);
    if (entry.losses.length < MOST_LOSSES) {
      this.notify(`${reason}; the point ${values.join(' ')} is run again`);
      return;
    }
    this.open.delete(entry.number);
    const story = [...new Set(entry.losses)].join('; ');
    entry.reject(new DeliveryError(`the point ${values.join(' ')} is given up after ${MOST_LOSSES} tries: ${story}.`));
  }
}
