import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratch } from '../../support/cli.js';
import { runTwin } from '../../support/twins.js';

/** A 400 mm drum geared straight to the web, so that a sheet is 400 / ratio long. */
function runGeared({ ratio = 1, speed = 1000, start = 0, knife = {}, events = [], seconds = 3 }: any = {}) {
  const drum = { circumference: 400, contact: 20, tearDistance: 0.5, buckleDistance: 1, tolerance: 0.2 };
  const twin = {
    name: 'sheeter',
    unit: 'mm',
    parameters: { length: 400 / ratio },
    masters: { web: { type: 'encoder', port: 'enc2', countsPerUnit: 1000, speed, start } },
    axes: { drum: { number: 1, countsPerUnit: 1000 } },
    plant: [{ type: 'rotary-knife', stock: 'web', drum: 'drum', length: '$length', ...drum, ...knife }],
    program: { dialect: '6k', file: 'gear.6k' },
  };
  const folder = scratch({
    'twin.yaml': JSON.stringify(twin),
    'scenario.yaml': JSON.stringify({ twin: 'twin.yaml', events }),
    'gear.6k': `COMEXC1\nFOLMAS21\nFOLRN${Math.round(ratio * 1000)}\nFOLRD1000\nFOLMD0\nMC1\nD+\nFOLEN1\nGO1\n`,
  });
  const run = runTwin(join(folder, 'scenario.yaml'), { seconds });
  return { ...run, verdicts: run.parts.map(({ reason }) => reason ?? 'good') };
}

test.each([333, 1000, 17_777])('a sheet is the web that passed in a turn, at %d mm/s', (speed) => {
  // The blade leaves the web at 210, 610, … 2610. At the highest speed it is in and out within a tick.
  const { parts } = runGeared({ speed, seconds: 2800 / speed });
  expect(parts).toMatchObject(Array(6).fill({ good: true, value: expect.closeTo(400, 2) }));
});

test('four blades cut quarters, and the first cut is a trim where the blade met the web', () => {
  const { parts, all } = runGeared({ start: -200, knife: { blades: 4, cutsAt: 30, at: 5, length: 100 }, seconds: 0.5 });
  // The blades at 30 and 130 come round ahead of the web.
  expect(all.find(({ type }) => type === 'trim').value).toBeCloseTo(230 - 200 - 5, 2);
  expect(parts).toMatchObject(Array(2).fill({ good: true, value: expect.closeTo(100, 2) }));
});

// The tip moves along a chord of (400 / π) sin(π / 20) = 19.918 while 20 / ratio of web passes.
// It gains 0.5 at a ratio of 1.030, and loses 1 at 0.956.
test.each([
  [1.028, 'good'],
  [1.032, 'torn'],
  [0.958, 'good'],
  [0.954, 'buckled'],
])('a blade at %d times the speed of the web leaves sheets of the right length %s', (ratio, verdict) => {
  const { parts, verdicts } = runGeared({ ratio });
  expect(new Set(verdicts)).toEqual(new Set([verdict]));
  expect(parts[0].error).toBeCloseTo(0, 2);
});

test('a sheet is measured against the order', () => {
  expect(runGeared({ knife: { length: 399.7 } }).parts[0]).toMatchObject({ reason: 'too long' });
  expect(runGeared({ knife: { length: 400.3 } }).parts[0]).toMatchObject({ reason: 'too short' });
});

test.each([1, 2, 3])('a drum that ignores a new order is allowed %d sheets', (changeSheets) => {
  const { verdicts } = runGeared({ knife: { changeSheets }, events: [{ at: '0.8s', set: { length: 500 } }] });
  expect(verdicts).toEqual([...Array(1 + changeSheets).fill('good'), ...Array(5 - changeSheets).fill('too short')]);
});

test('an order placed as the blade leaves a cut is not counted late by that cut', () => {
  // The web parts at 600 and the blade is out at 610. The sheet under way is the one after it.
  const { verdicts } = runGeared({ events: [{ at: '0.606s', set: { length: 500 } }] });
  expect(verdicts).toEqual([...Array(3).fill('good'), ...Array(3).fill('too short')]);
});

test('a flood of orders leaves the state bounded and the sheet under way good', () => {
  const events = Array.from({ length: 150 }, (_, i) => ({ at: `${250 + 2 * i}ms`, set: { length: 500 + i } }));
  const { simulation, verdicts } = runGeared({ events, seconds: 0.7 });
  expect(simulation.state.world.parts[0].orders).toHaveLength(64);
  expect(verdicts).toEqual(['good']);
});

test('a web that backs through a cut is not cut twice', () => {
  const events = [
    { at: '0.62s', speed: -500 },
    { at: '0.9s', speed: 1000 },
  ];
  // Back from 620 to 480, and on to 2580.
  expect(runGeared({ events }).verdicts).toEqual(Array(5).fill('good'));
});

test('a drum that stops in the web jams it, and one that stops clear leaves it uncut', () => {
  const stopped = (at) => runGeared({ events: [{ at, fault: 'drive', on: 'drum' }] });
  expect(stopped('0.6s')).toMatchObject({ verdicts: ['buckled'], events: { jam: 1 } });
  expect(stopped('0.5s').verdicts).toEqual(['not cut']);
});

test('blades that would be in the web together are refused', () => {
  expect(() => runGeared({ knife: { blades: 8, contact: 50 } })).toThrow(/must be less than 50/);
});
