import { describe, expect, it } from 'vitest';
import { startProgram } from '../../support/programs.js';
import { messagesOf, run } from './run.js';

const marks = (...times) => times.map((time) => ['in1', time, 0.01]);

describe('synchronisation', () => {
  const WEB = 'FSI1 FSA1 MC FOR6.25 IN1I FIN3.12 FBS100';

  it('learns the last spacing, and reports it once the motor has stopped', () => {
    const result = run(`${WEB} A500 FSK1 G T.8 FC S FC`, { speed: 20000, pulses: marks(0.05, 0.3011, 0.5011) });
    expect(messagesOf(result.messages)).toEqual(['*0', '*4000']);
  });

  it('adds (count − FC) × FIN / FBS points to FOL from the mark on', () => {
    const result = run(`${WEB} FC4000 FSL1 G`, { speed: 20000, pulses: marks(0.1003, 0.3053) });
    expect(result.command()).toBe(Math.round(6.25 * (6106 + 1.0312 * (20000 - 6106))));
  });

  it('goes back to FOL at FSL0', () => {
    const result = run(`${WEB} FC4000 FSL1 G T.5 FSL0`, { speed: 20000, pulses: marks(0.1, 0.305) });
    expect(result.command(1) - result.command(0.5)).toBe(62500);
  });

  it('brings the phase back after one stretched repeat', () => {
    const { simulation, step } = startProgram('zxf', `${WEB} FC4000 FSL1 G`, { ports: { enc1: (t) => t * 20000 } });
    const { rack } = simulation;
    const phases: number[] = [];
    while (phases.length < 14) {
      // The sensor looks one tick ahead, at the motor's present ratio, for the count at which the next mark comes.
      const mark = 25000 * (phases.length + 1) + (phases.length >= 2 ? 500 : 0);
      const { profile, gear } = rack.axes[0];
      const fraction = (mark - profile) / (gear.ratio * 40);
      if (fraction > 1) {
        step();
        continue;
      }
      const counts = Math.round(rack.tick * 40 + fraction * 40);
      phases.push(counts - 4000 * (phases.length + 1));
      simulation.outside.positions = [rack.tick * 40 + 40];
      simulation.outside.edges = [1, 0].map((level) => ({ input: 0, level, fraction, positions: [counts] }));
      simulation.step();
    }
    expect(phases.slice(0, 3)).toEqual([0, 0, 80]);
    expect(Math.abs(phases[13])).toBeLessThanOrEqual(1);
  });

  it('makes no correction without an expected count', () => {
    const result = run(`${WEB} FSL1 G`, { speed: 4000, pulses: marks(0.1, 0.3) });
    expect([result.command(), messagesOf(result.errors)]).toEqual([25000, [expect.stringContaining('FC')]]);
  });

  it('steps FOL by FIN for each 2 ms of a ratio input', () => {
    const pulses = [
      ['in3', 0.101, 0.004],
      ['in4', 0.601, 0.01],
    ];
    const result = run('FSI1 FSA1 MC FIN1 IN3X IN4Y G T.5 FOL T.4 FOL', { speed: 10000, pulses });
    expect(messagesOf(result.messages)).toEqual(['*102', '*97']);
    expect([result.command(0.5) - result.command(0.2), result.command(1) - result.command(0.7)]).toEqual([3060, 2910]);
  });
});

describe('registration', () => {
  const SETUP = 'FSI1 FSA1 MC FOR6.25 IN7Q REG1, A10, AD10, FOL200, D25000';
  const options = {
    speed: 4000,
    seconds: 1.2,
    pulses: [
      ['in7', 0.201],
      ['in7', 0.5],
    ],
  };

  it('goes its distance from the latched position at its own ratio', () => {
    const result = run(`${SETUP} G`, options);
    expect(result.command(0.5) - result.command(0.4)).toBe(5000);
    expect([result.command(), Math.max(...result.commands)]).toEqual([5025 + 25000, 5025 + 25000]);
  });

  it('is refused with following acceleration', () => {
    expect(messagesOf(run(`${SETUP} FSF1 G`, options).errors)[0]).toContain('FSF0');
  });

  it('works in indexer mode', () => {
    expect(run('IN7Q REG1,V2,D-10000 MC A100 G', options).command()).toBe(5025 - 125 + 10000);
  });
});

describe('jogging', () => {
  const JOG = 'XD100 IN1J IN2K OSE1 JA25 JAD25 JVL.5 FOR6.25 FOL75 FSI1 XT Z';
  const options = {
    speed: 4000,
    pulses: [
      ['in1', 0.1, 0.3],
      ['in2', 0.5, 0.3],
    ],
  };

  it('goes each way at FOL while its input is on', () => {
    const result = run(JOG, options);
    expect([result.command(0.5), result.command()]).toEqual([0.3 * 18750, 0]);
  });

  it('goes at JVL in indexer mode, and not at all without OSE1', () => {
    expect(run(`${JOG} FSI0`, options).command(0.5)).toBe(0.3 * 12500);
    expect(run(`${JOG} OSE0`, options).command(0.5)).toBe(0);
  });
});

describe('stopping', () => {
  const RUN = 'IN2D IN3C MC V1 A10 G T.5 VAR1=1';

  it('brakes at a stop input and drops the program, unless SSH1 saves it', () => {
    const pulses = [['in2', 0.3]];
    const result = run(RUN, { pulses });
    expect([result.command(), result.variables.VAR1]).toEqual([7500, 0]);
    expect(run(`SSH1 ${RUN}`, { pulses }).variables.VAR1).toBe(1);
  });

  it('stops on the spot at a kill, from an input or the terminal', () => {
    for (const options of [{ pulses: [['in3', 0.3]] }, { events: [{ at: '0.3s', send: 'K' }] }]) {
      const result = run(`SSH1 ${RUN}`, options);
      expect([result.command(), result.variables.VAR1]).toEqual([6250, 0]);
    }
  });

  it('leaves the sequences at STOP and goes on with the text', () => {
    const text = 'XD2 STOP VAR1=1 XT XD1 XR2 VAR2=1 XT XR1 VAR3=1';
    expect(run(text).variables).toEqual({ VAR1: 0, VAR2: 0, VAR3: 1 });
    expect(run(`SSH1 ${text}`).variables).toEqual({ VAR1: 1, VAR2: 1, VAR3: 1 });
  });

  it('does not move while the drive is off', () => {
    const result = run('D1000 OFF G ON G');
    expect([result.command(), result.errors.length]).toEqual([1000, 1]);
  });
});
