/** A straight line through several axes: each takes its share of the path's rates, so all keep in step. */
import type { Move } from './axis.js';
import type { Rates } from './timed-move.js';

/** One move for each distance. The path is measured in counts, and the axes must be at rest. */
export function linearMoves(distances: readonly number[], speed: number, rates: Rates): Move[] {
  const length = Math.sqrt(distances.reduce((sum, distance) => sum + distance * distance, 0));
  return distances.map((counts) => {
    const share = counts === 0 ? 1 : Math.abs(counts) / length;
    return {
      kind: 'move',
      to: { counts },
      speed: speed * share,
      rates: { acceleration: rates.acceleration * share, deceleration: rates.deceleration * share },
    };
  });
}
