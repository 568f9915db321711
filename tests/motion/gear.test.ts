import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { AXIS_STATUS, axisStatus, commandVelocity, isMoving } from '../../src/motion/axis.js';
import { presetFits } from '../../src/motion/gear.js';
import { markCycle } from '../../src/motion/master-cycle.js';
import { holdMove, startMove } from '../../src/motion/moves.js';
import { Signal } from '../../src/motion/ports.js';
import { assignMaster, useAxis } from '../../src/motion/rack.js';
import { ratioOf, scaleToCounts } from '../../src/motion/ratio.js';
import { forAll, integer, preset, ramp, rig } from './rig.js';

/** The nearest whole number to a fraction, halves up, with no floating point. */
function nearest(above, below) {
  const [top, bottom] = [2n * above + below, 2n * below];
  return Number(top / bottom - (top % bottom < 0n ? 1n : 0n));
}

describe('ratios and scaling', () => {
  test('decimal terms reduce to whole ones', () => {
    expect(ratioOf(0.5, 0.3)).toEqual({ numerator: 5, denominator: 3 });
    expect(ratioOf(0.675, -1)).toEqual({ numerator: -27, denominator: 40 });
    expect(ratioOf(0, -7)).toEqual({ numerator: 0, denominator: 1 });
  });

  test('scaling cuts off a true fraction, but loses no count to binary rounding', () => {
    expect([scaleToCounts(1.9999, 1000), scaleToCounts(-1.9999, 1000)]).toEqual([1999, -1999]);
    forAll([integer(-1e9, 1e9)], (counts) => scaleToCounts(counts / 1000, 1000) === counts, 2000);
  });

  test('27/40 over 40,000,000 uneven counts gives 27,000,000, and 0 on the way back', () => {
    const { axis, run, travel } = rig({ delayTicks: 2 });
    startMove(axis, ramp(27, 40));
    for (let leg = 1; leg <= 40; leg++) travel(leg * 1e6, 997 + leg * 131);
    expect(run(4).at(-1)).toBe(27_000_000);
    for (let leg = 39; leg >= 0; leg--) travel(leg * 1e6, 1009 + leg * 173);
    expect(run(4).at(-1)).toBe(0);
  });

  test('no master path makes any ratio drift from whole-number arithmetic', () => {
    const steps = fc.array(fc.oneof(integer(-50, 50), integer(-3e6, 9e6)), { minLength: 50, maxLength: 200 });
    forAll(
      [integer(-99_999, 99_999), integer(1, 99_999), integer(-(2 ** 31), 2 ** 31 - 1), steps],
      (above, below, start, path) => {
        const { axis, at } = rig({}, start);
        startMove(axis, ramp(above, below));
        let travel = 0;
        for (const step of path) {
          travel += step;
          expect(at(start + travel)).toBe(nearest(BigInt(travel) * BigInt(above), BigInt(below)));
        }
      },
    );
  });

  test.each([2_147_483_000, 50_000_000])('a master that starts at %i causes no jump', (start) => {
    const { axis, run } = rig({}, start);
    startMove(axis, ramp(1));
    expect(run(20, 100)).toEqual(Array.from({ length: 20 }, (_, i) => 100 * (i + 1)));
  });

  test('travel while disengaged is not caught up', () => {
    const { axis, travel } = rig();
    startMove(axis, ramp(1));
    travel(1000, 10);
    startMove(axis, ramp(0));
    travel(6000, 10);
    startMove(axis, ramp(1));
    expect(travel(6100, 10).at(-1)).toBe(1100);
  });

  test.each([
    [false, 100],
    [true, 0],
  ])('300 engagements of a third of a count, rounding %s, move %i', (rounds, counts) => {
    const { axis, run } = rig();
    axis.gear.roundsSegments = rounds;
    for (let i = 0; i < 300; i++) {
      startMove(axis, ramp(1, 3));
      run(1, 1);
      startMove(axis, ramp(0));
    }
    expect(run(1)).toEqual([counts]);
  });

  test('an axis follows a higher-numbered one within the same tick', () => {
    const { rack, axis, run } = rig();
    const leader = useAxis(rack, 1);
    leader.master.delayTicks = 0;
    assignMaster(rack, leader, 0);
    assignMaster(rack, axis, Signal.command + 1, -1);
    startMove(leader, ramp(2));
    startMove(axis, ramp(3));
    expect(run(3, 10)).toEqual([-60, -120, -180]);
  });
});

describe('ramps', () => {
  test.each([2000, 20_000])('to 1:1 over 1,000 counts gives 9,500 at 10,000, at %i counts/s', (speed) => {
    const { axis, travel } = rig({ delayTicks: 2 });
    startMove(axis, ramp(1, 1, 1000));
    expect(travel(10_000, speed / 500).at(-1)).toBe(9500);
  });

  test('0 to 1 to 3 to 0, from master inches 0, 2 and 5, covers the area under the ratio at any speed', () => {
    // 800 master counts and 8,000 follower counts to the inch.
    forAll([integer(1, 700)], (step) => {
      const { axis, travel } = rig();
      const from = (inches) => ({ kind: 'cycle', counts: inches * 800, mark: markCycle(axis.cycle) });
      const inchesAt = (inches) => travel(inches * 800, step).at(-1) / 8000;
      startMove(axis, ramp(10, 1, 800));
      expect(inchesAt(1)).toBe(0.5);
      holdMove(axis, ramp(30, 1, 800), from(2));
      expect(inchesAt(3)).toBe(0.5 + 1 + 2);
      holdMove(axis, ramp(0, 1, 1600), from(5));
      expect(inchesAt(8)).toBe(3.5 + 6 + 3);
      expect(isMoving(axis)).toBe(false);
    });
  });

  test('within a ramp the follower is on the parabola, whichever way the master wanders', () => {
    forAll([fc.array(integer(-999, 999), { minLength: 20 })], (path) => {
      const { axis, at } = rig();
      startMove(axis, ramp(2, 1, 1000));
      for (const master of path)
        expect(Math.abs(at(master) - (master * Math.abs(master)) / 1000)).toBeLessThanOrEqual(0.5);
    });
  });

  test('a master that runs backwards completes the ramp, and the ratio then holds both ways', () => {
    const { axis, travel } = rig();
    startMove(axis, ramp(1, 1, 1000));
    travel(-500, 7);
    expect(axisStatus(axis) & (AXIS_STATUS.ramping | AXIS_STATUS.atRatio)).toBe(AXIS_STATUS.ramping);
    expect(travel(-3000, 7).at(-1)).toBe(-2500);
    expect(axisStatus(axis) & (AXIS_STATUS.ramping | AXIS_STATUS.atRatio)).toBe(AXIS_STATUS.atRatio);
    expect(travel(0, 7).at(-1)).toBe(500);
  });
});

describe('preset moves', () => {
  test('20 in 25 at 1:1 is a trapezoid with ramps of 5', () => {
    const { axis, at } = rig();
    startMove(axis, preset(20_000, 25_000));
    expect([2500, 5000, 12_500, 20_000, 22_500, 25_000, 30_000].map((master) => at(master))).toEqual([
      625, 2500, 10_000, 17_500, 19_375, 20_000, 20_000,
    ]);
  });

  test('10 in 25 is a triangle that peaks at 0.8', () => {
    const { axis, at } = rig();
    startMove(axis, preset(-10_000, 25_000));
    expect(at(12_500)).toBe(-5000);
    expect(axis.gear.ratio).toBeCloseTo(-0.8, 12);
  });

  test('25 in 25 fits and 30 does not', () => {
    expect([25, -25, 30].map((distance) => presetFits(distance, ratioOf(1, 1), 25))).toEqual([true, true, false]);
  });

  test.each([10_000, 5000])(
    'backing up stops at the start, and only the whole distance ends it (over %i)',
    (length) => {
      const { axis, travel } = rig();
      startMove(axis, preset(5000, length));
      const forward = travel(length - 10, 10);
      expect(travel(10, 10)).toEqual(forward.toReversed().slice(1));
      expect(travel(-3000, 10).every((command) => command === 0)).toBe(true);
      expect([isMoving(axis), commandVelocity(axis)]).toEqual([true, 0]);
      expect(travel(length, 10).at(-1)).toBe(5000);
      expect(travel(0, 10).at(-1)).toBe(5000);
    },
  );

  test('any move keeps within its ratio, is the same at any speed, and ends exactly', () => {
    forAll(
      [integer(100, 3000), integer(1, 40), integer(-100, 100), integer(2, 99)],
      (length, tenths, percent, step) => {
        const distance = Math.trunc((length * tenths * percent) / 1000) + 0;
        const [slow, fast] = [rig(), rig()];
        for (const { axis } of [slow, fast]) startMove(axis, preset(distance, length, tenths / 10));
        const commands = [0, ...slow.run(length, 1)];
        expect(commands.at(-1)).toBe(distance);
        expect(commands.every((command, i) => i < 50 || Math.abs(command - commands[i - 50]) <= 5 * tenths + 1)).toBe(
          true,
        );
        expect(fast.run(Math.floor(length / step), step)).toEqual(commands.filter((_, i) => i > 0 && i % step === 0));
      },
    );
  });

  test('an absolute move held until a master position ends on its target though the gear was running', () => {
    const { axis, travel } = rig();
    startMove(axis, ramp(1));
    const move = { ...preset(5000, 10_000), to: { counts: 5000, absolute: true } };
    holdMove(axis, move, { kind: 'cycle', counts: 1050, mark: markCycle(axis.cycle) });
    expect(travel(12_000, 100).at(-1)).toBe(5000);
  });

  test('an advance adds its distance to the gearing', () => {
    const { axis, travel } = rig();
    startMove(axis, ramp(1));
    startMove(axis, { kind: 'advance', counts: 300, mostRatio: ratioOf(1, 1), masterCounts: 1000 });
    expect([travel(500, 10).at(-1), travel(2000, 10).at(-1)]).toEqual([650, 2300]);
  });
});
