import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fromExactJson, toExactJson } from '../../../src/journal/exact-json.js';
import { path, startProgram } from '../../support/programs.js';
import { GAINS, messagesOf, motor, profile, readings, run, steps, switches } from './run.js';

const ratio = (numerator, denominator = 10000) =>
  `store ${denominator} to reg_16006\nstore ${numerator} to reg_16005\n`;
const BOTH = profile(1, 50000, 100000) + profile(2, 50000, 100000);

describe('following', () => {
  it.each([5000, 9978, -1000])('stays in phase with a trajectory at %i to 10000', (numerator) => {
    const { ticks, axis } = run(`${BOTH}${ratio(numerator)}turn servo_2 cw 100000 steps`, { seconds: 3 });
    const gaps = ticks.map(({ axes }) => Math.abs(axes[0].command - (axes[1].command * numerator) / 10000));
    expect(Math.max(...gaps)).toBeLessThanOrEqual(0.5);
    expect(axis(1).command).toBe(numerator * 10);
  });

  it('carries the remainder on any path of an encoder, however often the ratio is stored', () => {
    const legs = fc.array(fc.integer({ min: -3e6, max: 3e6 }), { minLength: 1, maxLength: 5 });
    const term = fc.integer({ min: 1, max: 32767 });
    const property = fc.property(legs, term, term, (positions, above, below) => {
      const enc2 = path([0, 0], ...positions.map((to, i): [number, number] => [(i + 1) / 10, to]));
      const text = steps(`${profile(1, 1, 1)}${ratio(Math.min(above, below), below)}delay 14 ms goto S1`);
      const { command } = run(text, { seconds: 3, ports: { enc2 } }).axis(1);
      expect(Math.abs(command - (positions.at(-1) * Math.min(above, below)) / below)).toBeLessThan(0.501);
    });
    fc.assert(property, { seed: 5200, numRuns: 25 });
  });

  it('zeroes the leader when it engages on an encoder', () => {
    const text = steps('delay 200 ms goto next', `store 128 to reg_17001\n${profile(1, 1, 1)}${ratio(1000)}`);
    const options = { ports: { enc2: (time) => 20000 * time } };
    const at = (register) => readings(text, register, [0.7], options)[0];
    expect([16007, 14002, 16008, 14001, 14301].map(at)).toEqual([10000, 10000, 20000, 1000, 10]);
  });

  it('takes an axis that is only read for an encoder input', () => {
    const text = steps('store servo_2:position to reg_1\nstore reg_14202 to reg_2\ngoto S1');
    const { variables, simulation } = run(text, { ports: { enc2: (time) => 3000 * time } });
    expect([variables, simulation.axes]).toEqual([{ reg_1: 3000, reg_2: 3000 }, []]);
  });

  it('caps a follower at the speed limit, and makes the distance up', () => {
    const text = `store 4000 to reg_17007\n${profile(1, 1, 1)}${ratio(10000)}`;
    const { axis } = run(text, { ports: { enc2: path([0, 0], [0.2, 2000]) } });
    expect([axis(1, 0.2).command, axis(1).command]).toEqual([800, 2000]);
  });

  it('follows what a lagging leader really does only in encoder mode', () => {
    const twin = { axes: { lead: { number: 2, countsPerUnit: 1, drive: { type: 'servo', lagSeconds: 0.01 } } } };
    const at = (mode) => run(`store ${mode} to reg_17001\n${BOTH}${ratio(10000)}turn servo_2 cw`, { twin }).axis(1);
    expect([at(0).command, at(133).command]).toEqual([37500, 37000]);
  });

  it('refuses to zero a leader whose encoder is followed', () => {
    expect(messagesOf(run(`store 128 to reg_17001\n${BOTH}${ratio(1)}zero servo_2`))[0]).toContain('cannot be zeroed');
  });

  it('brakes at the profiled rate when the numerator is 0', () => {
    const events = [{ at: '1s', send: 'store 0 to reg_16005' }];
    expect(run(`${BOTH}${ratio(5000)}turn servo_2 cw`, { seconds: 2, events }).axis(1).command).toBe(18750 + 3125);
  });
});

describe('registration', () => {
  /** 10000 counts a second after 0.1 s and 500 counts. */
  const feed = ({ start = 2000, width = 5000, offset = 7500, way = 'cw 30000 steps', arm = 'store 0 to reg_16004' }) =>
    steps(
      `${profile(1, 10000, 100000)}store ${start} to reg_16000\nstore ${width} to reg_16001
       store ${offset} to reg_16003\n${arm}\nturn servo_1 ${way}\nmonitor servo_1:stopped goto next`,
      'store reg_16004 to reg_1\nstore reg_16002 to reg_2\nstore reg_13002 to reg_3',
    );
  const marked = (settings, ...times) =>
    run(feed(settings), { seconds: 4, pulses: times.map((t) => ['reg1', t, 0.01]) });
  const outcome = ({ variables, axis }) => [variables.reg_1, variables.reg_2, axis(1).command];

  it('takes the first mark between 2000 and 7000, between ticks, and ends 7500 past it', () => {
    expect(outcome(marked({}, 0.2, 0.4513, 0.6))).toEqual([1, 4013, 11513]);
  });

  it('ignores marks outside the window, and all until it is armed', () => {
    expect(outcome(marked({}, 0.2499, 0.7501))).toEqual([0, 0, 30000]);
    expect(outcome(marked({ arm: '' }, 0.45))).toEqual([0, 0, 30000]);
  });

  it('only measures with no offset, and anywhere with no window', () => {
    expect(outcome(marked({ width: 0, offset: 0 }, 2.05))).toEqual([1, 20000, 30000]);
  });

  it.each([7500, -7500])('goes %i in the direction of travel', (offset) => {
    expect(outcome(marked({ start: -2000, offset, way: 'ccw' }, 0.45))).toEqual([1, -4000, -11500]);
  });

  it('overshoots to the braking distance wherever in the tick the mark falls', () => {
    for (const time of [0.45, 0.4501, 0.4519]) {
      const result = marked({ offset: 200 }, time);
      expect(result.axis(1).command - result.variables.reg_2).toBe(500);
      expect(result.events[0].message).toContain('overshoots by 300');
    }
    expect(outcome(marked({ offset: 505 }, 0.4501))).toEqual([1, 4001, 4506]);
  });

  it('meets a mark on the last ramp along a parabola, in the time of a full stop', () => {
    const result = marked({ width: 0, offset: 500 }, 3.05);
    expect([...outcome(result), result.variables.reg_3]).toEqual([1, 29875, 30375, 3150]);
    // Simpson's rule is exact for a parabola: 500 = 0.1 × (5000 + 4 × middle + 0) / 6.
    expect(result.axis(1, 3.1).velocity).toBeCloseTo(6250, 3);
  });

  it('never passes the top speed for a long offset on the last ramp', () => {
    const result = marked({ width: 0, offset: 3000 }, 3.05);
    expect(outcome(result)).toEqual([1, 29875, 32875]);
    expect(Math.max(...result.ticks.map(({ axes }) => axes[0].velocity))).toBe(10000);
  });

  it('takes a follower off its leader', () => {
    const text = `${profile(1, 10000, 100000)}${ratio(5000)}store 3000 to reg_16003\nstore 0 to reg_16004`;
    const options = { ports: { enc2: (time) => 20000 * time }, pulses: [['reg1', 0.3]] };
    expect(run(text, options).axis(1).command).toBe(6000);
    expect(readings(text, 14301, [0.2, 0.4, 0.9], options)).toEqual([10, 8, 1]);
  });

  it('measures from the registration input to the index', () => {
    const text = steps(
      `${profile(1, 90000, 1e6)}store 0 to reg_16004\nstore 0 to reg_16164\nturn servo_1 cw\nif reg_16164=1 goto next`,
      'store reg_16162 - reg_16002 to Length_R5',
    );
    expect(run(text, { twin: switches(['reg1', 10007, 10010], ['index1', 22352, 22353]) }).variables.reg_5).toBe(12345);
  });
});

it('carries on the same from a copy of its state at any tick', () => {
  const wait = 'monitor servo_1:stopped goto next';
  const text = steps(
    `store 1 to reg_15162\nstore 2 to reg_17003\n${profile(1, 4000, 1e5, GAINS)}search and zero servo_1\n${wait}`,
    `store 16 to reg_17001\nstore 900 to reg_16003\nstore 0 to reg_16004\n${ratio(3333)}${wait}`,
    'store Laps + 1 to Laps\nturn servo_1 ccw 300 steps\ndelay 200 ms goto S3',
  );
  const options = {
    twin: motor({ friction: 0.02 }),
    ports: { enc2: (time) => 9000 * time },
    pulses: [
      ['in1', 0.1, 0.2],
      ['reg1', 0.6013],
    ],
  };
  const whole = startProgram('quickstep', text, options);
  let copy = startProgram('quickstep', text, options);
  for (let tick = 0; tick < 700; tick++) {
    copy = startProgram('quickstep', text, { ...options, state: fromExactJson(toExactJson(copy.simulation.state)) });
    whole.step();
    copy.step();
  }
  expect(whole.simulation.variables().Laps).toBeGreaterThan(1);
  expect(copy.simulation.state).toEqual(whole.simulation.state);
}, 30000);
