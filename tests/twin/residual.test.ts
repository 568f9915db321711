import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fromExactJson, toExactJson } from '../../src/journal/exact-json.js';
import { resultOf } from '../../src/twin/result.js';
import { lineshaft, scratch } from '../support/cli.js';
import { path, runProgram, startProgram } from '../support/programs.js';

/** The twin's axis stands at 0 unless the program presets it, so the residual is the real path itself. */
const run = (real1, { text = '', real = {}, seconds = 2 } = {}) => {
  const twin = { unit: 'mm', axes: { table: { number: 1, countsPerUnit: 100, real } } };
  const done = runProgram('6k', text, { ports: { real1 }, twin, seconds });
  return { ...done, residual: resultOf(done.simulation).residuals[0] };
};

test('a drift of one count a tick has the peak, mean and RMS of 1 to n, whatever the counter began at', () => {
  const { residual, axis, events } = run((seconds) => 7_000_000 - 500 * seconds);
  expect(residual).toMatchObject({ peak: 1000, peakTime: 2, mean: -500.5, ticks: 1000, zero: 7_000_000 });
  expect(residual.rms).toBeCloseTo(Math.sqrt((1001 * 2001) / 6), 9);
  expect(axis(1, 1)).toMatchObject({ actual: 0, real: -500, residual: -500 });
  // The default tolerance is 100 counts, and to be on it is not to pass it.
  expect(events).toMatchObject([{ tick: 101, kind: 'fault', type: 'residual-high', axis: 1, value: -101 }]);
});

test.each([
  ['start', 0, -700],
  ['travel', 0, 0],
  ['none', 10, -690],
])('aligned by %s, a preset from 30 to 730 takes the residual from %i to %i', (align, before, after) => {
  const { axis } = run(() => 40, { text: 'PSET30\nT1\nPSET730\n', real: { align } });
  expect([axis(1, 0.5).residual, axis(1, 2).residual]).toEqual([before, after]);
});

test('a residual that chatters about the tolerance is one excursion, which ends after half a second of calm', () => {
  const chatter = (seconds) => (seconds === 0 || seconds > 1 ? 0 : Math.round(seconds * 500) % 2 ? 60 : 10);
  const { events, residual } = run(chatter, { real: { tolerance: 0.5 } });
  expect(events.map(({ tick, type }) => [tick, type])).toEqual([
    [1, 'residual-high'],
    [499 + 250, 'residual-back'],
  ]);
  expect(residual).toMatchObject({ excursions: 1, tolerance: 50 });
  expect(run(path([0, 0], [0.1, 60], [0.2, 45]), { real: { tolerance: 0.5 } }).events).toHaveLength(1);
});

test('a snapshot in the middle of an excursion carries on as if unbroken', () => {
  const ports = { real1: path([0, 900], [0.5, 1200], [1, 900]) };
  const twin = { axes: { table: { number: 1, countsPerUnit: 1 } } };
  const first = startProgram('6k', '', { twin, ports });
  while (first.simulation.tick < 500) first.step();
  const state = fromExactJson(toExactJson(first.simulation.state));
  const [broken, unbroken] = [state, undefined].map((each) => {
    const { simulation, step } = startProgram('6k', '', { twin, ports, state: each });
    while (simulation.tick < 1000) step();
    return resultOf(simulation);
  });
  expect(broken).toEqual(unbroken);
  expect(broken.events).toEqual({ 'residual-high': 1, 'residual-back': 1 });
});

const FILES = {
  'follow.6k': 'PSET0\n',
  'twin.yaml': 'name: t\naxes: { a: { number: 1, countsPerUnit: 10 } }\nprogram: { dialect: 6k, file: follow.6k }\n',
  'real.csv': 'time [s],real1,real5\n0,5000,0\n1,5050,0\n',
  'story.yaml': 'twin: twin.yaml\ntrace: { file: real.csv }\nexpect: { axis1.residualPeak: 50 }\n',
};

test('the residual reaches the ticks file, the expectations and a replay, with the tolerance of the flag', async () => {
  const cwd = scratch(FILES);
  const args = ['run', 'story.yaml', '--tolerance', 'real1=2', '--journal', 'j', '--ticks', 't.csv', '--json'];
  const { status, json, stderr } = await lineshaft(args, { cwd });
  expect({ status, events: json.events }).toEqual({ status: 0, events: { 'residual-high': 1 } });
  expect(json.residuals).toMatchObject([{ axis: 'axis1', tolerance: 20 }]);
  expect(stderr).toContain('the twin has no axis 5');
  const rows = readFileSync(join(cwd, 't.csv'), 'utf8').trim().split('\n');
  const cell = (name) => rows.at(-1).split(',')[rows[0].split(',').indexOf(name)];
  expect(['axis1.real', 'axis1.residual', 'real1'].map(cell)).toEqual(['50', '50', '5050']);
  const replay = await lineshaft(['replay', 'j', '--verify', '--json'], { cwd });
  expect(replay.json).toMatchObject({ verified: true, residuals: json.residuals });
});

test.each([
  ['--tolerance', '0', 'a number above 0'],
  ['--tolerance', 'enc1=4', 'real1 to real8'],
  ['--align', 'end', 'start, travel, none'],
])('%s %s is refused', async (flag, value, cause) => {
  const { status, stderr } = await lineshaft(['run', 'story.yaml', flag, value], { cwd: scratch(FILES) });
  expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringContaining(cause) });
});
