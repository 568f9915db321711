import { describe, expect, it } from 'vitest';
import { GAINS, messagesOf, motor, profile, readings, run, steps, switches } from './run.js';

/** Half a second and 12500 counts to each ramp. */
const FAST = profile(1, 50000, 100000);

describe('turns', () => {
  it('covers 100000 counts in 2.5 s', () => {
    const text = steps(`${FAST}turn servo_1 to 100000\nmonitor servo_1:stopped goto next`, 'store reg_13002 to reg_1');
    const { axis, variables } = run(text, { seconds: 3 });
    expect([0.5, 2, 3].map((time) => axis(1, time).command)).toEqual([12500, 87500, 100000]);
    expect(variables.reg_1).toBe(2500);
  });

  it('brakes at a deceleration of its own, until the next accel', () => {
    const text = `${FAST}store 20000 to reg_15006\nturn servo_1 cw`;
    const stop = (send) => run(text, { seconds: 4, events: [{ at: '1s', send }] }).axis(1).command;
    expect(stop('stop soft servo_1')).toBe(37500 + 62500);
    expect(stop('profile servo_1 accel=100000 stop (soft) servo servo_1')).toBe(37500 + 12500);
    expect(stop('stop hard servo_1')).toBe(37500);
  });

  it('changes speed on the way and still ends on the count', () => {
    const legs = [
      [20000, 70000],
      [50000, 110000],
      [100000, 300000],
      [80000, 420000],
    ].map(([speed, until]) => `profile servo_1 maxspeed=${speed}\nif servo_1:position >= ${until} goto next`);
    const first = `${profile(1, 10000, 200000)}turn servo_1 to 500000\nif servo_1:position >= 50000 goto next`;
    const { ticks, axis } = run(steps(first, ...legs, 'profile servo_1 maxspeed=30000'), { seconds: 14 });
    const speedAt = (counts) => ticks.find(({ axes }) => axes[0].command >= counts).axes[0].velocity;
    expect([40000, 60000, 100000, 200000, 400000, 480000].map(speedAt)).toEqual([1e4, 2e4, 5e4, 1e5, 8e4, 3e4]);
    expect(axis(1).command).toBe(500000);
  });

  it('reports each status in both groupings', () => {
    const text = `store 1 to reg_15170\n${profile(2, 1000, 10000)}turn servo_2 to 1000 on start`;
    const options = { pulses: [['in1', 0.1]], events: [{ at: '0.5s', send: 'profile servo_2 maxspeed=500' }] };
    for (const register of [14302, 15013])
      expect(readings(text, register, [0.05, 0.15, 0.3, 0.52, 1, 1.78, 2], options)).toEqual([2, 3, 4, 5, 4, 6, 1]);
    const events = [{ at: '1s', send: 'stop soft servo_1' }];
    expect(readings(`${FAST}turn servo_1 cw`, 14301, [1.1], { events })).toEqual([7]);
  });

  it('starts at the instant of the start input', () => {
    const text = `store 1 to reg_15160\n${FAST}turn servo_1 cw on start`;
    expect(run(text, { pulses: [['in1', 0.1005]] }).axis(1).command).toBe(12500 + 50000 * 0.3995);
  });

  it.each([
    [0, 1 / 2],
    [16, 1 / 2],
    [32, 2 / 3],
    [48, 1 / 3],
  ])('ramps in the shape of mode %i', (mode, share) => {
    const { axis } = run(`store ${mode} to reg_17001\n${FAST}turn servo_1 to 100000`, { seconds: 3 });
    expect([axis(1, 0.5).command, axis(1).command]).toEqual([Math.round(25000 * share), 100000]);
  });
});

describe('limits', () => {
  it('caps the profile at the speed limit', () => {
    expect(run(`store 7000 to reg_17007\n${FAST}turn servo_1 ccw`).axis(1).velocity).toBe(-7000);
  });

  it('stops softly past a software limit, and then only comes back', () => {
    const wait = 'monitor servo_1:stopped goto next';
    const text = steps(
      `store 20000 to reg_17008\n${FAST}turn servo_1 cw\n${wait}`,
      `store servo_1:position to reg_1\nturn servo_1 cw 10 steps\n${wait}`,
      'turn servo_1 to 0',
    );
    const result = run(text, { seconds: 3 });
    expect(result.variables.reg_1).toBe(20100 + 12500);
    expect(messagesOf(result)).toEqual([expect.stringContaining('forward software limit')]);
    expect(result.axis(1).command).toBe(0);
  });

  it('stops hard on the limit input ahead, and ignores the one behind', () => {
    const text = `store 3 to reg_15163\nstore 4 to reg_15164\n${FAST}turn servo_1 cw`;
    const pulses = [
      ['in4', 0.2],
      ['in3', 0.7],
    ];
    const { axis, events } = run(text, { pulses });
    expect(axis(1).command).toBe(22500);
    expect(events.map(({ type }) => type)).toEqual(['travel-limit']);
  });

  it('shows home and the reverse limit as 18, and turns start and reverse round with 20', () => {
    const text = 'store 1 to reg_15162\nstore 2 to reg_15164\nstore 3 to reg_15160';
    const pulses = [
      ['in1', 0.1, 1],
      ['in2', 0.1, 1],
    ];
    const events = [{ at: '0.3s', send: 'store 20 to reg_17002' }];
    expect(readings(text, 14701, [0.2, 0.4], { pulses, events })).toEqual([18, 6]);
  });

  it('is uninitialised by the reset input until the next profile', () => {
    const text = `store 5 to reg_15161\n${FAST}turn servo_1 cw`;
    const options = { pulses: [['in5', 0.2]], events: [{ at: '0.5s', send: 'profile servo_1' }] };
    expect(readings(text, 14301, [0.1, 0.4, 0.6], options)).toEqual([3, 0, 1]);
  });
});

describe('homing', () => {
  const search = (mode, twin, speed = 5000) => {
    const text = `store 1 to reg_15162\nstore ${mode} to reg_17003\n${profile(1, speed, 50000)}search and zero servo_1`;
    const { simulation, axis, ticks } = run(text, { seconds: 6, twin });
    const speeds = ticks.map(({ axes }) => axes[0].velocity);
    const held = speeds.filter((each, i) => each === speeds[i - 1] && each !== speeds[i - 2]);
    return { at: simulation.rack.axes[0].command, reads: axis(1).command, held };
  };

  it('runs over a short switch, comes back at 950 and leaves it at 192', () => {
    expect(search(-2, switches(['in1', -3100, -3000]))).toEqual({ at: -3000, reads: 0, held: [-5000, 950, 192, 0] });
  });

  it('finds the same zero at another speed, on a switch that it stops on', () => {
    expect(search(-2, switches(['in1', -9000, -3000]), 2000)).toEqual({ at: -3000, reads: 0, held: [-2000, 192, 0] });
  });

  it('goes on to the index', () => {
    const twin = switches(['in1', 3000, 3100], ['index1', 3200, 3201]);
    expect(search(1, twin)).toEqual({ at: 3200, reads: 0, held: [5000, -950, -192, 192, 0] });
  });

  it('skips the approach when it starts on the switch, and the switch when told to', () => {
    expect(search(-2, switches(['in1', -100, 100]))).toEqual({ at: 100, reads: 0, held: [192, 0] });
    expect(search(3, switches(['in1', 50, 60], ['index1', 300, 301]))).toEqual({ at: 300, reads: 0, held: [192, 0] });
  });
});

describe('on a motor', () => {
  it('trails by acceleration over stiffness, and gain scaling doubles the gains', () => {
    const stiffness = ((0.005 / 10) * (3 / 0.001) * 4000 * 10) / (2 * Math.PI);
    const error = (text) => readings(`${text}turn servo_1 cw`, 14101, [0.4], { twin: motor() })[0];
    for (const text of [
      profile(1, 5e5, 1e6, 'P=10 I=0 D=250'),
      `store 9 to reg_16169\n${profile(1, 5e5, 1e6, 'P=5 I=0 D=125')}`,
    ])
      expect(Math.abs(error(text) - 1e6 / stiffness)).toBeLessThan(2);
  });

  it('is uninitialised past the error limit, with no output', () => {
    const text = `store 500 to reg_17006\n${profile(1, 4e5, 2e7, GAINS)}turn servo_1 cw`;
    expect(run(text, { twin: motor() }).events.map(({ type }) => type)).toContain('position-error');
    for (const register of [14301, 14901]) expect(readings(text, register, [0.5], { twin: motor() })).toEqual([0]);
  });

  it('gives a fixed output in direct mode', () => {
    const text = `store 2 to reg_17001\nstore 3277 to reg_14501\n${FAST}`;
    const acceleration = ((3277 / 32767) * (3 / 0.001) * 4000) / (2 * Math.PI);
    expect(readings(text, 14901, [0.1], { twin: motor() })).toEqual([-3277]);
    expect(readings(text, 14201, [0.1], { twin: motor() })).toEqual([Math.round(-acceleration * 0.1)]);
  });

  it('lets a load sag to the edge of the deadband', () => {
    const twin = motor({ loadTorque: 0.05, friction: 0.02 });
    const sag = (holding) => -run(`profile servo_1 ${holding} at position ${GAINS}`, { twin }).axis(1).actual;
    expect(Math.abs(sag('servo'))).toBeLessThanOrEqual(1);
    expect(Math.abs(sag('deadband of 40') - 40)).toBeLessThanOrEqual(3);
  });
});
