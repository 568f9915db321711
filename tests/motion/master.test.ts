import { describe, expect, test } from 'vitest';
import { countCycle, createCycle, markCycle, restartCycle, setCycleLength } from '../../src/motion/master-cycle.js';
import { setFilter } from '../../src/motion/measurement.js';
import { holdMove, startMove } from '../../src/motion/moves.js';
import { jumpSignal, latchCommand, latchMaster } from '../../src/motion/rack.js';
import { forAll, integer, ramp, rates, rig } from './rig.js';

describe('delay, prediction and filters', () => {
  test.each([
    [false, 100],
    [true, 0],
  ])('at 25,000 counts/s with prediction %s the lag is %i', (predicts, lag) => {
    const { axis, run } = rig({ delayTicks: 2, predicts });
    startMove(axis, ramp(1));
    expect(25_000 - run(500, 50).at(-1)).toBe(lag);
    expect(run(4).at(-1)).toBe(25_000);
  });

  test('prediction trails an accelerating master by acceleration × (4 ms)²', () => {
    const { axis, at } = rig({ delayTicks: 2 });
    startMove(axis, ramp(1));
    // n² counts at tick n is 500,000 counts/s².
    const lags = Array.from({ length: 50 }, (_, n) => n * n - at(n * n));
    expect(new Set(lags.slice(4))).toEqual(new Set([8]));
  });

  test.each([
    [120, 0.57],
    [80, 1.15],
    [50, 2.29],
    [20, 7],
  ])('the %i Hz filter lags %f ms, and rests exactly', (hertz, milliseconds) => {
    const { axis, run } = rig({ delayTicks: 2 });
    setFilter(axis.master, hertz);
    startMove(axis, ramp(1));
    const lagMilliseconds = (500_000 - run(500, 1000).at(-1)) / 500;
    expect(lagMilliseconds).toBeCloseTo(2 / Math.expm1(2 * Math.PI * hertz * 0.002), 2);
    expect(lagMilliseconds).toBeCloseTo(milliseconds, 1);
    run(100);
    expect(axis.master.tracked).toBe(500_000);
  });

  test('a trailing follower that engages a moving master never steps back', () => {
    const { axis, run } = rig({ delayTicks: 2, predicts: false });
    run(10, 50);
    startMove(axis, ramp(1));
    expect(run(3, 50)).toEqual([50, 100, 150]);
  });

  test('a jump before engaging leaves no velocity behind', () => {
    const { rack, axis, run } = rig({ delayTicks: 2 });
    jumpSignal(rack, 0, -1024);
    startMove(axis, ramp(1));
    expect(run(5)).toEqual([0, 0, 0, 0, 0]);
  });

  test('a rectified master counts both directions as forward', () => {
    const { axis, at } = rig({ rectified: true });
    startMove(axis, ramp(1));
    expect([at(10), at(-5)]).toEqual([10, 25]);
  });
});

describe('the master cycle', () => {
  const count = (settings, masters) => {
    const cycle = { ...createCycle(), ...settings };
    restartCycle(cycle, 0, 0);
    return masters.map((master) => {
      countCycle(cycle, master);
      return [cycle.number, cycle.position];
    });
  };

  test('rolls over forwards only', () => {
    expect(count({ lengthCounts: 100 }, [99, 100, 350, 280])).toEqual([
      [0, 99],
      [1, 0],
      [3, 50],
      [3, -20],
    ]);
    expect(count({}, [1e9])).toEqual([[0, 1e9]]);
  });

  test('starts at its initial position, or at 0 when that is past its length', () => {
    expect(count({ lengthCounts: 100, initialCounts: -30 }, [0, 30, 130])).toEqual([
      [0, -30],
      [0, 0],
      [1, 0],
    ]);
    expect(count({ lengthCounts: 100, initialCounts: 130 }, [5])).toEqual([[0, 5]]);
  });

  test('a shorter length acts at once', () => {
    const cycle = createCycle();
    setCycleLength(cycle, 40, 90);
    expect([cycle.number, cycle.position]).toEqual([2, 10]);
  });
});

describe('triggers and held starts', () => {
  const from = (axis, counts) => ({ kind: 'cycle', counts, mark: markCycle(axis.cycle) });

  test('a latch falls between ticks', () => {
    const { rack, axis, at } = rig();
    startMove(axis, ramp(2));
    at(100);
    at(200, [[0, 1, 0.37]]);
    expect([latchMaster(rack, axis, rack.inputs.edges[0]), latchCommand(axis, 0.37)]).toEqual([137, 274]);
  });

  test('a position recorded with the edge is used in place of interpolation', () => {
    const { rack, axis, at } = rig();
    rack.outsideSignals = [0];
    axis.cycle.trigger = 0;
    at(100, [[0, 1, 0.5, [90]]]);
    expect(axis.cycle.position).toBe(10);
  });

  test('a rising edge within the hold-off is no trigger', () => {
    const { rack, at } = rig();
    rack.inputs.holdOffTicks[0] = 3;
    const triggers = [1, 0, 1, 0, 1].map((level) => {
      at(0, [[0, level, 0.5]]);
      return rack.inputs.edges[0].triggers;
    });
    expect(triggers).toEqual([true, false, false, false, true]);
  });

  test.each([true, false])('a start on a trigger is anchored at the edge, with prediction %s', (predicts) => {
    forAll([integer(1, 100)], (hundredths) => {
      const { axis, at, run } = rig({ delayTicks: 2, predicts });
      holdMove(axis, ramp(1, 1, 1000), { kind: 'trigger', input: 3 });
      expect(run(10, 100).at(-1)).toBe(0);
      at(1100, [[3, 1, hundredths / 100]]);
      expect(Math.min(...run(39, 100))).toBeGreaterThanOrEqual(0);
      expect(run(5).at(-1)).toBe(5000 - (1000 + hundredths) - 500);
    });
  });

  test('a start past the end of the cycle is exact at any speed', () => {
    forAll([integer(1, 900), integer(1001, 5000)], (step, start) => {
      const { axis, travel } = rig();
      axis.cycle.lengthCounts = 1000;
      expect(holdMove(axis, ramp(1, 1, 1000), from(axis, start))).toBe(true);
      expect(travel(10_000, step).at(-1)).toBe(10_000 - start - 500);
    });
  });

  test('a start waits for the trigger that restarts the cycle, and counts from it', () => {
    const { axis, at, travel } = rig();
    Object.assign(axis.cycle, { trigger: 0, initialCounts: -400 });
    holdMove(axis, ramp(1), from(axis, 20));
    expect(travel(3000, 100).at(-1)).toBe(0);
    at(3100, [[0, 1, 0.25]]);
    expect(travel(5000, 100).at(-1)).toBe(5000 - 3025 - 420);
  });

  test('a start that has passed is reported, and begins where the master is', () => {
    const { axis, run } = rig();
    run(10, 100);
    expect(holdMove(axis, ramp(1), from(axis, 500))).toBe(false);
    expect(run(1, 100)).toEqual([100]);
  });

  test('a trailing follower does not start early on a position it has yet to see', () => {
    const { axis, run } = rig({ delayTicks: 2, predicts: false });
    run(10, 100);
    holdMove(axis, ramp(1), from(axis, 990));
    run(10, 100);
    expect(run(3).at(-1)).toBe(2000 - 990);
  });

  test('a held timed move starts on the tick that reaches its position', () => {
    const { axis, run } = rig();
    holdMove(axis, { kind: 'run', velocity: 1e6, rates: rates(500_000) }, from(axis, 250));
    expect(run(6, 100)).toEqual([0, 0, 0, 1, 4, 9]);
  });
});
