import { Observable, type Subscriber } from 'rxjs';
import { TICK_MILLISECONDS } from '../motion/time.js';
import type { Gate } from '../twin/feed.js';
import { askGates, BATCH_TICKS, type ClockOptions, clockRange } from './clock.js';
import type { LatenessMeter } from './lateness-meter.js';
import { knownKeys, positive } from './options.js';
import { systemTime, type TimeSource } from './system-time.js';

export type { TimeSource };

/** A gate with a clock of its own, such as a live feed, whose pace the ticks keep instead. */
export interface Pacemaker extends Gate {
  /** When a tick is due, by the time source. The answer may change slowly. */
  dueAt(tick: number): number;
}

export interface PacedClockOptions extends ClockOptions {
  /** Simulated seconds per second. Default 1. */
  speed?: number;
  lateness?: LatenessMeter;
  time?: TimeSource;
}

/** A slow clock's sleep must not keep the process alive long after it was unsubscribed. */
const LONGEST_SLEEP_MILLISECONDS = 50;

async function run(
  subscriber: Subscriber<number>,
  from: number,
  through: number,
  options: PacedClockOptions,
): Promise<void> {
  const { gates = [], speed = 1, lateness, time = systemTime } = options;
  const periodMilliseconds = TICK_MILLISECONDS / speed;
  // Real clocks all start on one grid, so that many twins wake the process no more often than one.
  const start = time === systemTime ? Math.ceil(time.now() / TICK_MILLISECONDS) * TICK_MILLISECONDS : time.now();
  const pacemaker = gates.find((gate): gate is Pacemaker => 'dueAt' in gate);
  const deadline = (tick: number): number => pacemaker?.dueAt(tick) ?? start + (tick - from + 1) * periodMilliseconds;

  let tick = from;
  while (tick <= through && !subscriber.closed) {
    await time.sleep(Math.max(0, Math.min(LONGEST_SLEEP_MILLISECONDS, deadline(tick) - time.now())));
    const now = time.now();
    let last = tick - 1;
    while (last < through && last - tick + 1 < BATCH_TICKS && deadline(last + 1) <= now) last++;
    if (last < tick || subscriber.closed) continue;

    const wait = askGates(gates, last);
    if (wait) await wait;
    for (; tick <= last && !subscriber.closed; tick++) {
      lateness?.record(time.now() - deadline(tick));
      subscriber.next(tick);
    }
  }
}

/**
 * Tick numbers in step with the wall clock: the nth is due n × 2 ms ÷ `speed` after its start, which is
 * within 2 ms of subscribing.
 *
 * Deadlines are absolute, so one late tick does not delay the rest. No tick is early and none is skipped: after a
 * stall the overdue ones run in batches, with a turn of the event loop between them.
 * Give it the gates of input feeds only. A sink's gate would let a slow server hold the line back.
 */
export function pacedClock(options: PacedClockOptions = {}): Observable<number> {
  knownKeys('pacedClock', options, ['from', 'through', 'gates', 'speed', 'lateness', 'time']);
  const { from, through } = clockRange('pacedClock', options);
  positive('pacedClock: speed', options.speed ?? 1);
  return new Observable<number>((subscriber) => {
    run(subscriber, from, through, options).then(
      () => subscriber.complete(),
      (error: unknown) => subscriber.error(error),
    );
  });
}
