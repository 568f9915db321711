import { describe, expect, it } from 'vitest';
import { startProgram } from '../../support/programs.js';
import { commandsAt, messagesOf, run, steady, switchTimes, visiting, WATCH } from './run.js';

const FRAME = `${WATCH} : MODE M_ABS M_ABS : FOLM RATIO 1 : FOLM PDEF 5000 : FOLM DEF IMMED`;
const ENTER = `${FRAME} : FOLM ENABLE YES`;

describe('the moving positioning system', () => {
  it('is entered without moving the shaft', () => {
    const result = run(`${ENTER} : WAIT FOR 1.9 SECONDS : IN Q1 = FOL AXIS1 SLV_P`, visiting(900, 2000));
    expect(result.ticks.every(({ axes }) => axes[0].command === 0)).toBe(true);
    expect(result.variables.Q1).toBe(3000);
  });

  it('is left without stopping it', () => {
    expect(commandsAt(`${ENTER} : MOVE STOP : WAIT FOR .5 SECONDS : FOLM ENABLE NO`, 900, 2000)).toEqual([900, 2000]);
  });

  it('leaves the shaft still however often it changes between frames', () => {
    const enter = (ratio) => `FOLM RATIO ${ratio} : FOLM DEF IMMED : FOLM ENABLE YES`;
    const text = `${WATCH} : LOOP 100 : ${enter('5:99999999')} : ${enter('3:10')} : ENDLOOP : MATH Q1 = 1`;
    const result = run(text, steady(5000, 2));
    expect(result.variables.Q1).toBe(1);
    expect(result.axis(1).command).toBe(0);
    expect(result.ticks.at(-1).axes[0].velocity).toBeCloseTo(0, 6);
  });

  it('scales a signed ratio', () => {
    const text = `UNIT MASTER 4000 : FOL MASTER ENC2 : FOLM RATIO -.5:.3 : FOLM DEF IMMED : FOLM ENABLE YES : MOVE STOP`;
    expect(commandsAt(text, 1200)).toEqual([-12500]);
  });

  it('keeps both positions, even when entered late', () => {
    const text = `${FRAME} : WAIT FOR .3 SECONDS : FOLM ENABLE YES : MOVE 4500
      IN Q1 = FOL AXIS1 SLV_P : WAIT FOR .1 SECONDS : PDEF 7 : IN Q2 = FOL AXIS1 SLV_P`;
    const result = run(text, steady(5000, 2));
    expect(result.variables).toEqual({ Q1: 4500, Q2: 7 });
    expect(result.axis(1).command).toBe(10000 - 500);
  });

  it.each([
    ['a held move', 'FOL MOVEWT 3000 : MOVE 6000'],
    ['a following move over FOL MDIST', 'FOL RATIO 2 : FOL ENABLE YES : FOL MDIST 2000 : FOL MOVEWT 3000 : MOVE 6000'],
    ['a following move at ACCEL', 'FOL RATIO 2 : FOL ENABLE YES : ACCEL 90000 : MOVE 6000'],
  ])('carries the destination of %s', (_, move) => {
    expect(commandsAt(`${ENTER} : MOVE STOP : ${move}`, 10000, 12000)).toEqual([11000, 13000]);
  });

  it('adds a following ratio to its own', () => {
    expect(commandsAt(`${ENTER} : FOL RATIO 1:2 : FOL ENABLE YES : MOVE SLEWCW`, 1000)).toEqual([1500]);
  });

  it('counts an axis that stands on the ground as moving', () => {
    const text = `${ENTER} : WAIT FOR .1 SECONDS : FOL ENABLE YES`;
    expect(messagesOf(run(text, steady(1000)))).toEqual(['FOL ENABLE invalid if moving']);
  });

  it('does not take a timed move within it for a shift', () => {
    const result = run(`${ENTER} : MOVE SLEWCW : FOL SHIFT STOP : FOL SHIFT CCW`, steady(1000));
    expect(messagesOf(result)).toEqual(['FOL SHIFT cannot start move']);
    expect(result.axis(1).velocity).toBeCloseTo(11000);
  });

  const TRAY = `UNIT POS 100000 100000 : UNIT VEL * * 1326.291 : UNIT ACCEL * * 1326.291 : UNIT MASTER 1326.2912
    VEL * * 12.25 : ACCEL 200 200 35 : MODE M_ABS M_ABS : LINT MODE YES YES
    UNIT PATH VEL 100000 : UNIT PATH ACCEL 100000 : VEL PATH 25 : ACCEL PATH 100
    FOL MASTER MOT3 : FOLM RATIO 1 : FOLM PDEF 23.4
    MOVE * * SLEWCW
    FOLM DEF TRIG1 : FOL WAIT TRIG1 : FOLM ENABLE YES : MOVE STOP
    MOVE 20 3 : OUT POB1 = 1 : WAIT FOR .2 SECONDS : OUT POB1 = 0
    FOLM ENABLE NO : MOVE 0 0`;
  const pulses = [['in1', 0.5]];

  it('reaches the near edge of a 20 inch tray that was seen 3.4 inches before home', () => {
    const result = run(TRAY, { seconds: 4, pulses });
    const conveyorInches = (time) => (result.axis(3, time).command - result.axis(3, 0.5).command) / 1326.2912;
    expect(switchTimes(result, 1)).toHaveLength(2);
    for (const time of switchTimes(result, 1)) {
      // Prediction can be out by a conveyor step or two, and each is 0.00075 in.
      expect(Math.abs(result.axis(1, time).command / 100000 - (conveyorInches(time) - 3.4))).toBeLessThan(0.002);
      expect(result.axis(2, time).command).toBe(300000);
    }
    expect([result.axis(1).command, result.axis(2).command, result.errors]).toEqual([0, 0, []]);
  });

  it('carries on from a copy of its state', () => {
    const first = startProgram('4000', TRAY, { pulses });
    while (first.simulation.tick < 350) first.step();
    const second = startProgram('4000', TRAY, { pulses, state: JSON.parse(JSON.stringify(first.simulation.state)) });
    for (const { simulation, step } of [first, second]) while (simulation.tick < 1500) step();
    expect(second.simulation.state.digest).toEqual(first.simulation.state.digest);
  });
});

describe('linear interpolation', () => {
  const LINE = `${WATCH} : LINT MODE YES YES : UNIT PATH VEL 1 : UNIT PATH ACCEL 1 : PATH VEL 10000 : PATH ACCEL 100000`;
  const isStraight = ({ ticks }) => ticks.every(({ axes: [x, y] }) => Math.abs(4 * x.command + 3 * y.command) <= 3.5);

  it('goes straight, at the path velocity', () => {
    const result = run(`${LINE} : MOVE 3000 -4000 : OUT BIT1 = 1`);
    expect(isStraight(result)).toBe(true);
    expect(switchTimes(result, 1)).toEqual([5000 / 10000 + 0.1]);
  });

  it('holds the whole line for one FOL MOVEWT', () => {
    const result = run(`${LINE} : FOL MOVEWT 200 : MOVE 3000 -4000 : OUT BIT1 = 1`, steady(1000));
    expect(isStraight(result)).toBe(true);
    expect(switchTimes(result, 1)).toEqual([0.8]);
  });
});
