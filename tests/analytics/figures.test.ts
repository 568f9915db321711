import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Analytics } from '../../src/analytics/figures/analytics.js';
import { ProductionMeter } from '../../src/analytics/figures/production.js';
import { Quantiles } from '../../src/analytics/figures/quantiles.js';
import { RippleMeter } from '../../src/analytics/figures/ripple-meter.js';
import { loadTarget } from '../../src/twin/load/load-target.js';
import { Simulation } from '../../src/twin/simulation.js';
import { scratch } from '../support/cli.js';

function analyse(target, set = {}, seconds = 60) {
  const simulation = new Simulation(loadTarget(target, { set }).definition);
  const analytics = new Analytics(simulation);
  while (simulation.tick < seconds * 500) {
    simulation.step();
    analytics.record();
  }
  return analytics.figures();
}

const within = (value, expected, tolerance) => expect(Math.abs(value - expected)).toBeLessThanOrEqual(tolerance);
/** The saw's cycle in seconds, from its moves. */
const sawCycle = (v) => 1 / v + 1.25 + v / 20 + (0.5 + 1.25 * v + (v * v) / 40) / 5 + 0.25;

describe('parts', () => {
  const meterOf = (errors, everyTicks = 1000) => {
    const meter = new ProductionMeter();
    for (const [i, error] of errors.entries())
      meter.add({ tick: 5000 + i * everyTicks, error, good: Math.abs(error) <= 8 } as any);
    return meter;
  };
  const limits = { name: 'length', unit: 'mm', lowerLimit: -8, upperLimit: 8 };

  test('mean, spread, percentiles and Cpk are those of the textbook', () => {
    // The squares about the mean of 5 add up to 32.
    const quality = meterOf([9, 2, 4, 5, 4, 7, 4, 5]).quality(limits);
    expect(quality).toMatchObject({ count: 8, min: 2, max: 9, p1: 2, p50: 4, p95: 9 });
    expect(quality.mean).toBeCloseTo(5, 12);
    expect(quality.deviation).toBeCloseTo(Math.sqrt(32 / 7), 12);
    expect(quality.cpk).toBeCloseTo(1 / Math.sqrt(32 / 7), 12);
    expect(meterOf([1, 3]).quality({ ...limits, upperLimit: null }).cpk).toBeCloseTo(10 / (3 * Math.SQRT2), 12);
    expect(meterOf([1, 1, 1]).quality(limits).cpk).toBeNull();
  });

  test('the rate leaves out the start, but not a line that has stopped making parts', () => {
    const meter = meterOf([0, 0, 0, 9, 0]);
    expect(meter.production(9900)).toMatchObject({ partsPerHour: 1800, yield: 0.8, goodPerHour: 1440 });
    expect(meter.production(13_000).partsPerHour).toBe(900);
    expect(meterOf([0]).production(9000).partsPerHour).toBeNull();
  });

  test.each(['random', 'rising', 'falling'])(
    'percentiles of 100,000 %s values are within half a percent in rank',
    (order) => {
      const random = fc.sample(fc.noBias(fc.integer()), { seed: 3, numRuns: 100_000 });
      const sorted = random.toSorted((a, b) => a - b);
      const quantiles = new Quantiles();
      for (const value of { random, rising: sorted, falling: sorted.toReversed() }[order]) quantiles.add(value);
      for (const share of [0.01, 0.05, 0.5, 0.95, 0.99])
        within(sorted.indexOf(quantiles.at(share)) + 1, share * 1e5, 501);
      expect(quantiles.size).toBeLessThan(1000);
    },
  );
});

describe('axes and cycles', () => {
  test.each([4, 6, 7.9, 9])(
    'the saw at %d in/s has the time to spare, the travel and the rates of its moves',
    (speed) => {
      const { cycle, axes, production } = analyse('cut-to-length', { speed });
      within(cycle.leastSpare, 36 / speed - sawCycle(speed), 0.012);
      within(axes[0].travel.max, 0.5 + 1.25 * speed + speed ** 2 / 40, 0.004 * speed);
      within(axes[0].velocity.peak, Math.max(5, speed), 0.01);
      // Reaching v within 1 in of stock takes v².
      within(axes[0].acceleration.peak, Math.max(20, speed ** 2), 0.7);
      within(axes[1].acceleration.peak, 20, 0.7);
      expect(cycle.overruns).toBe(speed > 8.06 ? cycle.count : 0);
      within(production.goodPerHour, speed > 8.06 ? 0 : 100 * speed, 0.1);
    },
  );

  test('an overrun is placed where the next cycle was due, on the line that waits for the return', () => {
    const { cycle, firstFailure, margins } = analyse('cut-to-length', { speed: 9 });
    // The first stroke begins 0.5 in before the trim mark, which is 6.2 in upstream.
    within(cycle.firstOverrun.time, (5.7 + 36) / 9, 0.004);
    expect(readFileSync('twins/cut-to-length/saw.6k', 'utf8').split('\n')[cycle.firstOverrun.line - 1]).toMatch(
      /WAIT|GO/,
    );
    expect(firstFailure).toMatchObject({ reason: 'too long' });
    within(margins.find(({ kind }) => kind === 'cycle').margin, 1 - (9 * sawCycle(9)) / 36, 0.003);
  });

  test('a start that is missed by less than a tick is an overrun, in the cycle before the long part', () => {
    // The moves take 3.028 s of the 3.034 s in which a part passes, and each ends on a whole tick.
    const set = { speed: 7.91, length: 24, acceleration: 35, returnSpeed: 8 };
    const { cycle, firstFailure, production } = analyse('cut-to-length', set, 40);
    expect(cycle.leastSpare).toBeGreaterThan(-0.003);
    expect(cycle.overruns).toBe(production.rejects);
    // The mark after comes a part later, and the cut ends 9.1 in after that.
    within(firstFailure.time - cycle.firstOverrun.time, (24 + 9.1) / 7.91, 0.01);
  });

  test('a peak of speed that lasts less than 20 ms is read nearly in full', () => {
    // The saw's 5 in are a triangle that peaks at √(a × 5), after 71 ms. A tick's mean is at most a × 1 ms below that.
    const [, saw] = analyse('cut-to-length', { sawSpeed: 100, acceleration: 1000 }, 4).axes;
    // Whole counts take up to 0.3 in/s more. A mean over 20 ms is at least 5 in/s below.
    within(saw.velocity.peak, Math.sqrt(1000 * 5) - 0.65, 0.65);
  });

  test('following error is speed times lag, where in the cycle the axis moves', () => {
    const [carriage] = analyse('cut-to-length', { lag: 0.002 }).axes;
    within(carriage.error.peak, 6 * 0.002, 0.0002);
    const { peak, rms } = carriage.errorByCycle;
    // At rest for 2.26 s of 6, and so for 13 of 36 parts, less the two at the ends.
    within(peak.filter((each) => each === 0).length, 12.5, 1);
    within(Math.max(...rms), 0.012, 0.0002);
    within(Math.sqrt(rms.reduce((sum, each) => sum + each ** 2, 0) / 36), carriage.error.rms, 0.0002);
  });

  test('a rating is a limit with a margin, and a wrong name in the cycle is refused with its line', () => {
    const twin = readFileSync('twins/cut-to-length/twin.yaml', 'utf8');
    const program = { 'saw.6k': readFileSync('twins/cut-to-length/saw.6k') };
    const rated = scratch({
      ...program,
      'twin.yaml': twin.replace('number: 1\n', '$&    rated: { acceleration: 30 }\n'),
    });
    const [tightest] = analyse(rated).margins;
    expect(tightest.name).toBe('carriage acceleration');
    within(tightest.margin, 1 - 36 / 30, 0.03);
    const wrong = scratch({ ...program, 'twin.yaml': twin.replace('axis: carriage', 'axis: carrige') });
    expect(() => analyse(join(wrong, 'twin.yaml'))).toThrow(
      /twin.yaml:\d+: cycle.axis: there is no axis carrige.*carriage/,
    );
  });
});

describe('ripple', () => {
  const rippleOf = (position, seconds) => {
    const meter = new RippleMeter(0, 0, { master: 'm', unit: 'mm', countsPerUnit: 100, sign: 1 });
    for (let tick = 1; tick <= seconds * 500; tick++) meter.record(Math.round(position(tick / 500)));
    return meter.figures();
  };

  test('an eccentric wheel shows at its circumference, beside a vibration', () => {
    const [{ tones, steady, speed }] = analyse('cut-to-length', { runout: 0.002, vibration: 0.0005 }).ripple;
    expect([steady, tones.length]).toEqual([true, 2]);
    within(speed, 6, 0.001);
    within(tones[0].wavelength, 0.5, 0.001);
    within(tones[0].amplitude, 0.002, 0.00004);
    within(tones[0].share, (2 * Math.PI * 0.002) / 0.5, 0.0005);
    within(tones[1].hertz, 23, 0.01);
  });

  test.each([
    [0.4, 60],
    [7.3, 3],
    [180, 20],
    [11, 3000],
  ])('a tone of %d Hz is found in %d s', (hertz, seconds) => {
    const { tones } = rippleOf((t) => 48_211 * t + 20 * Math.sin(2 * Math.PI * hertz * t), seconds);
    expect(tones).toHaveLength(1);
    within(tones[0].hertz, hertz, 0.02);
    within(tones[0].amplitude, 0.2, 0.005);
  });

  test('rounding, noise and a speed ramp make no tone', () => {
    const noise = fc.sample(fc.noBias(fc.integer({ min: -9, max: 9 })), { seed: 5, numRuns: 10_001 });
    expect(rippleOf((t) => 48_211 * t, 20).tones).toEqual([]);
    expect(rippleOf((t) => 48_211 * t + noise[Math.round(t * 500)], 20).tones).toEqual([]);
    expect(rippleOf((t) => 1000 * t * t, 20)).toMatchObject({ tones: [], steady: false });
  });
});
