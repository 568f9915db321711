/** Pairs two runs' parts, faults, errors and printed lines in order, until a pair differs. */
import type { Simulation } from '../../twin/simulation.js';
import type { TwinEvent } from '../../twin/tick.js';

export interface OutcomeDifference {
  /** Its place among the outcomes compared, from 1. */
  number: number;
  /** Null for a run that had no more. */
  a: TwinEvent | null;
  b: TwinEvent | null;
}

const SAME_VALUE = 1e-9;

function isSame(a: TwinEvent, b: TwinEvent): boolean {
  const near = (key: 'value' | 'error'): boolean =>
    a[key] === b[key] || Math.abs(Number(a[key]) - Number(b[key])) <= SAME_VALUE;
  const facts = (['tick', 'kind', 'type', 'axis', 'good', 'reason'] as const).every((key) => a[key] === b[key]);
  return facts && near('value') && near('error') && (a.kind === 'part' || a.message === b.message);
}

export class OutcomePairs {
  private readonly waiting: TwinEvent[][] = [[], []];
  private paired = 0;
  /** Once the first in each queue is known to differ, no other is kept. */
  private hasDiffered = false;

  record(side: number, { events }: Simulation): void {
    const queue = this.waiting[side];
    for (let i = 0; i < events.length; i++)
      if (events[i].kind !== 'note' && !(this.hasDiffered && queue.length > 0)) queue.push(events[i]);
  }

  /** Call it when both runs have played up to `tick`, or past it. */
  pairUpTo(tick: number): void {
    if (this.hasDiffered) return;
    const [a, b] = this.waiting;
    let same = 0;
    while (same < a.length && same < b.length && isSame(a[same], b[same])) same++;
    this.paired += same;
    for (const queue of this.waiting) queue.splice(0, same);
    this.hasDiffered = this.waiting.some(([first]) => first !== undefined && first.tick <= tick);
  }

  /** Whether an outcome that comes later can still matter. */
  get isOpen(): boolean {
    return this.hasDiffered && this.waiting.some((queue) => queue.length === 0);
  }

  difference(): OutcomeDifference | null {
    const [[a = null], [b = null]] = this.waiting;
    return this.hasDiffered ? { number: this.paired + 1, a, b } : null;
  }
}
