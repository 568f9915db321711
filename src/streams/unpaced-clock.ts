import { setImmediate as nextTurn } from 'node:timers/promises';
import { Observable, type Subscriber } from 'rxjs';
import type { Gate } from '../twin/feed.js';
import { askGates, BATCH_TICKS, type ClockOptions, clockRange } from './clock.js';
import { knownKeys } from './options.js';

/** How long sockets, timers and signals may be kept waiting. */
const TURN_MILLISECONDS = 20;

function emit(subscriber: Subscriber<number>, first: number, last: number): void {
  for (let tick = first; tick <= last && !subscriber.closed; tick++) subscriber.next(tick);
}

async function run(
  subscriber: Subscriber<number>,
  from: number,
  through: number,
  gates: readonly Gate[],
): Promise<void> {
  let turnEnds = Number.NEGATIVE_INFINITY;
  for (let first = from; first <= through; first += BATCH_TICKS) {
    if (performance.now() >= turnEnds) {
      await nextTurn();
      turnEnds = performance.now() + TURN_MILLISECONDS;
    }
    if (subscriber.closed) return;
    const last = Math.min(through, first + BATCH_TICKS - 1);
    const wait = askGates(gates, last);
    if (wait) await wait;
    emit(subscriber, first, last);
  }
}

/**
 * Tick numbers as fast as the subscriber and the gates allow.
 *
 * It starts on the next turn of the event loop, so all who subscribe to a shared clock in one go see its first tick.
 * A gate that throws or rejects errors the stream.
 */
export function unpacedClock(options: ClockOptions = {}): Observable<number> {
  knownKeys('unpacedClock', options, ['from', 'through', 'gates']);
  const { from, through } = clockRange('unpacedClock', options);
  return new Observable<number>((subscriber) => {
    run(subscriber, from, through, options.gates ?? []).then(
      () => subscriber.complete(),
      (error: unknown) => subscriber.error(error),
    );
  });
}
