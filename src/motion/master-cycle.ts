/**
 * Master travel counted like a clock: a position within the cycle, and the number of cycles completed.
 * It rolls over only forwards. A master that backs past the start of a cycle gives a negative position.
 */
export interface MasterCycle {
  /** 0 never rolls over. */
  lengthCounts: number;
  /** The position that a restart begins at. */
  initialCounts: number;
  /** The input whose trigger will restart the count, or -1. */
  trigger: number;
  /** The master position at which this cycle's position is 0. */
  origin: number;
  /** The same for the first cycle since the last restart. */
  firstOrigin: number;
  position: number;
  number: number;
  restarts: number;
}

/** The cycle that a wait counts from. It does not roll over, so a wait can name a position past the cycle's end. */
export interface CycleMark {
  origin: number;
  restarts: number;
}

export function createCycle(): MasterCycle {
  return {
    lengthCounts: 0,
    initialCounts: 0,
    trigger: -1,
    origin: 0,
    firstOrigin: 0,
    position: 0,
    number: 0,
    restarts: 0,
  };
}

export function countCycle(cycle: MasterCycle, master: number): void {
  cycle.position = master - cycle.origin;
  if (cycle.position < cycle.lengthCounts || cycle.lengthCounts === 0) return;
  const completed = Math.floor(cycle.position / cycle.lengthCounts);
  cycle.origin += completed * cycle.lengthCounts;
  cycle.number += completed;
  cycle.position = master - cycle.origin;
}

/** Restarts the count at master position `at`, which may be a little before the present one. */
export function restartCycle(cycle: MasterCycle, at: number, master: number): void {
  const beyondEnd = cycle.lengthCounts > 0 && cycle.initialCounts > cycle.lengthCounts;
  cycle.origin = at - (beyondEnd ? 0 : cycle.initialCounts);
  cycle.firstOrigin = cycle.origin;
  cycle.number = 0;
  cycle.trigger = -1;
  cycle.restarts++;
  countCycle(cycle, master);
}

/** Takes effect at once: a position past the new length loses whole lengths. */
export function setCycleLength(cycle: MasterCycle, lengthCounts: number, master: number): void {
  cycle.lengthCounts = lengthCounts;
  countCycle(cycle, master);
}

export function markCycle(cycle: MasterCycle): CycleMark {
  return { origin: cycle.origin, restarts: cycle.restarts };
}

/**
 * The master position that a wait counts from: the marked cycle's start, or that of a restart since.
 * NaN while a restart waits for its trigger, so that every comparison with it is false.
 */
export function markedOrigin(cycle: MasterCycle, origin: number, restarts: number): number {
  if (cycle.trigger >= 0) return Number.NaN;
  return restarts === cycle.restarts ? origin : cycle.firstOrigin;
}
