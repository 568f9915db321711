import { expect, it } from 'vitest';
import { resultOf } from '../../../src/twin/result.js';
import { startProgram } from '../../support/programs.js';
import { messagesOf, run } from './run.js';

it('moves in turns of 4000 counts at 1 and 10 until told otherwise', () => {
  const result = run('TIMST0 : D8000 : GO : VAR1=TIM', { seconds: 3 });
  expect([result.variables.VAR1, result.axis(1)?.command]).toEqual([2100, 8000]);
});

it('takes a turn from DRES', () => expect(run('DRES25000 : MC1 : GO1 : VAR1=PC').variables.VAR1).toBe(1250));

it('leaves unset rate scales at 4000', () => {
  // 40000 counts at 20000 a second, with ramps of 0.25 s.
  const text = 'SCALE1 : SCLD8000 : A20 : V5 : D5 : TIMST0 : GO1 : VAR1=TIM';
  expect(run(text, { seconds: 3 }).variables.VAR1).toBe(2250);
});

it('moves to absolute positions after PSET', () => {
  const result = run('PSET1000 : MA1 : D400 : GO1 : VAR1=PC : VAR2=PE');
  expect(result.variables).toEqual({ VAR1: 400, VAR2: 400 });
});

it('queues one preset move behind another', () => expect(run('COMEXC1 : D300 : GO1 : GO1').axis(1)?.command).toBe(600));

it.each([
  ['AD5 : S1', 400],
  ['S1', 200],
  ['K1', 20],
])('%s brakes over %d counts', (stop, counts) =>
  expect(run(`MC1 : GO1 : VAR1=PC : ${stop} : VAR1=PC-VAR1`).variables.VAR1).toBe(counts),
);

it.each([
  ['S', 0],
  ['COMEXS1 : S', 1],
  ['COMEXS1 : K', 0],
])('after %s, the next statement runs %d times', (stop, times) =>
  expect(run(`MC1 : GO1 : ${stop} : VAR1=1`).variables.VAR1).toBe(times),
);

it('refuses to move with the drive off', () =>
  expect(messagesOf(run('DRIVE0 : GO1'))).toEqual(['the drive of axis 1 is off']));

it.each([
  ['', 0, 1020],
  ['COMEXL1', 1, 1020],
  ['LH0', 1, 2000],
])('at a limit switch with "%s"', (setting, wentOn, end) => {
  const { simulation, step } = startProgram('6k', `${setting} : D2000 : GO1 : VAR1=1`);
  const [axis] = simulation.rack.axes;
  axis.travel.positiveAt = 999;
  for (let i = 0; i < 500; i++) step();
  expect([resultOf(simulation).variables.VAR1, axis.command]).toEqual([wentOn, end]);
});
