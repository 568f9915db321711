import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Simulation } from '../../../src/twin/simulation.js';
import { runLine } from './line.js';

const near = (values, digits = 6) => values.map((value) => expect.closeTo(value, digits));
const series = (count, term) => Array.from({ length: count }, (_, i) => term(i + 1));

describe('the web', () => {
  test('strike n finds it 4n × (stretch + slip) behind, at any speed', () => {
    const share = fc.integer({ min: 0, max: 100 }).map((each) => each / 10000);
    fc.assert(
      fc.property(share, share, fc.integer({ min: 2, max: 90 }), (stretch, slip, speed) => {
        const web = { stretch: { mean: stretch }, slip: { mean: slip } };
        const { registers } = runLine({ speed, web, seconds: 42 / speed });
        expect(registers).toEqual(near(series(10, (n) => -4 * n * (stretch + slip))));
      }),
      { seed: 3, numRuns: 15 },
    );
  });

  test.each(['stretch', 'slip'])('its %s scatters by its deviation, and follows the seed', (key) => {
    const run = (seed) => runLine({ speed: 100, seconds: 40, seed, web: { [key]: { deviation: 0.001 } } }).registers;
    const registers = run(5);
    const steps = registers.slice(1).map((error, i) => error - registers[i]);
    expect(Math.sqrt(steps.reduce((sum, step) => sum + step * step, 0) / steps.length) / 0.004).toBeCloseTo(1, 1);
    expect(run(5)).toEqual(registers);
    expect(run(6)).not.toEqual(registers);
  });

  test('a splice moves all the print that comes on after it', () => {
    // At 5 in of travel, marks 0 to 3 are on the line and mark 4 is next, with the splice behind it.
    const { registers, events } = runLine({ events: [{ at: '0.5s', fault: 'splice', amount: 0.3 }] });
    expect(registers).toEqual(near(series(10, (n) => (n < 5 ? 0 : -0.3))));
    expect(events.splice).toBe(1);
  });

  test('its state stays small, and a copy of it carries on alike', () => {
    const web = { stretch: { deviation: 0.001 } };
    const events = [{ at: '19.99s', fault: 'false-mark', on: 'eye' }];
    const { simulation } = runLine({ speed: 100, seconds: 20, web, events, eye: { delaySeconds: 0.05 } });
    expect(JSON.stringify(simulation.state.world.parts).length).toBeLessThan(3200);
    const copy = new Simulation(simulation.definition, { state: structuredClone(simulation.state) });
    for (let tick = 0; tick < 500; tick++) for (const each of [simulation, copy]) each.step();
    expect(copy.state.world.parts).toEqual(JSON.parse(JSON.stringify(simulation.state.world.parts)));
  });

  test('a runaway line neither stalls the run nor grows the state', () => {
    const { simulation, kpis } = runLine({ speed: 1e7, seconds: 0.02 });
    expect(simulation.state.world.parts[0].places.length).toBeLessThan(100);
    expect(kpis.rejects).toBeGreaterThan(0);
  });
});

describe('a mark sensor', () => {
  const due = (n) => (4 * n - 1.003) / 10;

  test('gives each edge at its own time, late by its delay', () => {
    const { times } = runLine({ eye: { width: 0.25, delaySeconds: 0.0053 } });
    expect(times(1)).toEqual(near(series(10, (n) => due(n) + 0.0053)));
    expect(times(1, 0)).toEqual(near(series(10, (n) => due(n) + 0.0053 + 0.025)));
  });

  test("sees a master's mark that passes within one tick", () => {
    const { times } = runLine();
    expect(times(2)).toEqual(near(series(11, (n) => 0.4 * (n - 1) + 0.0507)));
    expect(times(2, 0)).toEqual(near(series(11, (n) => 0.4 * (n - 1) + 0.0512)));
  });

  test('meets the far edge first on the way back, where the die strikes nothing again', () => {
    const events = [
      { at: '0.5s', speed: -10 },
      { at: '0.8s', speed: 10 },
    ];
    const { times, kpis } = runLine({ events, seconds: 1.3, eye: { width: 0.25 } });
    expect(times(1)).toEqual(near([0.2997, 0.5 + (5 - 3.247) / 10, 0.8997, 1.2997]));
    expect(kpis).toMatchObject({ parts: 1, rejects: 0 });
  });

  test('misses marks and sees false ones, which the judge does not', () => {
    const events = [
      { at: '0.5s', fault: 'missing-mark', on: 'eye', amount: 2 },
      { at: '1.3s', fault: 'false-mark', on: 'eye', amount: 1.5 },
      { at: '0.5s', fault: 'missing-mark', on: 'flag' },
      { at: '1s', fault: 'false-mark', on: 'flag' },
    ];
    const { times, kpis } = runLine({ events, seconds: 2.02 });
    expect(times(1)).toEqual(near([due(1), due(4), due(4) + 0.15, due(5)]));
    expect(times(2)).toEqual(near([0.0507, 0.4507, 1.2507, 1.3507, 1.6507]));
    expect(kpis).toMatchObject({ parts: 5, rejects: 0 });
  });

  test('"for" ends a run of missing marks early', () => {
    const events = [{ at: '0.5s', fault: 'missing-mark', on: 'eye', amount: 100, for: '0.8s' }];
    expect(runLine({ events, seconds: 2 }).times(1)).toEqual(near([1, 4, 5].map(due)));
  });
});

describe('the judge', () => {
  test('rejects beyond the tolerance, on either side', () => {
    expect(runLine({ web: { stretch: { mean: 0.001 } } }).rejectsByReason).toEqual({ 'print behind': 5 });
    expect(runLine({ web: { stretch: { mean: -0.002 } } }).rejectsByReason).toEqual({ 'print ahead': 8 });
  });

  test('measures at its own place and phase', () => {
    expect(runLine({ judge: { at: 2, phase: 1.25 }, web: { start: 0.5 } }).registers[0]).toBeCloseTo(-0.25, 6);
  });

  test('is not fooled by a web that stands still or runs double', () => {
    expect(runLine({ ratio: 0 }).rejectsByReason).toEqual({ 'struck twice': 9 });
    expect(runLine({ ratio: 2 }).rejectsByReason).toEqual({ 'not struck': 9 });
  });
});

test.each([
  [{ web: { to: -10 } }, 'must be past "from"'],
  [{ web: { repeat: 0.01 } }, 'at most 200 repeats'],
  [{ eye: { at: -11 } }, 'must be on the web'],
  [{ eye: { width: 2 } }, 'less than half a repeat'],
  [{ eye: { watches: 'die' } }, 'no printed-web called die'],
  [{ judge: { at: 11 } }, 'must be on the web'],
])('%j is refused', (settings, message) => {
  expect(() => runLine(settings)).toThrow(message);
});

test.each([
  [{ fault: 'splice', amount: 3 }, 'at most half a repeat'],
  [{ fault: 'missing-mark', on: 'eye', amount: 1.5 }, 'whole number'],
  [{ fault: 'false-mark', on: 'eye', amount: 4 }, 'within a repeat'],
])('%j is refused before the run', (event, message) => {
  expect(() => runLine({ events: [{ at: '1s', ...event }] })).toThrow(message);
});
