import { map, type OperatorFunction } from 'rxjs';
import type { MasterSample } from './master.js';

/** The same master, counting the other way. Preset moves, cycles and `startAt` need one that counts up. */
export function invert(): OperatorFunction<MasterSample, MasterSample> {
  // Subtracting from 0 never gives -0.
  return map(({ tick, position, step }) => ({ tick, position: 0 - position, step: 0 - step }));
}
