import { describe, expect, test } from 'vitest';
import { yieldInterval } from '../../src/analytics/sweep/confidence.js';
import { stepsBetween } from '../../src/analytics/sweep/plan.js';
import { sweep } from '../../src/analytics/sweep/sweep.js';
import { sweepCsv } from '../../src/cli/sweep/csv.js';

/** A line that passes where `passes` says so. Its points finish out of order. */
function sweepFake(plan, passes, { values = {}, width = 3, signal = undefined, reason = 'it jams' }: any = {}) {
  const parameters = Object.fromEntries(Object.entries(values).map(([name, value]) => [name, { value }]));
  let calls = 0;
  const run = async ({ set, seed }) => {
    for (let turns = (calls++ * 7) % 5; turns > 0; turns--) await Promise.resolve();
    const passed = await passes({ ...values, ...set }, seed);
    if (passed === 'refused') return { refused: { message: 'out of range' } };
    const good = passed ? 10 : 6;
    return {
      failure: passed ? null : { type: 'jam', reason, time: null, cyclePosition: null, line: null, statement: null },
      hash: String(seed),
      analytics: {
        production: { parts: 10, good, rejects: 10 - good, goodPerHour: good * 100 },
        faults: 0,
        margins: [],
      },
    };
  };
  const subject = { twin: { quality: null }, seed: 1, parameters };
  return sweep(subject as any, plan, { width, run, close: async () => {} } as any, { signal });
}

const findMax = { name: 'speed', from: 4, to: 20 };

describe('the search for a limit', () => {
  test('finds the highest value that passes, above a band that fails', async () => {
    const { limit } = await sweepFake({ findMax }, ({ speed }) => speed <= 6.204 || (speed >= 8 && speed <= 13.377));
    expect(limit).toMatchObject({ outcome: 'found', value: 13.37, failsAt: 13.38, safeValue: 6.2, reason: 'it jams' });
    expect(limit.failingBelow).toEqual([{ from: 6.21, to: 7.5, reason: 'it jams' }]);
  });

  test('says when the whole range passes or fails, or only its top passes', async () => {
    const limitOf = async (passes) => (await sweepFake({ findMax }, passes)).limit;
    expect(await limitOf(() => true)).toMatchObject({
      outcome: 'all-pass',
      value: 20,
      reason: expect.stringMatching(/whole range .* passes/),
    });
    expect(await limitOf(() => false)).toMatchObject({
      outcome: 'all-fail',
      value: null,
      reason: expect.stringMatching(/whole range .* fails/),
    });
    expect(await limitOf(({ speed }) => speed > 5)).toMatchObject({
      safeValue: null,
      reason: expect.stringMatching(/^the top of the range passes/),
    });
  });

  test('ranks the levers either way, and passes over a value that is refused', async () => {
    const values = { power: 100, load: 10, colour: 3, capped: 1 };
    const passes = ({ speed, power, load, capped }) => (capped > 1 ? 'refused' : speed <= power / load + 1e-9);
    const { limit } = await sweepFake({ findMax }, passes, { values });
    expect(limit.levers.map(({ parameter, to, limit }) => [parameter, to, limit])).toEqual([
      ['load', 9, 11.11],
      ['power', 110, 11],
      ['colour', null, 10],
      ['capped', null, 10],
    ]);
  });

  test('searches at each value of another parameter, the same at any width', async () => {
    const plan = { findMax, vary: [{ name: 'power', values: [6, 9] }] };
    const [one, many] = await Promise.all(
      [1, 16].map((width) => sweepFake(plan, ({ speed, power }) => speed <= power, { values: { power: 7 }, width })),
    );
    expect([one.limit.value, ...one.limits.map(({ value }) => value)]).toEqual([7, 6, 9]);
    expect(many).toEqual(one);
  });

  test('holds every seed to the limit', async () => {
    const { limit } = await sweepFake({ findMax, seeds: 3 }, ({ speed }, seed) => speed <= (seed === 2 ? 9 : 12));
    expect(limit).toMatchObject({ value: 9, failure: { seed: 2 } });
  });

  test('ends at once when aborted, with points still under way', async () => {
    const controller = new AbortController();
    const running = sweepFake({ findMax }, () => new Promise(() => {}), { signal: controller.signal });
    controller.abort(new Error('enough'));
    await expect(running).rejects.toThrow('enough');
  });
});

describe('the interval on a yield', () => {
  // Textbook examples of the score interval, with no continuity correction.
  test.each([
    [81, 263, 0.2553, 0.3662],
    [15, 148, 0.0624, 0.1605],
    [0, 20, 0, 0.1611],
    [1, 29, 0.0061, 0.1718],
  ])("is Wilson's for %i of %i", (good, parts, low, high) => {
    expect(yieldInterval([{ good, parts }])).toEqual([expect.closeTo(low, 4), expect.closeTo(high, 4)]);
  });

  test("widens to Student's when the runs disagree", () => {
    const half = (4.303 * 0.1) / Math.sqrt(3);
    const runs = [400, 500, 600].map((good) => ({ good, parts: 1000 }));
    expect(yieldInterval(runs)).toEqual([expect.closeTo(0.5 - half, 4), expect.closeTo(0.5 + half, 4)]);
  });
});

test('steps include both ends, with no residue', () => {
  expect(stepsBetween(-0.3, 0.3, 0.1)).toEqual([-0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3]);
});

test('a CSV keeps text as text, and a negative number as a number', async () => {
  const plan = { vary: [{ name: 'offset', values: [-1] }] };
  const [, row] = sweepCsv(await sweepFake(plan, () => false, { reason: '=SUM(1,"2")\nx' })).split('\n');
  expect(row).toMatch(/^-1,0,1,1,10,4,0,0.6,/);
  expect(row).toContain(`,jam,"'=SUM(1,""2"") x",`);
});
