import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fitMotor } from '../../src/motion/drive.js';
import { enableDrive, startMove } from '../../src/motion/moves.js';
import { beginTick, createRack, stepAxes, useAxis } from '../../src/motion/rack.js';
import { NO_TUNING } from '../../src/motion/servo-filter.js';
import { forAll, integer, largest, rates } from './rig.js';

const H = 0.0005;
const PID = { proportional: 10, integral: 150, derivative: 255 };
/** 3 N·m give 2,000,000 counts/s², and one unit of the filter gives 0.0015 N·m. */
const MODEL = {
  inertia: 1.5e-6,
  viscous: 0,
  friction: 0,
  load: 0,
  mostTorque: 3,
  mostVelocity: 0,
  amplifier: 'torque',
  fullScale: 3,
  lagSeconds: 0,
  voltsPerUnit: 0.005,
  mostErrorCounts: 30000,
};
const VELOCITY = { amplifier: 'velocity', fullScale: 200000, lagSeconds: 0.005 };
const modelOf = (changes, tuning) => ({ ...MODEL, ...changes, tuning: { ...NO_TUNING, ...tuning } });

function bench(changes = {}, tuning: object = PID, rack = createRack()) {
  const axis = useAxis(rack, 0);
  fitMotor(axis.drive, modelOf(changes, tuning));
  const run = (ticks, read = () => axis.drive.position) =>
    Array.from({ length: ticks }, () => {
      beginTick(rack);
      stepAxes(rack);
      return read();
    });
  const jump = (counts) => Object.assign(axis, { base: counts, profile: counts, command: counts });
  const error = () => axis.command - axis.drive.position;
  return { rack, axis, motor: axis.drive.motor, run, jump, error, said: () => rack.outcomes.map(({ type }) => type) };
}

const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
const times = (a, b) => a.map((row) => b[0].map((_, j) => row.reduce((sum, value, k) => sum + value * b[k][j], 0)));

/** e^(A·H) by its series, for the state [position, velocity, held input]. */
function discretise(a) {
  let term = a.map((row, i) => row.map((_, j) => Number(i === j)));
  let sum = term;
  for (let n = 1; n < 30; n++) {
    term = times(term, a).map((row) => row.map((value) => (value * H) / n));
    sum = sum.map((row, i) => row.map((value, j) => value + term[i][j]));
  }
  return sum;
}

/** The position at each tick of x'' = -damping·x' + gain·u, with u from `control(error)` every 500 µs. */
function linearStep(damping, gain, control, size, ticks) {
  const advance = discretise([
    [0, 1, 0],
    [0, -damping, gain],
    [0, 0, 0],
  ]);
  let state = [[0], [0], [0]];
  return Array.from({ length: ticks }, () => {
    for (let sample = 0; sample < 4; sample++)
      state = times(advance, [state[0], state[1], [control(size - state[0][0])]]);
    return state[0][0];
  });
}

describe('the step response', () => {
  // The amplifier is so large that the step does not saturate it, and the step so large that whole counts hardly show.
  test.each([0, 3e-5])('of PID is that of the linear model, with viscous friction %d', (viscous) => {
    const { run, jump, said } = bench({ viscous, mostTorque: 900, fullScale: 900, voltsPerUnit: 0.005 / 300 });
    let [last, sum] = [0, 0];
    const pid = (error) => {
      const output = 10 * error + 255 * (error - last) + 150 * sum;
      [last, sum] = [error, sum + error * H];
      return output;
    };
    const expected = linearStep(viscous / 1.5e-6, 1000, pid, 2000, 300);
    jump(2000);
    expect(largest(run(300).map((position, i) => position - expected[i]))).toBeLessThan(1.5);
    expect(largest(expected)).toBeGreaterThan(2200);
    expect(said()).toEqual([]);
  });

  test('of PAV is that of the linear model, whatever the friction and the I and D gains', () => {
    const tuning = { ...PID, filter: 'pav', proportional: 1 };
    const { run, jump } = bench({ ...VELOCITY, mostTorque: 100, viscous: 1e-5, friction: 0.2 }, tuning);
    const expected = linearStep(200, 200 * 100, (error) => error, 1900, 100);
    jump(1900);
    expect(largest(run(100).map((position, i) => position - expected[i]))).toBeLessThan(1);
    expect(largest(expected)).toBeGreaterThan(1950);
  });
});

describe('steady errors', () => {
  const cruise = (changes, tuning, velocity, acceleration = 2e5, ticks = 1000) => {
    const { axis, run, error } = bench(changes, tuning);
    startMove(axis, { kind: 'run', velocity, rates: rates(acceleration) });
    return mean(run(ticks, error).slice(-100));
  };

  test('P carries friction and load, gain scaling doubles it, and I takes the error away', () => {
    const drag = { friction: 0.3, viscous: 1e-5, load: 0.1 };
    const pd = { ...PID, integral: 0 };
    expect(cruise(drag, pd, 20100)).toBeCloseTo(0.601 / 0.015, 0);
    expect(cruise(drag, pd, -20100)).toBeCloseTo(-0.401 / 0.015, 0);
    expect(cruise(drag, { ...pd, gainScaling: 9 }, 20100)).toBeCloseTo(0.601 / 0.03, 0);
    expect(cruise(drag, PID, 20100)).toBeCloseTo(0, 0);
  });

  test('PAV trails by speed over gain, and each feed-forward removes its part', () => {
    const pav = { filter: 'pav', proportional: 1 };
    const fed = { ...pav, velocityFeedForward: 20 };
    expect(cruise(VELOCITY, pav, 20100)).toBeCloseTo(201, 0);
    expect(cruise(VELOCITY, fed, 20100)).toBeCloseTo(0, 0);
    expect(cruise(VELOCITY, fed, 190000, 3e5, 300)).toBeCloseTo((3e5 * 0.005) / 100, 0);
    expect(cruise(VELOCITY, { ...fed, accelerationFeedForward: 200 }, 190000, 3e5, 300)).toBeCloseTo(0, 0);
  });
});

describe('limits', () => {
  test('a saturated motor accelerates at (torque − friction) / inertia, trips, and coasts to rest', () => {
    const { axis, motor, run, said } = bench({ friction: 0.6 });
    startMove(axis, { kind: 'run', velocity: 1e6, rates: rates(4e6) });
    const speeds = run(50, () => motor.velocity);
    expect((speeds[49] - speeds[24]) / 0.05).toBeCloseTo(1.6e6, 3);
    expect([motor.torque, motor.output, axis.drive.saturated]).toEqual([3, 32767, true]);
    while (axis.drive.enabled) run(1);
    const rest = axis.drive.position + motor.velocity ** 2 / (2 * 4e5);
    expect(run(500).at(-1)).toBeCloseTo(rest, 4);
    expect([motor.velocity, motor.output, axis.command]).toEqual([0, 0, Math.round(rest)]);
    expect(said()).toEqual(['torque-limit', 'position-error']);
    enableDrive(axis, true);
    expect(run(50).at(-1)).toBeCloseTo(rest, 4);
  });

  test('direct output runs up to torque / viscous friction, or to the top speed, with no error', () => {
    const direct = { filter: 'direct', directOutput: -32767 };
    const { axis, motor, run } = bench({ viscous: 2e-5, friction: 1 }, direct);
    run(50);
    expect(motor.velocity).toBeCloseTo(-1e5 * (1 - Math.exp(-0.1 / 0.075)), 4);
    run(1000);
    expect([axis.trip, axis.command]).toEqual(['', Math.round(axis.drive.position)]);
    const capped = bench({ mostVelocity: 50000 }, direct);
    capped.run(100);
    expect(capped.motor.velocity).toBeCloseTo(-50000, 6);
  });

  test('friction holds a smaller torque exactly still', () => {
    expect(largest(bench({ friction: 1 }, { filter: 'direct', directOutput: 10900 }).run(100))).toBe(0);
  });

  test('an unstable tuning is a fault', () => {
    for (const tuning of [{ proportional: 255 }, { ...PID, gainScaling: 14 }, { proportional: 1, integral: 255 }]) {
      const { run, jump, rack } = bench({}, tuning);
      jump(50);
      run(5000);
      expect(rack.outcomes.find(({ kind }) => kind === 'fault')?.type).toMatch(/oscillation|position-error/);
    }
  });

  test('quick moves that are too hard for a stable loop are no oscillation', () => {
    const { axis, run, said } = bench();
    for (let index = 0; index < 20; index++) {
      startMove(axis, { kind: 'move', to: { counts: 2000 }, speed: 1e5, rates: rates(2.1e6) });
      run(50);
    }
    expect(said()).toEqual(['torque-limit']);
  });

  test('no figures give NaN or pass the torque limit', () => {
    const size = integer(-9, 9).map((power) => 10 ** power);
    const orZero = fc.oneof(size, fc.constant(0));
    const changes = fc.record({
      inertia: size,
      viscous: orZero,
      friction: orZero,
      fullScale: size,
      lagSeconds: orZero,
      mostVelocity: orZero,
      amplifier: fc.constantFrom('torque', 'velocity'),
    });
    const gains = fc.record({ proportional: orZero, integral: orZero, derivative: orZero });
    forAll([changes, gains], (model, tuning) => {
      const { run, jump, motor } = bench(model, tuning);
      jump(500);
      expect(largest(run(200, () => motor.torque))).toBeLessThanOrEqual(3);
      expect(Number.isFinite(run(1)[0])).toBe(true);
    });
  });
});

describe('holding', () => {
  test('a deadband is left alone at rest, but not outside it or during a move', () => {
    const { axis, run, jump, error } = bench({ friction: 0.05 }, { ...PID, holding: 'deadband', deadbandCounts: 20 });
    jump(20);
    expect(largest(run(100))).toBe(0);
    jump(60);
    run(200);
    expect(Math.abs(error())).toBeLessThan(20.5);
    startMove(axis, { kind: 'run', velocity: 100, rates: rates(1e5) });
    expect(largest(run(1000, error).slice(-100))).toBeLessThan(4);
  });

  test('off at position lets go once the load is there', () => {
    const { axis, motor, run, error } = bench({ friction: 0.05 }, { ...PID, holding: 'off' });
    startMove(axis, { kind: 'move', to: { counts: 1000 }, speed: 5000, rates: rates(5e4) });
    run(500);
    expect(Math.abs(error())).toBeLessThan(3);
    axis.drive.position += 300;
    expect(largest(run(50, () => motor.output))).toBe(0);
  });
});

test("a program's gain and error limit outlast a refit that does not touch them", () => {
  const { axis, motor } = bench();
  motor.tuning.proportional = 12;
  axis.drive.mostErrorCounts = 99;
  fitMotor(axis.drive, modelOf({ friction: 0.1 }, { ...PID, derivative: 200 }));
  expect([motor.tuning.proportional, motor.tuning.derivative, axis.drive.mostErrorCounts]).toEqual([12, 200, 99]);
});

test('a JSON copy in mid-move carries on alike', () => {
  const first = bench({ friction: 0.1 });
  first.axis.timed.shape = 's-curve';
  startMove(first.axis, { kind: 'move', to: { counts: 9000 }, speed: 50000, rates: rates(4e5) });
  first.run(40);
  const copy = bench({ friction: 0.1 }, PID, JSON.parse(JSON.stringify(first.rack)));
  expect(copy.run(200)).toEqual(first.run(200));
});
