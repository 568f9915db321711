import { expect, test } from 'vitest';
import { createLine, replayLine, setLineVelocity, stepLine } from '../../src/masters/line.js';
import { createSine, sinePosition, turnSine } from '../../src/masters/sine.js';
import { createVirtualCount, stepVirtualCount } from '../../src/masters/virtual-count.js';
import { forAll, integer, largest } from '../motion/rig.js';

/** What the encoder reads, less the true travel, on each tick at 100 counts a tick. */
function errors(roughness, ticks = 5000) {
  const line = createLine(50_000);
  return Array.from({ length: ticks }, (_, i) => {
    stepLine(line, { seed: 1, ...roughness }, i + 1);
    return line.count - line.travelCounts;
  });
}

test('a virtual count at any whole frequency is exact on each second', () => {
  forAll([integer(-1e6, 1e6)], (frequency) => {
    const source = createVirtualCount(frequency);
    for (let tick = 0; tick < 30_000; tick++) stepVirtualCount(source);
    expect(source.count).toBe(60 * frequency);
  });
});

test('a change of speed covers the area under its ramp, wherever in a tick the ramp ends', () => {
  forAll([integer(-50_000, 50_000), integer(-50_000, 50_000), integer(1e5, 1e7)], (from, to, acceleration) => {
    const line = createLine(from);
    setLineVelocity(line, to, acceleration);
    for (let tick = 1; tick <= 500; tick++) stepLine(line, null, tick);
    expect(line.travelCounts).toBeCloseTo(to - ((to - from) * Math.abs(to - from)) / (2 * acceleration), 6);
  });
});

test('a sine turns a tenth of a degree a count, either way, and holds when stopped', () => {
  const sine = { ...createSine(), amplitudeCounts: 1000, running: true };
  const after = (counts) => {
    turnSine(sine, counts);
    return sinePosition(sine);
  };
  expect([300, 600, -1800, 3600].map(after)).toEqual([500, 1000, -1000, -1000]);
  sine.running = false;
  expect(after(900)).toBe(-1000);
});

test('slip loses its share of the travel, and its deviation walks with the seed', () => {
  const slip = { mean: 0.01, deviation: 0, stretchCounts: 1000 };
  expect(errors({ slip }).at(-1)).toBe(-5000);
  const ends = Array.from({ length: 200 }, (_, seed) =>
    errors({ seed, slip: { ...slip, mean: 0, deviation: 0.01 } }, 1000).at(-1),
  );
  // 100 stretches, each off by 10 counts rms.
  const rms = Math.hypot(...ends) / Math.sqrt(ends.length);
  expect(Math.abs(rms - 100)).toBeLessThan(15);
});

test('vibration and eccentricity are sines of time and of travel', () => {
  const wave = (amplitude, periodTicks) => (error, i) =>
    error - amplitude * Math.sin((2 * Math.PI * (i + 1)) / periodTicks);
  expect(largest(errors({ vibration: { amplitudeCounts: 40, hertz: 25 } }).map(wave(40, 20)))).toBeLessThan(1);
  expect(
    largest(errors({ eccentricity: { amplitudeCounts: 30, circumferenceCounts: 8000 } }).map(wave(30, 80))),
  ).toBeLessThan(1);
});

test('jitter is worth up to speed × time, and does not build up', () => {
  expect(largest(errors({ jitterSeconds: 0.0002 }))).toBe(10);
});

test('a replayed line is where its counts say', () => {
  const line = createLine(0, 7000);
  for (let tick = 1; tick <= 500; tick++) replayLine(line, 7000 + 12 * tick);
  expect(line.travelCounts).toBe(6000);
  expect(line.velocity).toBeCloseTo(6000, 6);
});
