/** Compares a replayed tick with what was recorded of it. */
import { isDeepStrictEqual } from 'node:util';
import type { TwinEvent } from '../twin/tick.js';

export interface Divergence {
  /** The first tick at which the replay differs from the recording. */
  tick: number;
  reason: string;
}

/** What happened, without the wording, which a later release may improve. */
function facts({ kind, type, axis, good, value, error }: TwinEvent): unknown[] {
  return [kind, type, axis, good, value, error];
}

/** How the two lists of one tick's events differ, if they do. */
export function eventDifference(recorded: readonly TwinEvent[], replayed: readonly TwinEvent[]): string | undefined {
  const quoted = (event: TwinEvent | undefined): string => (event ? `"${event.message}"` : 'nothing');
  for (let i = 0; i < Math.max(recorded.length, replayed.length); i++) {
    if (recorded[i] && replayed[i] && isDeepStrictEqual(facts(recorded[i]), facts(replayed[i]))) continue;
    return `the journal has ${quoted(recorded[i])}, and the replay has ${quoted(replayed[i])}`;
  }
  return undefined;
}
