import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { lineshaft, scratch } from '../support/cli.js';
import { runTwin } from '../support/twins.js';

const RAMP = 8;
/** The web's acceleration for one newton metre, in mm/s², with a roll 100 mm round. */
const PER_TORQUE = 100 / (2 * Math.PI * 0.001);
/** Newton metres for each millimetre of error and unit of gain: 400 counts, 2.5 mV each, 3 N·m at 10 V. */
const STIFFNESS = 400 * 0.0025 * 0.3;

function label(set, seconds, events = []) {
  const scenario = { twin: 'label-feed', set: { scatter: 0, stretch: 0, slip: 0, ...set }, events };
  const run = runTwin(join(scratch({ 'scenario.yaml': JSON.stringify(scenario) }), 'scenario.yaml'), { seconds });
  return { ...run, placements: run.parts.map(({ error }) => error) };
}

function expectPlacements(placements, expected: (n: number) => number, within: number) {
  expect(placements.length).toBeGreaterThan(4);
  for (const [n, error] of placements.entries()) expect(Math.abs(error - expected(n)), `${n}`).toBeLessThan(within);
}

/** Where a label lands under a continuous PD loop with a torque limit, by steps of 2 µs. */
function landing({ speed, gainP = 15, gainD = 160, torque = 1.5, friction = 0.1 }) {
  const step = 2e-6;
  const rate = speed ** 2 / (2 * RAMP);
  let [time, position, velocity] = [0, 0, 0];
  for (; position < RAMP; time += step) {
    const wanted = Math.min(rate * time, speed);
    const command = wanted < speed ? (rate * time ** 2) / 2 : speed * time - RAMP;
    const asked = STIFFNESS * (gainP * (command - position) + gainD * 0.0005 * (wanted - velocity));
    velocity = Math.max(0, velocity + PER_TORQUE * (Math.min(asked, torque) - friction) * step);
    position += velocity * step;
  }
  return 2 * RAMP - speed * time;
}

describe('placement', () => {
  test.each([100, 253, 417])('at %d mm/s it is the lag on the ramp: acceleration and friction over ω²', (speed) => {
    const lag = (speed ** 2 / (2 * RAMP) + 0.1 * PER_TORQUE) / (15 * STIFFNESS * PER_TORQUE);
    // The speed is read to 1.25 mm/s, which over two ramps is this much.
    const reading = (2 * RAMP * 1.25) / speed;
    expectPlacements(label({ speed }, 1000 / speed).placements, () => -lag, 0.03 + reading);
  });

  test.each([
    { speed: 400, gainP: 4, gainD: 80 },
    { speed: 400, torque: 0.7 },
    { speed: 650 },
    { speed: 500, friction: 0.5 },
  ])('with %j it agrees with a continuous model of the loop', (set) => {
    const { placements } = label(set, 1000 / set.speed);
    // The loop is sampled, and first acts at the tick after the eye's edge. At its limit it cannot make that time up.
    expect(Math.abs(placements[0] - landing(set))).toBeLessThan(0.001 * set.speed);
    expect(placements[0]).toBeLessThan(-0.4);
  });

  test.each([40, 80])('a pitch of %d mm changes nothing', (pitch) => {
    expectPlacements(label({ pitch }, 3).placements, () => landing({ speed: 400 }), 0.04);
  });
});

describe('registration', () => {
  const usual = landing({ speed: 400 });

  test('without it, stretch and slip add up', () => {
    const { placements } = label({ registration: 0, stretch: 0.004, slip: 0.002 }, 8);
    expectPlacements(placements, (n) => usual + RAMP + 60 * n - (RAMP + 60.24 * n) / 0.998, 0.2);
  });

  test('with it, only the slip after the gap is left', () => {
    const { placements } = label({ stretch: 0.03, slip: 0.01 }, 4);
    expectPlacements(placements.slice(1), () => usual - (30 + RAMP) * (1 / 0.99 - 1), 0.04);
  });

  test('a slow sensor puts labels ahead by the travel in its delay', () => {
    expectPlacements(label({ sensorDelay: 0.0013 }, 3).placements.slice(1), () => usual + 400 * 0.0013, 0.04);
  });
});

test('an empty place on the conveyor gets no label', () => {
  const { kpis, all, variables } = label({}, 6, [{ at: '1s', fault: 'gap', amount: 3 }]);
  // 19 places reach the check, and 20 the eye.
  expect(kpis).toMatchObject({ parts: 16, rejects: 0 });
  expect(variables.reg_10).toBe(16);
  expect(all.filter(({ type }) => type === 'stray-label')).toEqual([]);
});

test('a drive fault shuts the head down and calls the operator', () => {
  const { parts, simulation } = label({}, 4, [{ at: '1.1s', fault: 'drive', on: 'roll', for: '0.1s' }]);
  expect(parts.map(({ reason }) => reason)).toEqual([...Array(3).fill(undefined), ...Array(9).fill('no label')]);
  expect(simulation.rack.outputs).toBe(1);
});

test('a sweep finds the speed at which torque runs out, and names it', async () => {
  const { json } = await lineshaft('sweep label-feed --find-max speed=400..800 --for 2s --no-levers --json'.split(' '));
  // With full torque from the first instant, a bottle may go two ramps and the tolerance while the web goes one ramp.
  const ideal = (2 * RAMP + 1) / Math.sqrt((2 * RAMP) / (1.4 * PER_TORQUE));
  let expected = 400;
  while (landing({ speed: expected + 1 }) > -1) expected++;
  expect(expected).toBeLessThan(ideal);
  expect(Math.abs(json.limit.value / expected - 1)).toBeLessThan(0.025);
  expect(json.limit.reason).toContain('roll torque');
});
