import { expect, test } from 'vitest';
import {
  bellNoise,
  cosineOfTurns,
  deriveSeed,
  exponential,
  sineOfTurns,
  uniformNoise,
  wholeCounts,
} from '../../src/motion/portable-math.js';
import { forAll, integer } from './rig.js';

test('sine and cosine agree with the standard library', () => {
  forAll(
    [integer(-(2 ** 20), 2 ** 20), integer(-1e6, 1e6)],
    (parts, wholeTurns) => {
      const turns = parts / 2 ** 21;
      expect(Math.abs(sineOfTurns(turns + wholeTurns) - Math.sin(2 * Math.PI * turns))).toBeLessThan(1e-15);
      expect(Math.abs(cosineOfTurns(turns) - Math.cos(2 * Math.PI * turns))).toBeLessThan(1e-15);
    },
    2000,
  );
});

test('the exponential agrees with the standard library', () => {
  forAll([integer(-7e8, 7e8)], (x) => Math.abs(exponential(x / 1e6) / Math.exp(x / 1e6) - 1) < 1e-13, 2000);
});

test('noise has its stated mean and deviation, and is unrelated between draws and seeds', () => {
  const draws = (noise, seed) => Array.from({ length: 40_000 }, (_, i) => noise(seed, i));
  const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
  const [bell, other] = [draws(bellNoise, deriveSeed(1, 'slip')), draws(bellNoise, deriveSeed(1, 'jitter'))];
  expect(mean(draws(uniformNoise, 1))).toBeCloseTo(0.5, 2);
  expect(Math.abs(mean(bell.map((value) => value * value)) - 1)).toBeLessThan(0.03);
  for (const product of [
    bell,
    bell.map((value, i) => value * other[i]),
    bell.map((value, i) => value * bell.at(i - 1)),
  ])
    expect(Math.abs(mean(product))).toBeLessThan(0.02);
});

test('halves round up, and never to -0', () => {
  expect([-1.5, -0.5, -0.2, 0.5].map(wholeCounts)).toEqual([-1, 0, 0, 1]);
});
