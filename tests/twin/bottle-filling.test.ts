import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Simulation } from '../../src/twin/simulation.js';
import { scratch } from '../support/cli.js';
import { runTwin } from '../support/twins.js';

const fill = (set, seconds = 30, more = {}) => runTwin('bottle-filling', { set, seconds, ...more });

/** The head's position in inches, its speed over the last tick, and whether the valve was open during it. */
function strokes(speed, seconds) {
  const ticks = [];
  const each = ({ rack, state }) => {
    const { position, previousPosition } = rack.axes[0].drive;
    ticks.push({ at: position / 25000, speed: (position - previousPosition) / 50, open: state.world.parts[2].open });
  };
  fill({ speed }, seconds, { each });
  return ticks;
}

/** The bundled plant, under the bundled program with one thing wrong. */
function withMistake(right, wrong) {
  const text = readFileSync('twins/bottle-filling/filler.zxf', 'utf8');
  expect(text).toContain(right);
  return fill({}, 30, { program: join(scratch({ 'filler.zxf': text.replace(right, wrong) }), 'filler.zxf') });
}

test('at its default speed every bottle is full and nothing is spilled', () => {
  const { kpis, events } = fill({}, 120);
  // 900 in pass, and bottle n is judged after 8 n + 26.
  expect(kpis).toMatchObject({ parts: 109, rejects: 0, faults: 0, errors: 0, minError: 0 });
  expect(events).toEqual({ fill: 109 });
});

test('the head ramps over 2 in of conveyor, travels 22 in, brakes at 32 in/s² and returns at 125.8%', () => {
  const ticks = strokes(5, 11);
  const first = (wanted) => ticks.findIndex(wanted);
  const level = first(({ speed }) => speed > 4.99);
  expect((level - first(({ speed }) => speed > 0)) / 100).toBeCloseTo(2, 1);
  expect(ticks[level].at).toBeCloseTo(1, 1);
  expect(Math.max(...ticks.map(({ at }) => at))).toBe(22);
  const braking = first(({ at }) => at > 21.7);
  expect(Math.abs((ticks[braking].speed - ticks[braking + 50].speed) / 0.1 - 32)).toBeLessThan(0.5);
  const back = first(({ at, speed }) => speed < 0 && at < 15);
  expect((ticks[back].at - ticks[back + 500].at) / 5).toBeCloseTo(1.258, 3);
  expect(ticks.at(-1).at).toBe(0);
});

test.each([2, 7.5, 8, 8.3, 9, 13, 20])('at %d in/s the valve is open only at line speed', (speed) => {
  const open = strokes(speed, 110 / speed).filter(({ open }) => open);
  expect(open.length).toBeGreaterThan(500);
  // One count of the conveyor in a tick is 1/16 in/s.
  expect(Math.max(...open.map((tick) => Math.abs(tick.speed - speed)))).toBeLessThan(0.09);
});

test('the valve also shuts before the braking while the line speeds up', () => {
  let worst = 0;
  const each = (simulation) => {
    const { tick, rack, state } = simulation;
    if (tick === 1) simulation.queue({ speed: 20, over: '60s' });
    const { position, previousPosition } = rack.axes[0].drive;
    const slipping = Math.abs((position - previousPosition) / 50 - state.world.lines[0].velocity / 8000);
    if (state.world.parts[2].open) worst = Math.max(worst, slipping);
  };
  expect(fill({}, 60, { each }).kpis.parts).toBeGreaterThan(90);
  expect(worst).toBeLessThan(0.09);
});

test.each([8.1, 9, 12])('at %d in/s a bottle gets the time between the ramp and the braking', (speed) => {
  const most = (100 * (21 - (speed * speed) / 64)) / speed / 2.5;
  const { parts } = fill({ speed });
  expect(parts.length).toBeGreaterThan(20);
  for (const { value, reason } of parts) {
    expect(reason).toBe('underfilled');
    expect(value).toBeLessThanOrEqual(most);
    expect(value).toBeGreaterThan(most - 0.7);
  }
});

test('the first failure is an underfill, where (21 - v²/64) / v is 99.5% of 2.5 s: v = 8.04', () => {
  expect(fill({ speed: 8 }).kpis.rejects).toBe(0);
  expect(fill({ speed: 8.04 }).rejectsByReason).toEqual({ underfilled: 26 });
});

test('with a quicker fill, the limit is the head being home: 41.75 + 0.0353 v² of 48 in, so v = 13.3', () => {
  expect(fill({ speed: 13.1, fillTime: 1 }).kpis.rejects).toBe(0);
  const { parts } = fill({ speed: 13.4, fillTime: 1 });
  expect(parts.length).toBeGreaterThan(40);
  for (const [i, { reason }] of parts.entries()) expect(reason).toBe(i % 7 === 6 ? 'passed by' : undefined);
});

test('up to 8 in/s, no changes of speed, stops or gaps make a reject', () => {
  const changes = fc.array(fc.integer({ min: 0, max: 80 }), { minLength: 20, maxLength: 20 });
  fc.assert(
    fc.property(changes, fc.nat(1000), (tenths, seed) => {
      const each = (simulation) =>
        simulation.tick % 1000 === 1 && simulation.queue({ speed: tenths[(simulation.tick - 1) / 1000] / 10 });
      expect(fill({ gaps: 0.2 }, 40, { each, seed }).kpis).toMatchObject({ rejects: 0, faults: 0, errors: 0 });
    }),
    { seed: 11, numRuns: 12 },
  );
});

test('a head that trails by more than the 0.25 in of clearance misses the mouths', () => {
  expect(fill({ lag: 0.025 }).kpis.rejects).toBe(0);
  const { kpis, events } = fill({ lag: 0.04 });
  expect(kpis.good).toBe(0);
  expect(events.spill).toBe(5);
});

test('a head 2% slow is off the mouths after 12.5 in', () => {
  const { parts } = withMistake('FOR3.125', 'FOR3.0625');
  // It loses 0.02 in during the ramp, so 11.5 in of the fill are left.
  expect(Math.abs(parts[0].value - (100 * 11.5) / 7.5 / 2.5)).toBeLessThan(0.2);
});

test('a valve that is left open spills on the way back', () => {
  expect(withMistake('    O0\n', '').simulation.state.world.parts[2].spilled).toBeGreaterThan(6);
});

test('a copy of the state taken in mid-fill carries on alike', () => {
  const { simulation } = fill({ gaps: 0.2 }, 9);
  const copy = new Simulation(simulation.definition, { state: JSON.parse(JSON.stringify(simulation.state)) });
  for (const each of [simulation, copy]) while (each.tick < 10000) each.step();
  expect(copy.state.tally).toEqual(simulation.state.tally);
  expect(copy.state.world.parts).toEqual(simulation.state.world.parts);
});
