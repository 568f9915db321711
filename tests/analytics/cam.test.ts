import fc from 'fast-check';
import { lastValueFrom, range, toArray } from 'rxjs';
import { expect, test } from 'vitest';
import { analyseCam } from '../../src/analytics/cam/analyse.js';
import { follow, virtualCount } from '../../src/streams/index.js';
import { differentiate, forAll, integer, largest } from '../motion/rig.js';

const sine = (rows, decimals = 15) => {
  const masters = Array.from({ length: rows + 1 }, (_, i) => (360 * i) / rows);
  return { masters, followers: masters.map((m) => Number((50 * Math.sin((m * Math.PI) / 180)).toFixed(decimals))) };
};

test('a quintic rise has the peaks of the 3-4-5 polynomial, where they belong', () => {
  const { peaks } = analyseCam({ masters: [0, 1], followers: [0, 1] }, { shape: 'quintic', cycling: false });
  expect(peaks.velocity.value).toBeCloseTo(1.875, 10);
  expect(peaks.velocity.master).toBeCloseTo(0.5, 9);
  expect(peaks.acceleration.value).toBeCloseTo(10 / Math.sqrt(3), 10);
  expect(peaks.acceleration.master).toBeCloseTo(0.5 - Math.sqrt(3) / 6, 9);
  expect(peaks.jerk).toEqual({ value: 60, master: 0, rows: [1] });
});

test.each([
  ['velocity', { velocity: 375, acceleration: 1e6, jerk: 1e9 }],
  ['acceleration', { velocity: 1e6, acceleration: 4000 / Math.sqrt(3), jerk: 1e9 }],
  ['jerk', { velocity: 1e6, acceleration: 1e6, jerk: 48_000 }],
])('%s binds a rise of 100 in half a second', (boundBy, limits) => {
  const points = { masters: [0, 200, 300], followers: [0, 100, 100] };
  const { top, speed } = analyseCam(points, { shape: 'quintic', limits });
  expect(top.boundBy).toBe(boundBy);
  expect(speed).toBeCloseTo(400, 7);
  expect(top.cyclesPerMinute).toBeCloseTo(80, 7);
});

test('a sampled sine has the peaks of the sine, and a note once rounding swamps them', () => {
  const { peaks, notes } = analyseCam(sine(72), { shape: 'quintic', speed: 360 });
  for (const [order, { value }] of Object.values(peaks).entries())
    expect(Math.abs(value) / (50 * (2 * Math.PI) ** (order + 1))).toBeCloseTo(1, 3);
  expect(notes).toEqual([]);
  expect(analyseCam(sine(360, 2), { shape: 'quintic' }).notes).toEqual([expect.stringMatching(/2 decimals/)]);
});

test('a corner is unbounded, the tick spreads it, and the seam counts', () => {
  const points = { masters: [300, 200, 100, 0], followers: [300, 300, 200, 0] };
  const { peaks, corners, top, limits } = analyseCam(points, { speed: 500, limits: { acceleration: 1e5 } });
  expect(peaks).toEqual({ velocity: { value: 1000, master: 0, rows: [4] }, acceleration: null, jerk: null });
  expect(corners.velocityStep).toEqual({ value: 1000, master: 0, rows: [4] });
  expect(corners.acceleration.value).toBeCloseTo(1000 / 0.002, 3);
  expect(Math.abs(corners.jerk.value)).toBeCloseTo(1000 / 0.002 ** 2, 0);
  expect([top.speed, limits[0].exceeded]).toEqual([100, true]);
});

test('a straight line has no corner unless it starts from rest', () => {
  const points = { masters: [0, 0.1, 0.3, 0.7], followers: [0, 0.3, 0.9, 2.1] };
  for (const shape of ['linear', 'quintic'])
    expect(analyseCam(points, { shape, limits: { jerk: 1 } })).toMatchObject({ corners: null, top: null });
  expect(analyseCam(points, { cycling: false }).corners.velocityStep.value).toBeCloseTo(3, 9);
});

test('corners closer than a tick add up to the curve that they sample', () => {
  const { top } = analyseCam(sine(3600), { limits: { acceleration: 50 * (4 * Math.PI) ** 2 } });
  expect(top.speed / 720).toBeCloseTo(1, 2);
});

test('the ticked peaks are the worst of every placing of the ticks', () => {
  const steps = fc.array(fc.tuple(integer(1, 9), integer(-50, 50)), { minLength: 2, maxLength: 6 });
  forAll([steps, integer(1, 12)], (rows, step) => {
    const points = { masters: [0], followers: [0] };
    for (const [m, f] of rows) {
      points.masters.push(points.masters.at(-1) + m);
      points.followers.push(points.followers.at(-1) + f);
    }
    const unitSteps = rows.flatMap(([m, f]) => Array(m).fill(f / m));
    const positions = [0];
    for (let i = 0; i < 120; i++) positions.push(positions[i] + unitSteps[i % unitSteps.length]);
    const accelerations = unitSteps.map((_, phase) =>
      differentiate(differentiate([0, 1, 2, 3].map((tick) => positions[phase + tick * step]))),
    );
    const { corners } = analyseCam(points, { speed: step * 500 });
    expect(Math.abs(corners?.acceleration.value ?? 0)).toBeCloseTo(largest(accelerations.flat()), 3);
    expect(Math.abs(corners?.jerk.value ?? 0)).toBeCloseTo(largest(accelerations.flatMap(differentiate)), 0);
  });
});

test('a follower on the cam reaches the analysed peaks', async () => {
  const cam = { masters: [0, 700, 1000, 2000], followers: [0, 9e6, 9e6, 2e6], shape: 'quintic' };
  const samples = await lastValueFrom(
    range(1, 1200).pipe(virtualCount({ velocity: 1000 }), follow({ cam }), toArray()),
  );
  const { peaks } = analyseCam(cam, { shape: 'quintic', speed: 1000 });
  const velocities = differentiate(samples.map(({ command }) => command));
  expect(largest(velocities) / Math.abs(peaks.velocity.value)).toBeCloseTo(1, 3);
  expect(largest(differentiate(velocities)) / Math.abs(peaks.acceleration.value)).toBeCloseTo(1, 2);
});

test('bad options are refused by name', () => {
  const cam = { masters: [0, 1], followers: [0, 1] };
  expect(() => analyseCam(cam, { limits: { speed: 1 } })).toThrow(/no option "speed"/);
  expect(() => analyseCam(cam, { speed: 0 })).toThrow(/speed must be a number above 0/);
  expect(() => follow({ cam, ratio: 2 })).toThrow(/ratio cannot be given/);
  expect(() => follow({ cam: { ...cam, offset: 2 } })).toThrow(/outside the table/);
});
