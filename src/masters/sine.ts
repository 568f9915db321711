/** A master that swings: each count of a virtual count turns its angle by a tenth of a degree. */
import { sineOfTurns, wholeCounts } from '../motion/portable-math.js';

export const SINE_COUNTS_PER_TURN = 3600;

export interface Sine {
  amplitudeCounts: number;
  /** Tenths of a degree, from 0 up to a turn. */
  angle: number;
  running: boolean;
}

export function createSine(): Sine {
  return { amplitudeCounts: 0, angle: 0, running: false };
}

export function turnSine(sine: Sine, counts: number): void {
  if (!sine.running) return;
  const angle = (sine.angle + counts) % SINE_COUNTS_PER_TURN;
  sine.angle = angle < 0 ? angle + SINE_COUNTS_PER_TURN : angle;
}

export function sinePosition(sine: Sine): number {
  return wholeCounts(sine.amplitudeCounts * sineOfTurns(sine.angle / SINE_COUNTS_PER_TURN));
}
