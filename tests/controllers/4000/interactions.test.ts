import { describe, expect, it } from 'vitest';
import { commandsAt, LOCK, run, steady, WATCH } from './run.js';

const READY = `${WATCH} : FOL RATIO 1 : FOL ENABLE YES`;
const trigger = (seconds) => ({ pulses: [['in1', seconds]] });

describe('a preset move after MOVI', () => {
  it.each(['FOL MAXVEL 3000', 'FOL MAXACC 20000'])('lets the first make up what %s held back', (cap) => {
    const text = `${READY} : ${cap} : FOL RATIO 2 : FOL MDIST 5000 : MOVI 6000 : MOVI -1000`;
    expect(run(text, steady(10000, 4)).axis(1).command).toBe(5000);
  });

  it('lets a ramp to ratio 0 take its master distance', () => {
    const text = `${READY} : FOL MDIST 1000 : MOVE SLEWCW : FOL MOVEWT 5000 : FOL RATIO 0 : MOVI SLEWCW
      FOL RATIO 2 : MOVI 1000`;
    expect(commandsAt(text, 9000)).toEqual([4500 + 500 + 1000]);
  });
});

it('starts a triggered preset move by ACCEL only once the master counts up', () => {
  const ports = { enc2: (seconds) => Math.abs(seconds - 1) * 3000 };
  const text = `${READY} : ACCEL 500000 : FOL MOVEWT TRIG1 : MOVE 1000`;
  const { ticks, axis } = run(text, { seconds: 2.5, ports, ...trigger(0.5) });
  expect(Math.min(...ticks.map(({ axes }) => axes[0].command))).toBe(0);
  expect(axis(1).command).toBe(1000);
});

it('loses no step when a slew by ACCEL is given again at the same ratio', () => {
  const text = `${READY} : ACCEL 5000000 : FOL RATIO 2 : LABEL AGAIN : MOVE SLEWCW : WAIT FOR .01 SECONDS : GOTO AGAIN`;
  expect(commandsAt(text, 50000, 0)).toEqual([100000, 0]);
});

describe('a held move whose new cycle begins past its position', () => {
  it('starts from the trigger', () => {
    const text = `${READY} : FOL CYC_OFF 3000 : FOL NEWCYC TRIG1 : FOL MOVEWT 1000 : MOVE SLEWCW`;
    expect(run(text, steady(10000, 1, trigger(0.5013))).axis(1).command).toBe(10000 - 5013);
  });

  it('starts from FOL NEWCYC IMMED', () => {
    const text = `${READY} : FOL MOVEWT 9000 : MOVI SLEWCW : WAIT FOR 1 SECONDS : FOL CYC_OFF 12000 : FOL NEWCYC IMMED`;
    expect(commandsAt(text, 2000, 3000)).toEqual([0, 1000]);
  });
});

it.each([
  'ON WT_ERR AXIS1 GOTO LATE : FOL MOVEWT 500 : MOVE SLEWCW : FOL MOVEWT 5000',
  'ON WT_ERR AXIS1 GOTO LATE : FOL MOVEWT 500 : MOVI SLEWCW',
  'FOL MOVEWT 500 : MOVI SLEWCW : ON WT_ERR AXIS1 GOTO LATE : FOL MOVEWT NO',
])('branches on a missed move before the next statement can clear it: %s', (moves) => {
  const text = `${READY} : FOL WAIT 1000 : ${moves} : MATH Q2 = 1 : DONE : LABEL LATE : MATH Q1 = 1`;
  expect(run(text, steady(10000, 0.2)).variables).toEqual({ Q1: 1, Q2: 0 });
});

it('checks no following error on the way in to the first cycle', () => {
  const text = `${LOCK} : FOL MAS_CYC 4000 : FOL CYC_OFF -3000 : FOL NEWCYC IMMED : FOL WIN_P 2000 : FOL WIN_W 500
    FOL MAXVEL 9000 : ON FOL_ERR AXIS1 GOTO OUTSIDE : WAIT FOR 9 SECONDS : LABEL OUTSIDE : IN Q1 = FOL AXIS1 MAS_P`;
  expect(run(text, steady(10000)).variables.Q1).toBe(2000);
});

it('forgets the net shift at MOVE STOP, even behind a master at rest', () => {
  expect(run(`${LOCK} : FOL SHIFT 500 : MOVE STOP : IN Q1 = FOL AXIS1 SHIFT`).variables.Q1).toBe(0);
});

it.each([
  ['UNIT MASTER 1326.2912 : FOL RATIO 1:1', 1],
  ['UNIT MASTER 1000 : FOL RATIO 1.5:4.1', 0],
])('notes a master term that a controller may truncate: %s', (ratio, count) => {
  const { events } = run(`${WATCH} : ${ratio}`, { seconds: 0.01 });
  expect(events.filter(({ type }) => type === 'ratio-fraction')).toHaveLength(count);
});
