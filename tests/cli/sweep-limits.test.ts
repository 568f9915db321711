import { expect, test } from 'vitest';
import { lineshaft } from '../support/cli.js';

/** Where a function that rises with speed crosses zero. */
function root(excess) {
  let [low, high] = [2, 40];
  while (high - low > 1e-6) {
    const middle = (low + high) / 2;
    if (excess(middle) < 0) low = middle;
    else high = middle;
  }
  return low;
}

const LINES = {
  // The carriage catches up, waits for a 5 in stroke, brakes and returns, all while one length goes by.
  'cut-to-length': {
    flags: ['--find-max', 'speed=4..12', '--for', '20s'],
    fails: /late for its next cycle/,
    values: { length: 36, ramp: 1, sawSpeed: 5, returnSpeed: 5, acceleration: 20 },
    limit: ({ length, ramp, sawSpeed, returnSpeed, acceleration }) =>
      root((v) => {
        const stroke = 5 / sawSpeed + sawSpeed / acceleration;
        const out = ramp / 2 + v * stroke + v ** 2 / (2 * acceleration);
        return ramp / v + stroke + v / acceleration + out / returnSpeed + returnSpeed / acceleration - length / v;
      }),
    order: ['length', 'returnSpeed', 'sawSpeed', 'acceleration', 'ramp'],
  },
  // The head is at line speed for 21 in, less its braking, and a bottle needs 99.5% of its time.
  'bottle-filling': {
    flags: ['--find-max', 'speed=6..12', '--for', '20s'],
    fails: /underfilled/,
    values: { fillTime: 2.5 },
    limit: ({ fillTime }) => root((v) => 0.995 * fillTime * v - (21 - v ** 2 / 64)),
    order: ['fillTime'],
  },
  // The roll must make up for stretch and slip.
  'web-sync': {
    flags: ['--find-max', 'speed=12..20', '--for', '10s'],
    fails: /roll speed is at its limit/,
    values: { rollSpeed: 16 },
    limit: ({ rollSpeed }) => (rollSpeed * (1 - 0.0005)) / (1 + 0.001),
    order: ['rollSpeed'],
  },
};

/** The formulas leave out the program's statements and whole ticks, and the search rounds down to 0.01. */
const ALLOWANCE = 0.035;

test.each(Object.entries(LINES))(
  'the limit of %s and its levers match the closed form',
  { timeout: 120_000 },
  async (twin, { flags, fails, values, limit: closedForm, order }) => {
    const { status, json } = await lineshaft(['sweep', twin, ...flags, '--json']);
    expect(status).toBe(0);
    const { value, reason, failure, levers, cycles } = json.limit;
    expect(Math.abs(value - closedForm(values))).toBeLessThan(ALLOWANCE);
    expect(reason).toMatch(fails);
    expect(failure.line).toBeGreaterThan(0);
    expect(cycles.failing.time.length).toBeGreaterThan(50);
    expect(levers.slice(0, order.length).map(({ parameter }) => parameter)).toEqual(order);
    for (const { parameter, limit } of levers) {
      const best = Math.max(...[0.9, 1.1].map((by) => closedForm({ ...values, [parameter]: values[parameter] * by })));
      expect(Math.abs(limit - best), parameter).toBeLessThan(ALLOWANCE);
    }
  },
);
