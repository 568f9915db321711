import { expect, it } from 'vitest';
import { GAINS, messagesOf, motor, profile, run, steps } from './run.js';

it("lets go of a trajectory at the leader's exact speed", () => {
  const text = steps(
    `${profile(1, 1000, 10_000)}${profile(2, 1100, 1e9)}store 1 to reg_16006\nstore 2 to reg_16005
     turn servo_2 cw\ndelay 500 ms goto next`,
    'store reg_14201 to reg_10\nstore 0 to reg_16005',
  );
  const result = run(text);
  expect(result.variables.reg_10).toBe(2200);
  expect(result.axis(1).command).toBe(1100 + 2200 ** 2 / 20_000);
});

it('reads an output of 0 as soon as the error limit has tripped', () => {
  const text = steps(
    `store 500 to reg_17006\n${profile(1, 400_000, 1e7, GAINS)}turn servo_1 cw\nif reg_14301 = 0 goto next`,
    'store reg_14901 + 1 to reg_10',
  );
  expect(run(text, { seconds: 0.1, twin: motor() }).variables.reg_10).toBe(1);
});

it('takes a register by the word and its number, and monitors one', () => {
  const text = steps(
    `${profile(1, 1000, 1e9)}store 0 to register 16004\nturn servo_1 cw\nmonitor Reg_16004 = 1 goto next`,
    'store Register 16002 to reg 10\nmonitor servo_1:position >= 150 goto next',
    'stop hard servo_1',
  );
  const result = run(text, { seconds: 0.2, pulses: [['reg1', 0.101]] });
  expect([result.variables.reg_10, result.axis(1).command, messagesOf(result)]).toEqual([101, 150, []]);
});
