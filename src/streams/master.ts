/** What flows between a master and its followers, and the frame that every master source is built on. */
import { defer, map, type OperatorFunction } from 'rxjs';

/** A master at one tick. A fresh object: it can be kept. */
export interface MasterSample {
  tick: number;
  /** Whole counts. */
  position: number;
  /** Counts since the tick before, so that the first sample also says where the master started. */
  step: number;
}

/** Turns tick numbers into a master. */
export type MasterSource<Sample extends MasterSample = MasterSample> = OperatorFunction<number, Sample>;

/**
 * An operator whose state `start` makes afresh for each subscription, from its first input.
 * Each input stands for 2 ms, so a dropped or repeated tick is an error and not a quietly different speed.
 */
export function eachTick<Input, Output>(
  name: string,
  tickOf: (input: Input) => number,
  start: (first: Input) => (input: Input) => Output,
): OperatorFunction<Input, Output> {
  return (source) =>
    defer(() => {
      let step: ((input: Input) => Output) | undefined;
      let previous = 0;
      return source.pipe(
        map((input) => {
          const tick = tickOf(input);
          if (!step) {
            if (!Number.isSafeInteger(tick))
              throw new TypeError(`${name} cannot take ${JSON.stringify(input)} as input`);
            step = start(input);
          } else if (tick !== previous + 1) {
            throw new RangeError(`${name} needs every tick in order, but tick ${tick} came after ${previous}`);
          }
          previous = tick;
          return step(input);
        }),
      );
    });
}

/** A master source. `start` is given the tick before the first, and returns the count then and at each later tick. */
export function counting(
  name: string,
  start: (tickBefore: number) => { initial: number; countAt: (tick: number) => number },
): MasterSource {
  return eachTick<number, MasterSample>(
    name,
    (tick) => tick,
    (first) => {
      const { initial, countAt } = start(first - 1);
      let previous = initial;
      return (tick) => {
        const position = countAt(tick);
        const step = position - previous;
        previous = position;
        return { tick, position, step };
      };
    },
  );
}
