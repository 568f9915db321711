/** Where in the master's cycle things happen: marks that capture the follower, and a window. */
import type { MasterCycle } from './master-cycle.js';

/** A cycle position that acts once in each cycle. `restarts` and `number` name the last cycle in which it did. */
export interface CyclePoint {
  counts: number;
  restarts: number;
  number: number;
}

export function createCyclePoint(counts: number): CyclePoint {
  return { counts, restarts: -1, number: -1 };
}

/** The part of this tick at which a master that went `from` `to` first reached the point in its cycle, or -1. */
export function passCyclePoint(cycle: MasterCycle, point: CyclePoint, from: number, to: number): number {
  if (cycle.trigger >= 0 || (cycle.lengthCounts > 0 && point.counts > cycle.lengthCounts)) return -1;
  // A point near the end of a cycle can be passed in the same tick as the rollover.
  const back = cycle.origin + point.counts > to ? 1 : 0;
  const number = cycle.number - back;
  const at = cycle.origin + point.counts - back * cycle.lengthCounts;
  if (number < 0 || at > to || at < from) return -1;
  if (point.restarts === cycle.restarts && point.number >= number) return -1;
  point.restarts = cycle.restarts;
  point.number = number;
  return to === from ? 1 : (at - from) / (to - from);
}

/** A window may reach over the rollover. One that does not fit the cycle is no window, so all positions are in it. */
export function isInWindow(cycle: MasterCycle, startCounts: number, widthCounts: number): boolean {
  const { lengthCounts, position } = cycle;
  if (widthCounts === 0 || widthCounts >= lengthCounts || startCounts >= lengthCounts) return true;
  // Travel that leads in to the first cycle is in no cycle.
  if (cycle.number === 0 && position < 0) return false;
  const past = (position - startCounts) % lengthCounts;
  return (past < 0 ? past + lengthCounts : past) <= widthCounts;
}
