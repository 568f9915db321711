import { describe, expect, test } from 'vitest';
import { followingError, isMoving } from '../../src/motion/axis.js';
import { fitDrive } from '../../src/motion/drive.js';
import { startRamp } from '../../src/motion/gear.js';
import { markCycle } from '../../src/motion/master-cycle.js';
import { setFilter } from '../../src/motion/measurement.js';
import { enableDrive, holdMove, startMove } from '../../src/motion/moves.js';
import { setDriveFault } from '../../src/motion/protection.js';
import { ratioOf } from '../../src/motion/ratio.js';
import { differentiate, forAll, integer, largest, preset, ramp, rates, rig, tickRack } from './rig.js';

describe('the servo', () => {
  test('its error rises as v × lag × (1 − feed-forward) × (1 − e^(−t/lag))', () => {
    forAll([integer(1, 100), integer(0, 100), integer(-200, 200)], (lagMilliseconds, percent, step) => {
      const { axis, run } = rig();
      fitDrive(axis.drive, { type: 'servo', lagSeconds: lagMilliseconds / 1000, feedForward: percent / 100 });
      startMove(axis, ramp(1));
      const steady = (step / 2) * lagMilliseconds * (1 - percent / 100);
      for (let tick = 1; tick <= 40; tick++)
        expect(run(1, step)[0] - axis.drive.position).toBeCloseTo(
          -steady * Math.expm1((-2 * tick) / lagMilliseconds),
          6,
        );
    });
  });

  test('past its top speed it falls behind and trips once, with the command at the load', () => {
    const { rack, axis, run, said } = rig();
    fitDrive(axis.drive, { type: 'servo', lagSeconds: 0, mostVelocity: 5000, mostErrorCounts: 995 });
    axis.travel.negativeForced = true;
    startMove(axis, ramp(1));
    expect(run(200, 20).at(-1)).toBe(1000);
    expect([said(), axis.tripTick, axis.drive.enabled, rack.tick]).toEqual([['position-error'], 100, false, 200]);
  });

  test.each([
    [true, 2000],
    [false, 1000],
  ])('after a drive fault, riding through %s, the axis reaches %i', (rides, counts) => {
    const { rack, axis, run } = rig();
    axis.ridesThroughFaults = rides;
    startMove(axis, ramp(1));
    run(100, 10);
    setDriveFault(axis, true, rack.tick, rack.outcomes);
    enableDrive(axis, true);
    expect(run(50, 10).at(-1)).toBe(1000);
    setDriveFault(axis, false, rack.tick, rack.outcomes);
    enableDrive(axis, true);
    expect([run(100, 10).at(-1), axis.shift]).toEqual([counts, rides ? -500 : 0]);
  });
});

describe('the limiter', () => {
  test('50,000 counts/s against a cap of 20,000 is 30,000 behind after 1 s, says so once, and catches up', () => {
    const { axis, run, said } = rig();
    axis.limiter.mostVelocity = 20_000;
    startMove(axis, ramp(5));
    run(500, 20);
    expect([followingError(axis), said()]).toEqual([30_000, ['velocity-limit']]);
    expect(run(750).slice(-2)).toEqual([49_960, 50_000]);
  });

  test('the command keeps within both caps and ends where the profile does', () => {
    forAll(
      [integer(10_000, 60_000), integer(1e5, 2e6), integer(-150, 150), integer(-150, 150)],
      (velocity, acceleration, first, second) => {
        const { axis, run } = rig();
        axis.whole = false;
        Object.assign(axis.limiter, { mostVelocity: velocity, mostAcceleration: acceleration });
        startMove(axis, ramp(1));
        const commands = [0, 0, ...run(100, first), ...run(100, second), ...run(3000)];
        expect(largest(differentiate(commands))).toBeLessThanOrEqual(velocity + 0.01);
        expect(largest(differentiate(differentiate(commands)))).toBeLessThanOrEqual(acceleration + 1);
        expect([commands.at(-1), axis.limiter.lag]).toEqual([100 * (first + second), 0]);
      },
    );
  });

  test('catching up keeps to its own velocity', () => {
    const { axis, run } = rig();
    Object.assign(axis.limiter, { mostVelocity: 20_000, mostCatchUpVelocity: 1000 });
    startMove(axis, ramp(1));
    run(10, 100);
    expect(run(3)).toEqual([402, 404, 406]);
  });

  test('a held move that starts as the last one ends gets no travel past the cap', () => {
    const { axis, at } = rig();
    axis.limiter.mostVelocity = 5000;
    startMove(axis, preset(100, 100));
    holdMove(axis, ramp(1), { kind: 'cycle', counts: 100, mark: markCycle(axis.cycle) });
    expect([at(150), at(150)]).toEqual([10, 20]);
  });
});

describe('the ends of travel', () => {
  test.each([
    [{ positiveAt: 1000, deceleration: 100_000 }, 20, 'positive-limit', 1520],
    [{ negativeAt: -1000 }, -20, 'negative-limit', -1020],
    [{ softPositiveAt: 1000, softDeceleration: 200_000 }, 20, 'positive-soft-limit', 1270],
    [{ softNegativeAt: -1000 }, -20, 'negative-soft-limit', -1020],
  ])('%j trips once, brakes, and lets the axis back out', (travel, step, trip, end) => {
    const { axis, run, said } = rig();
    Object.assign(axis.travel, travel);
    startMove(axis, ramp(1));
    expect([run(300, step).at(-1), axis.trip, isMoving(axis)]).toEqual([end, trip, false]);
    startMove(axis, { kind: 'move', to: { counts: 0, absolute: true }, speed: 10_000, rates: rates(100_000) });
    expect([run(300).at(-1), axis.trip, said()]).toEqual([0, '', ['travel-limit']]);
  });

  test('a switch that is not heeded stops nothing', () => {
    const { axis, run } = rig();
    Object.assign(axis.travel, { positiveAt: 10, positiveHeeded: false });
    startMove(axis, ramp(1));
    expect(run(100, 20).at(-1)).toBe(2000);
  });

  test('a carrier cannot take a tripped axis further in', () => {
    const { axis, run } = rig();
    axis.travel.positiveAt = 100;
    for (const end of [120, 140]) {
      startRamp(axis.carrier, axis.master.position, ratioOf(1, 1), 0);
      expect(run(50, 20).at(-1)).toBe(end);
    }
  });
});

test('a rack saved as JSON in mid-move goes on identically', () => {
  forAll(
    [integer(1, 400)],
    (savedTick) => {
      const { rack, axis } = rig({ delayTicks: 2 }, 50_000_000);
      setFilter(axis.master, 50);
      fitDrive(axis.drive, { type: 'servo', lagSeconds: 0.01 });
      Object.assign(axis.limiter, { mostVelocity: 20_000, mostAcceleration: 900_000 });
      Object.assign(axis.cycle, { lengthCounts: 3000, trigger: 0 });
      startMove(axis, ramp(27, 40, 2000));
      startMove(axis, { kind: 'move', to: { counts: 4000 }, speed: 9000, rates: rates(50_000), superimposed: true });
      holdMove(axis, ramp(-1, 3, 2000), { kind: 'cycle', counts: 5000, mark: markCycle(axis.cycle) });
      const step = (which, tick) =>
        tickRack(which, 50_000_000 + 37 * tick + (tick % 3), tick === 90 ? [[0, 1, 0.3]] : []);
      for (let tick = 1; tick <= savedTick; tick++) step(rack, tick);
      const restored = JSON.parse(JSON.stringify(rack));
      const rest = (which) => Array.from({ length: 300 }, (_, i) => step(which, savedTick + 1 + i));
      expect(rest(restored)).toEqual(rest(rack));
      expect(JSON.stringify(restored)).toBe(JSON.stringify(rack));
    },
    30,
  );
});
