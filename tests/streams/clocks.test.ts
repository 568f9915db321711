import { setTimeout as sleep } from 'node:timers/promises';
import { count, lastValueFrom, take, tap, toArray } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { LatenessMeter, pacedClock, unpacedClock } from '../../src/streams/index.js';

const all = (stream) => lastValueFrom(stream.pipe(toArray()));
const numbers = (from, through) => Array.from({ length: through - from + 1 }, (_, i) => from + i);

/** Time that passes only in sleeps, each of which runs over by `oversleep`. */
function fakeTime(oversleep = 0) {
  const time = {
    milliseconds: 1000,
    now: () => time.milliseconds,
    sleep: async (milliseconds) => {
      time.milliseconds += milliseconds + oversleep;
    },
  };
  return time;
}

describe.each([
  ['unpaced', unpacedClock],
  ['paced', (options) => pacedClock({ ...options, time: fakeTime(7) })],
])('the %s clock', (_, clock) => {
  test('gives each tick of its range, afresh for each subscription', async () => {
    const ticks = clock({ from: 40, through: 777 });
    expect([await all(ticks), await all(ticks)]).toEqual([numbers(40, 777), numbers(40, 777)]);
    expect(await all(clock({ through: 0 }))).toEqual([]);
  });

  test('runs no tick that a gate has not passed', async () => {
    let passed = 0;
    const slow = {
      ready: async (tick) => {
        passed = await sleep(0, tick);
      },
    };
    await all(
      clock({ through: 300, gates: [{ ready: () => undefined }, slow] }).pipe(
        tap((tick) => expect(tick).toBeLessThanOrEqual(passed)),
      ),
    );
    expect(passed).toBe(300);
  });

  test('errors when a gate rejects or throws', async () => {
    const rejects = { ready: () => Promise.reject(new Error('away')) };
    const throws = {
      ready: () => {
        throw new Error('full');
      },
    };
    await expect(all(clock({ gates: [rejects] }))).rejects.toThrow('away');
    await expect(all(clock({ gates: [rejects, throws] }))).rejects.toThrow('full');
  });

  test('stops at once when unsubscribed', async () => {
    let [asked, last] = [0, 0];
    const gates = [{ ready: () => void asked++ }];
    await all(
      clock({ gates }).pipe(
        tap((tick) => {
          last = tick;
        }),
        take(2),
      ),
    );
    await sleep(10);
    expect([asked, last]).toEqual([1, 2]);
  });

  test('refuses a bad range', () => {
    expect(() => clock({ through: 1.5 })).toThrow('through must be a whole number');
    expect(() => clock({ until: 5 })).toThrow('no option "until"');
  });
});

test('an endless unpaced clock lets timers run', async () => {
  let last = 0;
  const subscription = unpacedClock().subscribe((tick) => {
    last = tick;
  });
  while (last === 0) await sleep(5);
  subscription.unsubscribe();
  const stoppedAt = last;
  await sleep(5);
  expect(last).toBe(stoppedAt);
});

test('60 s with a 200 ms stall has 30,000 ticks, none early, and no lasting lag', async () => {
  const [time, lateness] = [fakeTime(), new LatenessMeter()];
  let earliest = 0;
  const stall = tap((tick) => {
    earliest = Math.min(earliest, time.now() - 1000 - 2 * tick);
    if (tick === 5000) time.milliseconds += 200;
  });
  expect(await all(pacedClock({ through: 30_000, time, lateness }).pipe(stall))).toEqual(numbers(1, 30_000));
  expect([earliest, time.now()]).toEqual([0, 61_000]);
  // The overdue ticks are 198, 196, ... 2 ms late.
  expect(lateness.report()).toMatchObject({
    ticks: 30_000,
    meanMilliseconds: 9900 / 30_000,
    worstMilliseconds: 198,
    currentMilliseconds: 0,
  });
});

test('a long stall is made up in batches of at most 250', async () => {
  const asked = [];
  await all(pacedClock({ through: 600, time: fakeTime(5000), gates: [{ ready: (tick) => void asked.push(tick) }] }));
  expect(asked).toEqual([250, 500, 600]);
});

test('speed scales the deadlines, and oversleeping does not add up', async () => {
  const time = fakeTime(0.3);
  await all(pacedClock({ through: 10_000, speed: 4, time }));
  expect(Math.abs(time.now() - 6000)).toBeLessThan(0.31);
});

test('on the real clock, 50 ticks take no less than 100 ms', async () => {
  const start = performance.now();
  expect(await lastValueFrom(pacedClock({ through: 50 }).pipe(count()))).toBe(50);
  expect(performance.now() - start).toBeGreaterThanOrEqual(100);
});

test('the meter gives the 99th percentile to three figures', () => {
  const meter = new LatenessMeter();
  expect(Object.values(meter.report())).toEqual([0, 0, 0, 0, 0]);
  for (const tenths of numbers(1, 1000)) meter.record(tenths / 10);
  expect(Math.abs(meter.report().p99Milliseconds - 99)).toBeLessThan(0.2);
});
