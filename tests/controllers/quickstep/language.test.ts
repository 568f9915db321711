import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { AXIS_REGISTERS } from '../../../src/controllers/quickstep/axis-registers.js';
import { QUICKSTEP } from '../../../src/controllers/quickstep/language.js';
import { compile, messagesOf, profile, run, steps } from './run.js';

describe('steps', () => {
  it('stores once, then tries every way out on each tick', () => {
    const text = steps(
      'store reg_1 + 1 to reg_1\nmonitor in_1A goto S2\ndelay 300 ms goto S3',
      'store reg_13002 to reg_2\ndone',
      'store reg_13002 to reg_3',
    );
    expect(run(text).variables).toEqual({ reg_1: 1, reg_2: 0, reg_3: 300 });
    expect(run(text, { pulses: [['in1', 0.1]] }).variables).toEqual({ reg_1: 1, reg_2: 100, reg_3: 0 });
  });

  it('adds up the parts of a delay, and times it again on each visit', () => {
    const text = steps('store 100 to Rest\nstore reg_1 + 1 to reg_1\ndelay 0.2 sec Rest ms goto S1');
    expect(run(text).variables.reg_1).toBe(4);
  });

  it('goes round a loop with no wait once a tick', () => {
    expect(run(steps('store reg_1 + 1 to reg_1\ngoto S1')).variables.reg_1).toBe(502);
  });

  it('switches outputs at the head of a step', () => {
    const { at } = run(
      steps(
        '<out_1_on, Valve_Out_3 on>\ndelay 100 ms goto next',
        '-----\nOUT_1_OFF\n-----\ndelay 100 ms goto next',
        '<TURN OFF ALL DIGITAL OUTPUTS>',
      ),
    );
    expect([0.05, 0.15, 0.25].map((time) => at(time).outputs)).toEqual([5, 4, 0]);
  });

  it('combines conditions', () => {
    const text = steps('monitor (and in_1A (or in_2A in_3A) in_4B) goto next', 'store reg_13002 to reg_1');
    const pulses = [
      ['in1', 0.1, 1],
      ['in3', 0.2, 1],
      ['in4', 0.05, 0.25],
    ];
    expect(run(text, { pulses }).variables.reg_1).toBe(300);
  });

  it.each([
    ['7 / 2', 3],
    ['-7 / 2', -3],
    ['7 mod 4', 3],
    ['18 and 2', 2],
    ['4 or 16', 20],
    ['5 – 8', -3],
    ['2147483647 + 1', -2147483648],
  ])('works out %s in whole numbers', (sum, value) => {
    expect(run(`store ${sum} to reg_1`).variables.reg_1).toBe(value);
  });

  it('takes instructions from outside, and a goto moves the program', () => {
    const events = [{ at: '0.1s', send: 'store 5 to reg_1 goto S2' }];
    expect(run(steps('done', 'store reg_1 * 2 to reg_2'), { events }).variables.reg_2).toBe(10);
  });
});

describe('a loosely typed listing', () => {
  it('runs with any case, wrapped lines and symbolic names', () => {
    const result = run(`symbol Table = axis_2\r\nsymbol Far = 900
      [1] Set-Up ;;; a comment
      <no change in digital outputs
      STORE 8000 TO Pace_R7 store 50000 to Ramp
      Profile Servo First_Axis Servo At Position MaxSpeed =
        Register_7 accel=Ramp
      profile Table motor off at position maxspeed=Pace R7 accel=Ramp
      turn Cutter_Servo_1 ccw 400 steps
      turn Table to Far
      monitor (and servo_1:stopped
        Table:ready)
      goto Next`);
    expect([result.axis(1).command, result.axis(2).command, result.errors]).toEqual([-400, 900, []]);
    expect(result.variables).toEqual({ reg_7: 8000, Ramp: 50000 });
  });

  it('says when a name has no value', () => {
    const text = 'store Lenght to reg_1';
    expect(compile(text).notices[0].message).toContain('Lenght is never stored');
    expect(run(text).events.map(({ type }) => type)).toEqual(['unset-value']);
  });

  it('ends an excerpt at a step that it does not have', () => {
    const text = '[4] LAST\ngoto ELSEWHERE';
    expect(compile(text).notices[0].message).toContain('ends the program');
    expect(run(text).simulation.machine.line).toBe(0);
  });

  it.each([
    ['trun servo_1 cw', 'p.qs:2: there is no instruction trun; the nearest is turn'],
    ['turn servo_1 cw\nmonitr in_1 goto S1', 'p.qs:3: there is no instruction monitr; the nearest is monitor'],
    ['goto S7', 'p.qs:2: there is no step S7; the nearest is S1'],
    ['profile servo_1 maxsped=5', 'the nearest is maxspeed'],
    ['monitor servo_1:stoped goto S1', 'the nearest is stopped'],
    ['turn Table cw', 'Table is no axis'],
    ['turn servo_9 cw', 'there is no axis 9'],
    ['store 1 to reg_14001', 'the position of axis 1, is read-only'],
    ['store 2 to reg_15169', 'would change motion and is not modelled'],
    ['store 0 to reg_16163', 'register 16163 is reserved or not modelled'],
    ['store 1 to reg_16015', "only a module's first axis follows"],
    ['store 1.5 to reg_1', 'not a whole number'],
    ['store 1 + 2 + 3 to reg_1', 'one operation at a time'],
    ['if reg_1 = 2', '"goto" must follow "2"'],
    ['rotate flag_1', 'no shift registers'],
    ['constructor', 'there is no instruction constructor'],
    [`monitor ${'('.repeat(200)}`, 'nested more than 64 deep'],
    ['x'.repeat(2000), 'at most 1000 characters'],
  ])('refuses fault %#', (line, message) => {
    expect(() => compile(steps(line))).toThrow(message);
  });

  it('lists the registers that have no model behind them', () => {
    expect(compile('store reg_17000 to reg_1').notices[0].message).toContain('firmware revision');
  });
});

describe('software faults', () => {
  it.each([
    ['turn servo_1 cw', 'Servo not ready'],
    [`${profile(1, 10, 10)}turn servo_1 cw\nturn servo_1 ccw`, 'Servo not ready'],
    [`${profile(1, 10, 10)}turn servo_1 cw\nzero servo_1`, 'Servo not ready'],
    [`${profile(1, 0, 10)}turn servo_1 cw`, 'maxspeed is 0'],
    [profile(1, 10, 10, 'P=256'), 'P takes 0 to 255'],
    [`${profile(1, 10, 10)}store 5 to reg_16005`, 'no denominator'],
    ['store 32768 to reg_16006', 'takes 0 to 32767'],
    ['store 1 to reg_16004', 'takes 0 to 0'],
    ['store 6 to reg_17001', 'no filter and mode'],
    [`store 1 to reg_17001\n${profile(1, 10, 10)}`, 'needs a drive of type motor'],
    ['store 1 / reg_2 to reg_2', 'division by zero'],
  ])('ends the program at fault %#', (text, message) => {
    const result = run(`${text}\nstore 1 to reg_1`);
    expect(messagesOf(result)).toEqual([expect.stringContaining(message)]);
    expect(result.variables.reg_1).toBe(0);
  });
});

it('has every instruction and register on its page', () => {
  const page = readFileSync('docs/controllers/5200.md', 'utf8');
  const names = [
    ...Object.keys(QUICKSTEP.commands).map((word) => `\`${word}`),
    ...AXIS_REGISTERS.flatMap(({ number, grouped }) => [`${number}`, `${grouped ?? number}`]),
  ];
  expect(names.filter((name) => !page.includes(name))).toEqual([]);
});
