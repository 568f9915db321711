import { describe, expect, test } from 'vitest';
import { actualPosition, commandedPosition, definePosition, isMoving } from '../../src/motion/axis.js';
import { startMove, stopAxis, stopShift } from '../../src/motion/moves.js';
import { ratioOf } from '../../src/motion/ratio.js';
import { differentiate, forAll, integer, largest, ramp, rates, rig } from './rig.js';

const move = (counts, speed, acceleration, deceleration) => ({
  kind: 'move',
  to: { counts },
  speed,
  rates: rates(acceleration, deceleration),
});

function toRest({ axis, run }, step = 0) {
  const commands = [];
  while (isMoving(axis) && commands.length < 100_000) commands.push(...run(1, step));
  return commands;
}

describe('timed moves', () => {
  test.each([
    [40_000, 625],
    [1600, 100],
  ])('%i counts at 40,000 counts/s and 160,000 counts/s² take %i ticks', (counts, ticks) => {
    const bench = rig();
    startMove(bench.axis, move(counts, 40_000, 160_000));
    const commands = toRest(bench);
    expect([commands.length, commands.at(-1)]).toEqual([ticks, counts]);
  });

  test('a move that interrupts another keeps within its limits and ends exactly', () => {
    const [distance, speed, rate] = [integer(-20_000, 20_000), integer(5000, 80_000), integer(50_000, 2e6)];
    forAll(
      [distance, distance, speed, speed, rate, rate, integer(0, 300)],
      (first, target, fast, later, up, down, ticks) => {
        const bench = rig();
        bench.axis.whole = false;
        startMove(bench.axis, move(first, fast, up, down));
        const before = bench.run(ticks);
        startMove(bench.axis, { ...move(0, later, up, down), to: { counts: target, absolute: true } });
        const commands = [0, 0, ...before, ...toRest(bench), ...bench.run(2)];
        const velocities = differentiate(commands);
        expect(commands.at(-1)).toBeCloseTo(target, 8);
        expect(largest(velocities)).toBeLessThanOrEqual(Math.max(fast, later) + 1e-4);
        expect(largest(differentiate(velocities))).toBeLessThanOrEqual(Math.max(up, down) + 0.1);
      },
      300,
    );
  });

  test('acceleration and deceleration each keep their own rate', () => {
    const bench = rig();
    bench.axis.whole = false;
    startMove(bench.axis, move(10_000, 20_000, 100_000, 400_000));
    const accelerations = differentiate(differentiate(toRest(bench)));
    expect(Math.max(...accelerations)).toBeCloseTo(100_000, 2);
    expect(Math.min(...accelerations)).toBeCloseTo(-400_000, 2);
  });

  test('defining a position moves nothing, and absolute moves use it', () => {
    const bench = rig();
    definePosition(bench.axis, 700);
    startMove(bench.axis, { ...move(0, 9000, 90_000), to: { counts: 200, absolute: true } });
    expect([toRest(bench).at(-1), commandedPosition(bench.axis), actualPosition(bench.axis)]).toEqual([-500, 200, 200]);
  });

  test('a shift adds its distance to the gearing and is counted', () => {
    const { axis, run } = rig();
    startMove(axis, ramp(1));
    startMove(axis, { ...move(-300, 5000, 50_000), superimposed: true });
    expect(run(500, 10).at(-1)).toBe(4700);
    expect(axis.shift).toBeCloseTo(-300, 9);
    startMove(axis, { kind: 'run', velocity: 1000, rates: rates(10_000), superimposed: true });
    run(500, 10);
    stopShift(axis, 10_000);
    expect(run(500, 10).at(-1)).toBe(15_000 - 300 + 1000);
  });
});

describe('stop and kill', () => {
  test.each([0, 50_000])('a stop brakes in v²/2a and stays, with an acceleration cap of %i', (cap) => {
    const bench = rig();
    bench.axis.limiter.mostAcceleration = cap;
    startMove(bench.axis, ramp(1));
    expect(bench.run(2000, 20).at(-1)).toBe(40_000);
    stopAxis(bench.axis, 200_000);
    const commands = bench.run(500, 20);
    expect([commands[24], Math.max(...commands), commands.at(-1)]).toEqual([40_250, 40_250, 40_250]);
  });

  test.each([0, 50_000])('a kill stops on the spot and drops a held move, with an acceleration cap of %i', (cap) => {
    const { axis, run } = rig();
    axis.limiter.mostAcceleration = cap;
    startMove(axis, ramp(1));
    run(2000, 20);
    axis.held = { move: ramp(2), when: { kind: 'master', position: 40_100, direction: 1 } };
    stopAxis(axis, Number.POSITIVE_INFINITY);
    expect(new Set(run(200, 20))).toEqual(new Set([40_000]));
  });
});

describe('chases and endings', () => {
  const chase = (ending) => ({ kind: 'chase', ratio: ratioOf(1, 1), rates: rates(100_000), ending });

  test('a chase locks on after v/a, having lost v²/2a', () => {
    const { axis, run } = rig();
    run(5, 20);
    startMove(axis, chase());
    const commands = run(500, 20);
    expect([commands[24], commands[49], commands[499]]).toEqual([125, 500, 9500]);
    expect(run(100, -70).at(-1)).toBe(2500);
  });

  test('a chase takes over a timed run with no step in velocity', () => {
    const { axis, run } = rig();
    axis.whole = false;
    startMove(axis, { kind: 'run', velocity: 4000, rates: rates(100_000) });
    const before = run(100, 20);
    startMove(axis, chase());
    expect(largest(differentiate(differentiate([...before, ...run(100, 20)])))).toBeCloseTo(100_000, 2);
  });

  test('an ending is met exactly, with no overshoot', () => {
    forAll([integer(1, 30_000), integer(5, 200), integer(50_000, 2e6)], (counts, step, deceleration) => {
      const bench = rig();
      bench.run(5, step);
      startMove(bench.axis, chase({ counts, deceleration }));
      const commands = toRest(bench, step);
      expect([commands.at(-1), largest(commands)]).toEqual([counts, counts]);
    });
  });

  test('an ending does not outlive its move', () => {
    const bench = rig();
    startMove(bench.axis, { ...ramp(1), ending: { counts: 1000, deceleration: 1e6 } });
    bench.run(10, 10);
    startMove(bench.axis, ramp(0));
    startMove(bench.axis, move(5000, 20_000, 200_000));
    expect(toRest(bench).at(-1)).toBe(5100);
  });
});
