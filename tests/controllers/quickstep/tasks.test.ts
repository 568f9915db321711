import { describe, expect, it } from 'vitest';
import { startProgram } from '../../support/programs.js';
import { compile, messagesOf, profile, run, steps } from './run.js';

const move = (axis, counts) =>
  `${profile(axis, 10000, 100000)}turn servo_${axis} to ${counts}\nmonitor servo_${axis}:stopped goto S5`;
const FORK = steps('do (S3 S4) goto next', 'store reg_13002 to reg_1\ndone', move(1, 3000), move(2, 6000), 'done');
const COUNTING = (name) => `store reg_1 + 1 to reg_1\ndelay 100 ms goto ${name}`;

describe('parallel tasks', () => {
  it('start together, and their parent goes on a tick after the last is done', () => {
    const { axis, variables, simulation } = run(FORK);
    expect([axis(1, 0.2).command, axis(2, 0.2).command]).toEqual([1500, 1500]);
    // The longer move takes 0.6 s and one ramp.
    expect([axis(1).command, axis(2).command, variables.reg_1]).toEqual([3000, 6000, 702]);
    expect(simulation.state.tasks).toHaveLength(1);
  });

  it('nest, each with its own delays', () => {
    const text = steps(
      'do (S3, S4) goto next',
      'store reg_13002 to reg_1',
      'do (S4 S5) goto S4',
      'delay 100 ms goto S6',
      'delay 250 ms goto S6',
      'done',
    );
    expect(run(text).variables.reg_1).toBe(250 + 2 + 100 + 2);
  });

  it('keep their parent waiting if one never says done', () => {
    expect(run(steps('do (S3) goto next', 'store 1 to reg_1', 'store 1 to reg_2')).variables).toEqual({
      reg_1: 0,
      reg_2: 1,
    });
  });

  it('are cancelled by one of them, which goes on in the same tick as the main task', () => {
    const text = steps(
      'do (S3 S4) goto next',
      'store 1 to reg_2',
      COUNTING('S3'),
      'monitor in_1A goto next',
      'cancel other tasks\nstore reg_13002 to reg_3\ndo (S7) goto next',
      'store reg_13002 to reg_4',
      'delay 50 ms goto next',
      'done',
    );
    const { variables } = run(text, { pulses: [['in1', 0.35]] });
    expect(variables).toEqual({ reg_1: 4, reg_2: 0, reg_3: 350, reg_4: 402 });
  });

  it('all end with a software fault', () => {
    const result = run(steps('do (S2 S3) goto S1', COUNTING('S2'), 'delay 250 ms goto next', 'turn servo_1 cw'));
    expect([result.variables.reg_1, result.errors.length]).toEqual([3, 1]);
  });

  it.each(['done', 'goto S3'])('all end when "%s" is sent', (send) => {
    const text = steps('do (S2 S2) goto S1', COUNTING('S2'), 'done');
    expect(run(text, { events: [{ at: '0.25s', send }] }).variables.reg_1).toBe(6);
  });

  it('cannot multiply without end, nor stall the clock', () => {
    expect(messagesOf(run(steps('do (S1 S1) goto S1')))).toEqual(['at most 24 tasks can run at once']);
    const { errors, simulation } = run(steps('cancel other tasks\ndo (S1) goto S1'));
    expect([errors, simulation.state.tasks.length < 5]).toEqual([[], true]);
  });

  it('carry on the same from a saved state', () => {
    const first = startProgram('quickstep', FORK);
    while (first.simulation.tick < 250) first.step();
    const state = JSON.parse(JSON.stringify(first.simulation.state));
    expect(run(FORK, { state }).hash).toBe(run(FORK).hash);
  });

  it.each([
    ['monitor in_1A goto S1\ndo (S1) goto S1', 'only way out'],
    ['do (S1) goto S1\nstore 1 to reg_1', 'last instruction'],
    ['do (S1 goto S1', '")" must follow'],
    ['do (S9) goto S1', 'no step S9'],
    ['set reg_5', 'no flag'],
  ])('refuse %j', (text, message) => expect(() => compile(steps(text))).toThrow(message));
});

describe('flags', () => {
  it('start clear, and pass a signal between tasks', () => {
    const text = steps(
      'do (S2 S4) goto S1',
      'monitor (and Ready:set Jammed:clear) goto next',
      'store reg_13002 to reg_1\nclear Ready',
      'delay 300 ms goto next',
      'set Ready',
    );
    const { variables, events } = run(text);
    expect([variables, events]).toEqual([{ reg_1: 302, Ready: 0, Jammed: 0 }, []]);
  });

  it('let one task at a time past test and set', () => {
    const text = steps(
      'do (S3 S3) goto next',
      'store reg_13002 to reg_1',
      'test and set flag_1 goto next',
      'delay 200 ms goto next',
      'clear flag_1\ndone',
    );
    expect(run(text).variables.reg_1).toBe(402);
  });
});
