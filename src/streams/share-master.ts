import { Observable, type OperatorFunction, Subject, takeWhile } from 'rxjs';
import { MOST_AXES } from '../motion/ports.js';
import type { MasterSample } from './master.js';

/**
 * Gives one master to up to 8 followers, and emits their samples together, once a tick, in the order given.
 *
 * The master is subscribed once. Each branch is `follow(...)` or a `pipe` around it, and must answer each sample at
 * once with one value: one that filters or delays errors the stream, where `combineLatest` would mix two ticks.
 */
export function shareMaster<Samples extends unknown[], Master extends MasterSample = MasterSample>(
  ...branches: { [Index in keyof Samples]: OperatorFunction<Master, Samples[Index]> }
): OperatorFunction<Master, Samples> {
  if (branches.length < 1 || branches.length > MOST_AXES)
    throw new RangeError(`shareMaster takes 1 to ${MOST_AXES} followers, not ${branches.length}`);
  if (branches.some((branch) => typeof branch !== 'function'))
    throw new TypeError('shareMaster takes operators, such as follow({ ratio: 1 }), as separate arguments');

  return (master) =>
    new Observable<Samples>((subscriber) => {
      const error = (cause: unknown): void => subscriber.error(cause);
      const complete = (): void => subscriber.complete();
      let row: unknown[] = [];
      const inlets = branches.map((branch) => {
        const inlet = new Subject<Master>();
        subscriber.add(branch(inlet).subscribe({ next: (sample) => row.push(sample), error, complete }));
        return inlet;
      });
      const next = (sample: Master): void => {
        row = [];
        for (let i = 0; i < inlets.length && !subscriber.closed; i++) {
          inlets[i].next(sample);
          if (row.length !== i + 1)
            error(new Error(`shareMaster: follower ${i + 1} must emit once for tick ${sample.tick}`));
        }
        subscriber.next(row as Samples);
      };
      // A synchronous master could not otherwise be stopped, since its subscription is not yet returned.
      return master.pipe(takeWhile(() => !subscriber.closed)).subscribe({ next, error, complete });
    });
}
