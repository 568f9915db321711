import { describe, expect, it } from 'vitest';
import { path } from '../../support/programs.js';
import { commandsAt, LOCK, run, steady, switchTimes, WATCH } from './run.js';

const INCHES = `${WATCH} : UNIT MASTER 1000`;

describe('the master cycle', () => {
  it('starts at 7 of 20, and rolls over 13 later', () => {
    const text = `${INCHES} : FOL MAS_CYC 20 : FOL CYC_OFF 7 : FOL NEWCYC IMMED : IN Q1 = FOL AXIS1 MAS_P
      WAIT FOR 1.5 SECONDS : IN Q2 = FOL AXIS1 MAS_P : IN Q3 = FOL AXIS1 MAS_C`;
    const result = run(text, steady(10000, 2));
    expect(result.variables).toEqual({ Q1: 7, Q2: 2, Q3: 1 });
    expect(result.axis(1, 1.3)).toMatchObject({ cycle: 1, cyclePosition: 0 });
  });

  it('waits 62 more for 67, from 5 in a cycle of 25', () => {
    const text = `${INCHES} : FOL MAS_CYC 25 : FOL WAIT 5 : OUT BIT1 = 1 : FOL WAIT 67 : OUT BIT1 = 0`;
    expect(switchTimes(run(text, steady(100000)), 1)).toEqual([0.05, 0.67]);
  });

  it('holds a move 33 more for 38, from 5 in a cycle of 10', () => {
    const text = `${WATCH} : FOL RATIO 1 : FOL ENABLE YES : FOL MAS_CYC 10000 : FOL WAIT 5000 : FOL MOVEWT 38000 : MOVE SLEWCW`;
    expect(commandsAt(text, 5000, 37000, 40001)).toEqual([0, 0, 2001]);
  });

  it('stamps between 10.5 and 12 inches after a sensor, returns, and does it again', () => {
    const text = `UNIT POS 100000 : UNIT VEL 100000 : UNIT ACCEL 100000 : UNIT MASTER 16000
      MODE M_ABS : VEL 20 : ACCEL 100 : FOL MASTER ENC2 : FOL RATIO 1 : FOL MDIST 1
      LOOP
        FOL ENABLE YES : FOL MOVEWT TRIG4 : FOL NEWCYC TRIG4 : MOVE SLEWCW
        FOL WAIT 10.5 : OUT POB2 = 1 : FOL WAIT 12 : OUT POB2 = 0
        MOVE STOP : FOL ENABLE NO : MOVE 0
      ENDLOOP`;
    const pulses = [
      ['in4', 0.2],
      ['in4', 3],
    ];
    const result = run(text, steady(160000, 5.5, { pulses }));
    expect(switchTimes(result, 2)).toEqual([1.25, 1.4, 4.05, 4.2]);
    expect([1.25, 2.9, 4.05, 5.5].map((time) => result.axis(1, time).command)).toEqual([1e6, 0, 1e6, 0]);
  });

  it('does not notice a trigger that came before the MOVE', () => {
    const text = `${WATCH} : FOL RATIO 1 : FOL ENABLE YES : FOL MOVEWT TRIG1 : WAIT FOR .3 SECONDS : MOVI SLEWCW : OUT BIT1 = 1`;
    const pulses = [
      ['in1', 0.1],
      ['in1', 0.6011],
    ];
    const result = run(text, steady(10000, 1, { pulses }));
    expect(result.axis(1).command).toBe(10000 - 6011);
    expect(switchTimes(result, 1)).toEqual([0.3]);
  });

  it.each(['FOL WAIT NO', 'FOL NEWCYC NO', 'FOL NEWCYC IMMED'])('ends a wait on a pending cycle at %s', (send) => {
    const events = [{ at: '0.5s', send }];
    const [time] = switchTimes(
      run(`${WATCH} : FOL NEWCYC TRIG1 : FOL WAIT 10 : OUT BIT1 = 1`, steady(1000, 1, { events })),
      1,
    );
    expect(time).toBeCloseTo(0.5, 2);
  });

  it('branches once on a missed FOL MOVEWT, and not on one that is just met', () => {
    const branches = (position) =>
      run(
        `${WATCH} : ON WT_ERR ANY_AXIS GOSUB LATE : WAIT FOR .5 SECONDS : FOL MOVEWT ${position} : MOVE 100 : DONE
         LABEL LATE : MATH Q1 = Q1 + 1 : RETURN`,
        steady(1000),
      ).variables.Q1;
    expect([branches(499), branches(500), branches(600)]).toEqual([1, 0, 0]);
  });
});

describe('triggers', () => {
  it('report 18 for a new cycle and a master mark, and 16 afterwards', () => {
    const text = `${WATCH} : FOL NEWCYC TRIG3 : FOL M_SYNC TRIG3 : IN Q1 = FOL AXIS1 TRIG3
      FOLM DEF TRIG2 : FOL MOVEWT TRIG2 : FOL S_SYNC TRIG2 : IN Q2 = FOL AXIS1 TRIG2
      FOL WAIT TRIG3 : IN Q3 = FOL AXIS1 TRIG3`;
    const events = [{ at: '0.1s', send: 'IN Q4 = FOL AXIS1 TRIG3 : MATH Q4 = Q4 AND 4' }];
    expect(run(text, { pulses: [['in3', 0.5]], events }).variables).toEqual({ Q1: 18, Q2: 1 + 8 + 32, Q3: 16, Q4: 4 });
  });

  it.each([
    ['', 3],
    ['DEFINE TRIGDB 20', 8],
    ['DEFINE TRIGDB 5000', 1],
  ])('are debounced from the rising edge with "%s"', (setting, count) => {
    const pulses = Array.from({ length: 8 }, (_, i) => ['in1', 0.1 + i * 0.03, 0.01]);
    const text = `${WATCH} : ${setting} : LOOP : FOL WAIT TRIG1 : MATH Q1 = Q1 + 1 : ENDLOOP`;
    expect(run(text, { pulses }).variables.Q1).toBe(count);
  });
});

describe('sync marks', () => {
  const READ = 'IN Q1 = FOL AXIS1 M_SYNC : IN Q2 = FOL AXIS1 S_SYNC : IN Q3 = FOL AXIS1 SYN_ERR';

  it('capture the follower between ticks, and give the error', () => {
    const text = `${LOCK} : FOL M_SYNC TRIG1 : FOL S_SYNC TRIG2 : FOL SYNC_OFF 1000 : WAIT FOR .9 SECONDS : ${READ}`;
    const pulses = [
      ['in1', 0.2003],
      ['in2', 0.3117],
    ];
    expect(run(text, steady(10000, 1, { pulses })).variables).toEqual({ Q1: 2003, Q2: 3117, Q3: 114 });
  });

  it('capture at a cycle position in every cycle, even in the tick of the rollover', () => {
    const text = `${LOCK} : FOL MAS_CYC 3001 : FOL M_SYNC 0 : FOL S_SYNC 3000 : WAIT FOR .7 SECONDS : ${READ}`;
    expect(run(text, steady(10000)).variables).toEqual({ Q1: 6002, Q2: 6001, Q3: -1 });
  });

  it('capture only the first passing in a cycle', () => {
    const text = `${LOCK} : FOL M_SYNC 505 : WAIT FOR .3 SECONDS : FOL SHIFT 70 : WAIT FOR .5 SECONDS : IN Q1 = FOL AXIS1 M_SYNC`;
    const ports = { enc2: path([0, 0], [0.1, 1000], [0.2, 0], [0.5, 0], [0.6, 1000]) };
    expect(run(text, { ports }).variables.Q1).toBe(505);
  });
});

describe('the error window', () => {
  // The master outruns FOL MAXVEL from 2000 to 3000, and the follower has caught up by 4000.
  const ports = { enc2: path([0, 0], [0.4, 2000], [0.48, 3000], [1.48, 8000]) };
  const branches = (settings) =>
    run(
      `${LOCK} : FOL MAXVEL 11000 : FOL MAS_CYC 10000 : FOL PTOL 80 : ${settings} : ON FOL_ERR AXIS1 GOTO BEHIND
       FOL WAIT 99999
       LABEL BEHIND : MATH Q1 = Q1 + 1`,
      { seconds: 1.4, ports },
    ).variables.Q1;

  it.each([
    ['', 1],
    ['FOL PTOL 500', 0],
    ['FOL WIN_P 2500 : FOL WIN_W 1000', 1],
    ['FOL WIN_P 5000 : FOL WIN_W 1000', 0],
    ['FOL WIN_P 9000 : FOL WIN_W 4000', 1],
    ['FOL WIN_P 15000 : FOL WIN_W 1000', 1],
  ])('with "%s" branches %i times', (settings, count) => expect(branches(settings)).toBe(count));

  it('keeps an old error until FOL PTOL clears it', () => {
    const branchesAfter = (clear) =>
      run(
        `${LOCK} : FOL MAXVEL 11000 : FOL PTOL 80 : FOL WAIT 6000 : ${clear} : ON FOL_ERR GOTO BEHIND : FOL WAIT 99999
         LABEL BEHIND : MATH Q1 = 1`,
        { seconds: 1.4, ports },
      ).variables.Q1;
    expect([branchesAfter(''), branchesAfter('FOL PTOL 80')]).toEqual([1, 0]);
  });
});
