import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  advanceMove,
  brakingRate,
  camSegment,
  countScale,
  levelTravel,
  rampParameters,
  rampTravel,
  recedeMove,
  returnMove,
  shortestRamp,
} from '../../src/motion/design/index.js';

const near = (figures) =>
  Object.fromEntries(Object.entries(figures).map(([name, value]) => [name, expect.closeTo(value as number, 8)]));

describe("the ZXF manual's worked figures", () => {
  test.each([
    [4000, 6.25],
    [8000, 3.125],
  ])('25000 steps to %d counts is a scale of %d', (masterCountsPerUnit, scale) => {
    expect(countScale({ masterCountsPerUnit, followerCountsPerUnit: 25000 })).toBe(scale);
  });

  test.each([
    ['the first ramp', 4000, 2000, 1, 4, 0.2],
    ['the preset move', 8000, 2000, 4, 32, 1.6],
    ['the preset move, sampled faster', 8000, 2000, 1, 8, 0.4],
    ['the preset move, sampled slower', 8000, 2000, 8, 64, 3.2],
    ['the filler', 64000, 16000, 1, 64, 0.4],
    ['the advance and the cam', 4000, 4000, 1, 4, 0.1],
  ])('ramp parameters of %s', (_, masterSpeed, masterCounts, milliseconds, stepCounts, percent) => {
    expect(rampParameters({ masterSpeed, masterCounts, sampleSeconds: milliseconds / 1000 })).toEqual(
      near({ stepCounts, ratioStep: percent / 100, countsPerRatio: masterCounts }),
    );
  });

  test('the ramp that an acceleration allows', () => {
    expect(shortestRamp({ masterSpeed: 4000, followerAcceleration: 25000, scale: 6.25 })).toBe(4000);
    expect(shortestRamp({ masterSpeed: 4000, followerAcceleration: 8000 })).toBe(2000);
  });

  test.each([
    [0, 1, 1000, 1, 1000, 500],
    [0, 1, 2000, 6.25, 2000, 6250],
    [0, 1, 16000, 3.125, 16000, 25000],
    [0, 1, 4000, 1, 4000, 2000],
    [1, 2, 4000, 1, 4000, 6000],
    [2, 1, 4000, 1, 4000, 6000],
    // The manual prints 20218.
    [0, 1.258, 16000, 1, 20128, 12660.512],
  ])('a ramp from %d to %d at %d counts', (fromRatio, toRatio, countsPerRatio, scale, masterCounts, followerCounts) => {
    expect(rampTravel({ fromRatio, toRatio, countsPerRatio, scale })).toEqual(near({ masterCounts, followerCounts }));
  });

  test('travel at a steady ratio', () => {
    expect(levelTravel({ masterCounts: 160000, ratio: 1, scale: 3.125 })).toBe(500000);
    expect(levelTravel({ masterCounts: 12000, ratio: 2 })).toBe(24000);
  });

  test('the filler brakes at 32 and returns at 125.8%', () => {
    expect(brakingRate({ speed: 8, distance: 1 })).toBe(32);
    const { ratio } = returnMove({ masterCounts: 160000, followerCounts: 550000, countsPerRatio: 16000, scale: 3.125 });
    expect(ratio).toBeCloseTo(1.258, 3);
  });

  test("the filler's stroke, with a ramp at each end, breaks at 176000", () => {
    expect(returnMove({ masterCounts: 192000, followerCounts: 550000, countsPerRatio: 16000, scale: 3.125 })).toEqual(
      near({ ratio: 1, breakpointCounts: 176000, rampCounts: 16000 }),
    );
  });

  test('an advance of 16000 in 20000 is at 200% until 16000', () => {
    expect(advanceMove({ masterCounts: 20000, followerCounts: 16000, countsPerRatio: 4000 })).toEqual(
      near({ ratio: 2, breakpointCounts: 16000, rampCounts: 4000 }),
    );
  });

  test('a recede of 1.5 in within 3.5 in is at 50% until 12000', () => {
    expect(recedeMove({ masterCounts: 14000, followerCounts: 37500, countsPerRatio: 4000, scale: 6.25 })).toEqual(
      near({ ratio: 0.5, breakpointCounts: 12000, rampCounts: 2000 }),
    );
  });

  test.each([
    [0, 4000, 0, 0],
    [0, 12000, 5500, 0.5],
    [0.5, 12000, 11500, 1],
    [1, 10000, 14500, 1.5],
    [1.5, 12000, 12500, 1],
    [1, 12000, 6500, 0.5],
    [0.5, 6000, 500, 0],
  ])('the cam segment from %d over %d counts', (fromRatio, masterCounts, travel, ratio) => {
    const segment = camSegment({
      fromRatio,
      masterCounts,
      followerCounts: travel * 6.25,
      countsPerRatio: 4000,
      scale: 6.25,
    });
    expect(segment).toMatchObject(near({ ratio, breakpointCounts: masterCounts }));
  });
});

test('each equation finds the ratio again from the area under its profile', () => {
  const number = (min, max) => fc.double({ min, max, noNaN: true });
  const figures = [number(0, 3), number(0, 3), number(10, 1e5), number(100, 1e6), number(0.01, 100)] as const;
  fc.assert(
    fc.property(...figures, (fromRatio, ratio, countsPerRatio, level, scale) => {
      const change = Math.abs(ratio - fromRatio);
      const ramp = change * countsPerRatio;
      const shared = { fromRatio, countsPerRatio, scale };
      const excursion = (ratio > fromRatio ? advanceMove : recedeMove)({
        ...shared,
        masterCounts: 2 * ramp + level,
        followerCounts: scale * change * (ramp + level),
      });
      expect(excursion.ratio).toBeCloseTo(ratio, 7);
      expect(excursion.breakpointCounts).toBeCloseTo(ramp + level, 3);
      const followerCounts = scale * ((ramp * (fromRatio + ratio)) / 2 + level * ratio);
      expect(camSegment({ ...shared, masterCounts: ramp + level, followerCounts }).ratio).toBeCloseTo(ratio, 7);
    }),
    { seed: 7, numRuns: 500 },
  );
});

describe('limits', () => {
  const move = { masterCounts: 20000, followerCounts: 1000, countsPerRatio: 4000 };

  test('a move that only just fits is a triangle', () => {
    expect(returnMove({ ...move, followerCounts: 25000 })).toEqual(
      near({ ratio: 2.5, breakpointCounts: 10000, rampCounts: 10000 }),
    );
  });

  test.each([
    [() => returnMove({ ...move, followerCounts: 25001 }), /at most 25000 /],
    [() => advanceMove({ ...move, followerCounts: 50001, scale: 2 }), /at most 50000 /],
    // Standing still between the ramps loses all but one ramp's travel.
    [() => recedeMove({ ...move, followerCounts: 16001 }), /at most 16000 /],
    [() => camSegment({ ...move, fromRatio: 1 }), /from 2000 to 70000 /],
    [() => returnMove({ ...move, masterCounts: 0 }), /masterCounts must be a number above 0, not 0/],
    [() => returnMove({ ...move, followerCounts: Number.NaN }), /followerCounts must be .* not NaN/],
    [() => returnMove({ ...move, scale: '2' } as any), /scale must be .* not "2"/],
    [() => returnMove({ ...move, scael: 2 } as any), /no figure "scael"/],
    [() => camSegment(move as any), /fromRatio must be .* not undefined/],
    [() => brakingRate(undefined as any), /needs an object with speed, distance/],
  ])('bad figures %# are refused', (design, message) => {
    expect(design).toThrow(RangeError);
    expect(design).toThrow(message);
  });
});
