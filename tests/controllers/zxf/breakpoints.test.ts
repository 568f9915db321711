import { describe, expect, it } from 'vitest';
import { messagesOf, run } from './run.js';

/** At rest for a tenth of a second, so that the program is set up, and then steady. */
const late = (speed, more = {}) => ({ path: (seconds) => Math.max(0, seconds - 0.1) * speed, ...more });

describe.each([7777, 77777])('statements in the tick of a breakpoint, at %i counts/s', (speed) => {
  // Either way the stroke is 1000 counts at 6.25.
  const strokes = ['FSA1 G FP1000 FOL0', 'FSF1 FAC10 FEN1 G FP1000 FOL0 FP10'];
  const start = 'FSI1 FOR6.25 AD500 MC MPP';

  it.each(strokes)('measure a preset move from where %s came to rest', (stroke) => {
    const { command, errors } = run(`${start} ${stroke} STOP NG MN FOL100 D-6250 G`, late(speed));
    expect([command(), errors]).toEqual([0, []]);
  });

  it.each(strokes)('zero the position where %s came to rest', (stroke) => {
    expect(run(`${start} ${stroke} STOP PZ T.1 VAR1=POS`, late(speed)).variables.VAR1).toBe(0);
  });

  it('measure a preset move that takes over from a continuous one from the breakpoint', () => {
    // The ramp of 10 counts loses 5.
    const { command } = run('FSI1 FOR2 FSF1 FAC10 FEN1 AD500 MC MPP G FP1000 MN D5000 G', late(speed));
    expect(command()).toBe(2 * 995 + 5000);
  });
});

it.each([0, 10])('ends a registration move of %i steps, which the motor passes within the tick', (steps) => {
  const text = `FSI1 FOR2 FSA1 IN7Q REG1,A10,AD10,FOL100,D${steps} MC G`;
  expect(run(text, late(10000, { pulses: [['in7', 0.6003]] })).command()).toBe(2 * 5003 + steps);
});

describe('with timed ramps, behind a primary that speeds up', () => {
  const path = (seconds) => 25000 * Math.max(0, seconds - 0.1) ** 2;

  it('loses no count when FOL is given the same value again', () => {
    expect(run('FSI1 FOR2 A500 MC MPP G L FOL100 N', { path, seconds: 2.1 }).command()).toBe(200000);
  });

  it('loses none to the small steps of a ratio input', () => {
    // The ratio rises by 0.01 in 2 s, and the mean of time over this travel is two thirds of that.
    const { command } = run('FSI1 A500 MC IN3X FIN.001 G', { path, seconds: 2.1, pulses: [['in3', 0.101, 3]] });
    expect(Math.abs(command() - 100000 * (1 + (0.01 * 2) / 3))).toBeLessThan(2);
  });
});

it('prints a text that has a unit address, after set-up for homing', () => {
  expect(messagesOf(run('1OSB1 1OSH0 1"READY 1FSI1', { seconds: 0.01 }).messages)).toEqual(['READY']);
});

it.each([
  [3333, 'FSP0', 1],
  [77777, 'FSP0', 1],
  [-77777, 'FSP0', 1],
  [-77777, 'FSP1', -1],
])('counts FP from the end of the ramp that G waited for, at %i counts/s with %s', (speed, tracking, sign) => {
  // The two ramps of 530 counts together go as far as one at the ratio.
  const text = `FOR3 FSI1 ${tracking} FAC.1 FEN1 FSF1 MC FOL53 G FP${Math.sign(speed) * 1000} FOL0 G`;
  expect(run(text, late(speed, { seconds: 1 })).command()).toBe(sign * Math.round(1530 * 3 * 0.53));
});
