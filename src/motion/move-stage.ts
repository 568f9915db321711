/** Which part of its plan a timed move is in. */
import type { TimedMove } from './timed-move.js';

/** `slowing` ends at a lower speed, and `stopping` at rest. */
export type MoveStage = 'accelerating' | 'steady' | 'slowing' | 'stopping';

export function moveStage({ stretches, index }: TimedMove): MoveStage {
  const stretch = stretches[index];
  if (!stretch || stretch.acceleration === 0) return 'steady';
  const change = stretch.acceleration * (stretch.endSeconds - stretch.startSeconds);
  if (stretch.velocity * change >= 0) return 'accelerating';
  return Math.abs(stretch.velocity + change) < Math.abs(change) * 1e-6 ? 'stopping' : 'slowing';
}
