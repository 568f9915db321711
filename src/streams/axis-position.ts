import { map, type OperatorFunction } from 'rxjs';
import type { FollowerSample } from './follow.js';
import type { MasterSample } from './master.js';
import { oneOf } from './options.js';

/** An axis as the master of others, in the same tick: its command, or where its drive really has it. */
export function axisPosition(which: 'command' | 'actual' = 'command'): OperatorFunction<FollowerSample, MasterSample> {
  return oneOf('axisPosition: the position', which, ['command', 'actual']) === 'command'
    ? map(({ tick, command, commandStep }) => ({ tick, position: command, step: commandStep }))
    : map(({ tick, actual, actualStep }) => ({ tick, position: actual, step: actualStep }));
}
