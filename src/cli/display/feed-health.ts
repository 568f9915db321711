import { secondsAt } from '../../motion/time.js';
import type { FeedHealth } from '../../shadow/health.js';
import { plural } from './format.js';

/** For the summary. */
export function describeHealth(health: FeedHealth): string {
  const faults = (['late', 'repeated', 'reordered', 'malformed', 'lost', 'early', 'overflowed'] as const)
    .filter((fault, index) => index < 4 || health[fault] > 0)
    .map((fault) => `${health[fault]} ${fault}`);
  return [
    `${plural(health.messages, 'message')}: ${faults.join(', ')}`,
    `stale for ${secondsAt(health.staleTicks)} s`,
    ...(health.clockJumps > 0 ? [plural(health.clockJumps, 'clock jump')] : []),
    ...(health.slips > 0 ? [`${plural(health.slips, 'slip')} against the line`] : []),
  ].join('; ');
}
