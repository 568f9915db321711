import { describe, expect, it } from 'vitest';
import { messagesOf, profile, readings, run, steps, switches } from './run.js';

const STOPPED = '\nmonitor servo_1:stopped goto next';
const START = profile(1, 10000, 100000);
const armed = (offset) => `${START}store ${offset} to reg_16003\nstore 0 to reg_16004\n`;

describe('a registration move', () => {
  it('takes a new speed and keeps its end', () => {
    const text = steps(
      `${armed(20000)}turn servo_1 cw\nif reg_16004 = 1 goto next`,
      `profile servo_1 maxspeed=5000\nstore reg_14301 to reg_2${STOPPED}`,
      'store reg_13002 to reg_1',
    );
    const { axis, variables } = run(text, { seconds: 5, pulses: [['reg1', 0.5]] });
    // From 4500 at 0.5 s: 375 counts slowing and 125 stopping, in 0.05 s each, and 19500 at 5000 a second.
    expect([axis(1).command, variables.reg_1, variables.reg_2]).toEqual([24500, 4500, 8]);
  });

  it('follows a mark in the tick in which the turn ends', () => {
    const text = `${profile(1, 10000, 5000000)}store 700 to reg_16003\nstore 0 to reg_16004\nturn servo_1 cw 5000 steps`;
    // The last ramp is the tick from 0.5 to 0.502 s, and starts at 4990.
    const { axis, variables } = run(steps(text + STOPPED, 'store reg_16002 to reg_1'), { pulses: [['reg1', 0.5002]] });
    expect(Math.abs(variables.reg_1 - 4992)).toBeLessThanOrEqual(1);
    expect(axis(1).command).toBe(variables.reg_1 + 700);
  });

  it('does not start from a mark after the turn has ended', () => {
    expect(run(`${armed(700)}turn servo_1 cw 5000 steps`, { pulses: [['reg1', 0.7]] }).axis(1).command).toBe(5000);
  });
});

it('homes a stepper on its switch alone', () => {
  const twin: any = switches(['in2', -9000, -3000]);
  twin.axes.feed.drive = { type: 'stepper' };
  const text = steps(`${START}store 2 to reg_15162\nsearch and zero servo_1${STOPPED}`, 'store 1 to reg_1');
  const { simulation, variables, axis } = run(text, { seconds: 6, twin });
  expect([variables.reg_1, axis(1).command]).toEqual([1, 0]);
  expect(Math.abs(simulation.rack.axes[0].drive.position + 3000)).toBeLessThanOrEqual(1);
});

it('takes a maxspeed past the largest as the speed limit', () => {
  const { axis, errors } = run(`store 5000 to reg_17007\n${profile(1, 9000000, 100000)}turn servo_1 cw`);
  expect([axis(1).command, errors]).toEqual([5000 - 125, []]);
});

it('lets a program clear its denominator', () => {
  expect(run('store 0 to reg_16005\nstore 0 to reg_16006').errors).toEqual([]);
});

it('says so when a run leaves an excerpt', () => {
  expect(run('[4] LAST\ndelay 1 second goto LATS', { seconds: 2 }).events).toMatchObject([
    { type: 'missing-step', time: 1, line: 2 },
  ]);
});

it('keeps a turn with no end alive through a maxspeed of 0', () => {
  const text = steps(
    `${profile(1, 1000, 10000)}turn servo_1 ccw\ndelay 200 ms goto next`,
    'profile servo_1 maxspeed=0\ndelay 300 ms goto next',
    'profile servo_1 maxspeed=2000',
  );
  expect(readings(text, 14301, [0.25, 0.4, 0.6])).toEqual([5, 4, 3]);
  // 200 counts to the pause, 200 in the ramp from 0.5 to 0.7 s, and 600 after it.
  expect(run(text).axis(1).command).toBe(-1000);
});

it.each([
  [1, 0, 1],
  [-1, -4000, 0],
])('outside a limit, engages at %i:1 only if that leads back', (numerator, travel, refusals) => {
  const text = steps(
    `${START}turn servo_1 to 5000${STOPPED}`,
    `store 4000 to reg_17008\nstore 1 to reg_16006\nstore ${numerator} to reg_16005`,
  );
  // The turn ends at 0.6 s.
  const result = run(text, { ports: { enc2: (seconds) => 10000 * seconds } });
  expect([result.axis(1).command - 5000, messagesOf(result).length]).toEqual([travel, refusals]);
});
