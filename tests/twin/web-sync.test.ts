import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { scratch } from '../support/cli.js';
import { runTwin } from '../support/twins.js';

/** What a repeat falls behind with no correction, and one count of the die's encoder. */
const DRIFT = 4 * (0.001 + 0.0005);
const COUNT = 0.001;

function press(set, seconds, events = [], program = undefined) {
  const scenario = { twin: 'web-sync', set: { scatter: 0, ...set }, events, program };
  return runTwin(join(scratch({ 'scenario.yaml': JSON.stringify(scenario) }), 'scenario.yaml'), { seconds });
}

const zxf = (repeatCounts) => ({
  dialect: 'zxf',
  file: join(process.cwd(), 'twins/web-sync/learn.zxf'),
  variables: { VAR1: '$correction', VAR2: repeatCounts },
});

function expectRegisters(parts, expected, within = 1.5 * COUNT) {
  expect(parts.length).toBeGreaterThanOrEqual(expected.length);
  for (const [i, error] of expected.entries()) expect(Math.abs(parts[i].error - error), `${i}`).toBeLessThan(within);
}

describe('the Model 4000 program', () => {
  test.each([
    [0.2, 3.3],
    [0.5, 10],
    [1, 14.7],
  ])('at gain %d and %d in/s, each error is the last one less its correction, plus the drift', (correction, speed) => {
    const expected = [-DRIFT];
    // The sensor reads the error 1 in before the strike, when 0.0005 in of slip is still to come.
    for (let n = 1; n < 25; n++) expected.push(expected[n - 1] - correction * (expected[n - 1] + 0.0005) - DRIFT);
    expectRegisters(press({ correction, speed }, 102 / speed).parts, expected);
  });

  test('it holds a web that is too short by shifting back', () => {
    expect(press({ stretch: -0.002, slip: 0 }, 10).parts.at(-1).error).toBeCloseTo(0.008 / 0.8, 2);
  });

  test('a slow sensor puts the print ahead by speed × delay', () => {
    const { parts } = press({ sensorDelay: 0.002, speed: 12 }, 10);
    expectRegisters(parts.slice(-1), [12 * 0.002 - 0.008]);
  });

  test("it runs up to the speed at which the roll's motor just makes up for stretch and slip", () => {
    const top = (16 * (1 - 0.0005)) / (1 + 0.001);
    expect(press({ speed: top - 0.01 }, 60).kpis.rejects).toBe(0);
    expect(press({ speed: top + 0.01 }, 60).failures[0]).toMatchObject({ reason: 'print behind' });
    expect(press({ speed: 100, rollSpeed: 200 }, 10).kpis).toMatchObject({ parts: 250, rejects: 0, errors: 0 });
  });

  test('it coasts through a run of missing marks, and takes up where they end', () => {
    const { parts } = press({}, 12, [{ at: '8s', fault: 'missing-mark', on: 'web-sensor', amount: 5 }]);
    const coasting = [0, 1, 2, 3, 4, 5].map((n) => -0.008 - n * DRIFT);
    expectRegisters(parts.slice(20), [...coasting, -0.008 - 0.2 * 5 * DRIFT]);
  });

  test.each([-1.9, -0.7, 0.15, 1.9])('after a splice of %d in it comes back to the same repeat', (amount) => {
    const { parts, rejectsByReason, kpis } = press({}, 20, [{ at: '5s', fault: 'splice', amount }]);
    expect(Object.keys(rejectsByReason)).toEqual([amount > 0 ? 'print behind' : 'print ahead']);
    // One repeat of doubt, a quarter inch a repeat, and at most three more to settle.
    expect(kpis.rejects).toBeLessThanOrEqual(1 + Math.abs(amount) / 0.25 + 3);
    expectRegisters(parts.slice(-1), [-0.008]);
  });

  test('a false mark does no harm unless it is inside the window', () => {
    const marks = ['web-sensor', 'die-sensor'].flatMap((on, i) =>
      [0.05, 0.15, 0.5, 1.5, 1.99, 2.01, 3, 3.7].map((amount, n) => ({
        at: `${2 + 2 * (8 * i + n)}s`,
        fault: 'false-mark',
        on,
        amount,
      })),
    );
    expect(press({}, 36, marks).kpis.rejects).toBe(0);
    expect(press({ window: 2 }, 36, marks).kpis.rejects).toBeGreaterThan(0);
    // On a mark's leading edge, in a repeat of 4.004 in, it makes the web look 0.054 in early.
    const { kpis } = press({}, 6, [{ ...marks[0], amount: 3.95 }]);
    expect(Math.abs(kpis.minError + 0.008 + 0.8 * 0.054)).toBeLessThan(1.5 * COUNT);
  });

  test('the correction can be switched off while the line runs', () => {
    const { parts } = press({}, 12, [{ at: '8.2s', set: { correction: 0 } }]);
    expectRegisters(
      parts.slice(20),
      [0, 1, 2, 3, 4].map((n) => -0.008 - n * DRIFT),
    );
  });
});

describe('the ZXF program', () => {
  test.each([0.4, 0.8])('at gain %d it trails its first mark by drift / gain', (correction) => {
    const { parts } = press({ correction }, 20, [], zxf(4000));
    // The first mark comes 3 in of slip and 4 in of stretch late. The die gains 1 in of stretch on the sensor.
    expectRegisters(parts.slice(-1), [-(0.0015 + 0.004) - DRIFT / correction + 0.001]);
  });

  test('with no gain it drifts as the other does', () => {
    expect(press({ correction: 0 }, 20.1, [], zxf(4000)).parts.at(-1).error).toBeCloseTo(-50 * DRIFT, 3);
  });

  test('a false mark costs it a whole repeat', () => {
    const { rejectsByReason } = press({}, 20, [{ at: '5s', fault: 'false-mark', on: 'web-sensor' }], zxf(4000));
    expect(rejectsByReason['struck twice']).toBe(1);
  });
});
