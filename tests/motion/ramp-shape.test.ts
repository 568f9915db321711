import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RAMP_SHAPES } from '../../src/motion/ramp-shape.js';
import {
  createTimedMove,
  isAtVelocity,
  planMove,
  planParabolicStop,
  planRun,
  planStop,
  stepTimedMove,
  TimedPhase,
} from '../../src/motion/timed-move.js';
import { differentiate, forAll, integer, largest, rates } from './rig.js';

const shaped = (shape) => ({ ...createTimedMove(), shape });

function run(move, ticks = Number.POSITIVE_INFINITY) {
  const positions = [];
  while (positions.length < ticks && move.phase !== TimedPhase.idle) {
    stepTimedMove(move);
    positions.push(move.position);
  }
  return positions;
}

test.each([
  ['linear', (u) => u ** 2 / 2],
  ['s-curve', (u) => u ** 3 - u ** 4 / 2],
  ['parabolic', (u) => u ** 2 - u ** 3 / 3],
  ['inverse-parabolic', (u) => u ** 3 / 3],
])('a %s move follows its closed form up, along and down', (shape, area) => {
  const move = shaped(shape);
  planMove(move, 60000, 30000, rates(60000, 30000));
  expect(isAtVelocity(move)).toBe(false);
  const end = 1.5 + (60000 - 45000 * area(1)) / 30000;
  const at = (t) => {
    if (t < 0.5) return 15000 * area(t / 0.5);
    return t < end - 1 ? 15000 * area(1) + 30000 * (t - 0.5) : 60000 - 30000 * area(end - t);
  };
  const positions = run(move);
  expect(positions.length).toBe(Math.round(end * 500));
  expect(largest(positions.map((position, i) => position - at((i + 1) / 500)))).toBeLessThan(1e-6);

  planRun(move, -30000, rates(60000));
  run(move, 250);
  planStop(move, 15000);
  expect(run(move).length).toBe(1000);
  expect(move.position).toBeCloseTo(60000 - 75000 * area(1), 6);
});

const plan = fc.record({ speed: integer(2000, 50000), up: integer(2e4, 1e6), down: integer(2e4, 1e6) });
const shapes = fc.constantFrom(...RAMP_SHAPES);

test('a move changed on the way has no jump and ends on the count', () => {
  forAll(
    [shapes, plan, plan, integer(-20000, 20000), integer(-20000, 20000), integer(1, 300)],
    (shape, first, second, distance, target, ticks) => {
      const move = shaped(shape);
      planMove(move, distance, first.speed, rates(first.up, first.down));
      const positions = [0, ...run(move, ticks)];
      planMove(move, target - move.position, second.speed, rates(second.up, second.down));
      positions.push(...run(move));
      const speeds = differentiate(positions);
      expect(move.position).toBeCloseTo(target, 9);
      expect(largest(speeds)).toBeLessThan(Math.max(first.speed, second.speed) + 1e-3);
      expect(largest(differentiate(speeds))).toBeLessThan(
        2 * Math.max(first.up, first.down, second.up, second.down) + 1,
      );
    },
    300,
  );
});

test('neither a new speed nor a stop, at any time, carries a move past its end', () => {
  forAll(
    [shapes, plan, integer(1000, 50000), integer(1, 100), fc.boolean()],
    (shape, { speed, up, down }, newSpeed, percent, stops) => {
      const move = shaped(shape);
      planMove(move, 10000, speed, rates(up, down));
      run(move, Math.floor(move.endSeconds * 5 * percent));
      if (stops) planStop(move, down);
      else planMove(move, 10000 - move.position, newSpeed, rates(up, down));
      expect(largest(run(move))).toBeLessThan(10000.001);
    },
    1000,
  );
});

test('a parabolic stop takes the given time and distance', () => {
  const move = { ...shaped('linear'), velocity: 1000 };
  planParabolicStop(move, 1500, 1);
  // v = 1000 + 5000 t − 6000 t² is the parabola from 1000 to 0 whose area is 1500.
  const at = (t) => 1000 * t + 2500 * t ** 2 - 2000 * t ** 3;
  const positions = run(move);
  expect(positions.length).toBe(500);
  expect(largest(positions.map((position, i) => position - at((i + 1) / 500)))).toBeLessThan(1e-9);
});
