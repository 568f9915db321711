import { defer, ignoreElements, isObservable, type Observable, takeUntil, tap } from 'rxjs';
import { counting, type MasterSource } from './master.js';
import { whole } from './options.js';

/**
 * An integer variable as a master.
 *
 * A function is asked for its value at each tick, and once for the tick before the first. An observable's latest
 * value holds until its next, and is 0 before its first. A value that is not a whole number errors the stream.
 */
export function vari(value: ((tick: number) => number) | Observable<number>): MasterSource {
  if (isObservable(value)) {
    return (ticks) =>
      defer(() => {
        let latest = 0;
        const updates = value.pipe(
          tap((next) => {
            latest = next;
          }),
          ignoreElements(),
        );
        // A notifier that never emits is subscribed first, passes on its errors, and ends with the ticks.
        return ticks.pipe(
          takeUntil(updates),
          vari(() => latest),
        );
      });
  }
  if (typeof value !== 'function')
    throw new TypeError('vari takes a function of the tick, or an observable of numbers');
  const countAt = (tick: number): number => whole('vari: the value', value(tick));
  return counting('vari', (tickBefore) => ({ initial: countAt(tickBefore), countAt }));
}
