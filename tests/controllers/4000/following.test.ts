import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { path } from '../../support/programs.js';
import { commandsAt, LOCK, messagesOf, run, STEPS, steady, visiting, WATCH } from './run.js';

const TURNS = 'UNIT POS 25000 : UNIT MASTER 4000 : FOL MASTER ENC2 : FOL ENABLE YES';
const RATIO_CHANGES = `${TURNS} : FOL MDIST 1
  FOL RATIO 1 : MOVE SLEWCW
  FOL RATIO 1:2 : FOL MOVEWT 25 : MOVE SLEWCW
  FOL RATIO 0 : FOL MOVEWT 75 : MOVE SLEWCW`;

describe('ratios', () => {
  it.each([
    ['0.5:0.3', 12000, 125000],
    ['1:1', 4000, 25000],
    ['.5', 8000, 25000],
  ])('scales %s by both units', (ratio, master, follower) => {
    expect(commandsAt(`${TURNS} : FOL RATIO ${ratio} : MOVE SLEWCW`, master, 0)).toEqual([follower, 0]);
  });

  it('takes its direction from the move, the master and the sign of FOL MASTER', () => {
    expect(commandsAt(LOCK.replace('SLEWCW', 'SLEWCCW'), 700, -300)).toEqual([-700, 300]);
    expect(commandsAt(LOCK.replace('ENC2', '-ENC2'), 700)).toEqual([-700]);
  });

  it("follows another axis's steps, or its encoder", () => {
    for (const master of ['MOT2', 'ENC2']) {
      const result = run(`${LOCK.replace('ENC2', master)} : MOVE * 3000`);
      expect([result.axis(1).command, result.axis(2).command]).toEqual([3000, 3000]);
    }
  });

  it('reaches the same place at a master position, whatever the speed', () => {
    // In turns: 20 - 1/2; 24.5 + 3/4 + 24/2; 24.5 + 3/4 + 49/2 + 1/4.
    const expected = [19.5, 37.25, 50].map((turns) => turns * 25000);
    fc.assert(
      fc.property(fc.integer({ min: 20, max: 95 }), (hundredths) => {
        const over = hundredths / 100;
        const legs = [80000, 200000, 320000].flatMap((to, i) => [
          [i + over, to],
          [i + 1, to],
        ]);
        const result = run(RATIO_CHANGES, { seconds: 3, ports: { enc2: path([0, 0], ...legs) } });
        expect([1, 2, 3].map((time) => result.axis(1, time).command)).toEqual(expected);
      }),
      { seed: 4000, numRuns: 10 },
    );
  });

  it('does not drift on any master path', () => {
    const term = fc.integer({ min: 1, max: 99 });
    const positions = fc.array(fc.integer({ min: -1e6, max: 1e6 }), { minLength: 1, maxLength: 4 });
    fc.assert(
      fc.property(term, term, positions, fc.integer({ min: 1, max: 4 }), (above, below, stops, smooth) => {
        const text = `${WATCH} : FOL SMOOTH ${smooth} : FOL RATIO ${above}:${below} : FOL ENABLE YES : MOVE SLEWCW`;
        for (const [i, command] of commandsAt(text, ...stops).entries())
          expect(Math.abs(command - (stops[i] * above) / below)).toBeLessThanOrEqual(0.5);
      }),
      { seed: 4001, numRuns: 20 },
    );
  });

  it('ramps by whichever of ACCEL and FOL MDIST came last', () => {
    const start = 'FOL RATIO 1 : FOL ENABLE YES : WAIT FOR .1 SECONDS : MOVE SLEWCW';
    const lost = (order) => 9000 - run(`${WATCH} : ${order} : ${start}`, steady(10000)).axis(1).command;
    expect(lost('ACCEL 50000 : FOL MDIST 600')).toBe(300);
    expect(lost('FOL MDIST 600 : ACCEL 50000')).toBe(10000 ** 2 / (2 * 50000));
  });

  it('goes on after the text ends, but not after DONE', () => {
    expect(run(LOCK, steady(10000)).axis(1).command).toBe(10000);
    expect(run(`${LOCK} : WAIT FOR .5 SECONDS : DONE`, steady(10000)).axis(1).command).toBe(5000 + 500);
  });

  it('stops at ACCEL, and kills on the spot', () => {
    const endAt = (word) => run(`${LOCK} : WAIT FOR .5 SECONDS : MOVE ${word}`, steady(10000)).axis(1).command;
    expect([endAt('STOP'), endAt('KILL')]).toEqual([5500, 5000]);
  });

  it('sets every parameter back at FOL MASTER', () => {
    const text = `${WATCH} : FOL RATIO 3 : FOL MAS_CYC 10 : FOL MASTER ENC2 : FOL ENABLE YES : MOVE SLEWCW`;
    expect(run(text, steady(1000)).axis(1)).toMatchObject({ command: 0, cyclePosition: 1000 });
  });
});

describe('preset moves', () => {
  const READY = `${WATCH} : FOL RATIO 2 : FOL ENABLE YES`;

  it('cover their distance within FOL MDIST, and only on a master that counts up', () => {
    expect(commandsAt(`${READY} : FOL MDIST 1000 : MOVE -1500`, -400, 500, 1000, 3000)).toEqual([
      0, -750, -1500, -1500,
    ]);
  });

  it('take a longer master distance rather than pass FOL RATIO', () => {
    const result = run(`${READY} : FOL MDIST 1000 : MOVE 6000`, visiting(1000, 4000));
    expect([result.axis(1, 1).command, result.axis(1).command]).toEqual([2000, 6000]);
    expect(result.events.map(({ type }) => type)).toEqual(['move-stretched']);
  });

  it('end exactly when they ramp by ACCEL', () => {
    expect(commandsAt(`${READY} : ACCEL 200000 : MOVE 5000`, -500, 9000)).toEqual([0, 5000]);
  });
});

describe('shifts', () => {
  it('add 2 turns a second to 1, up to FOL MAXVEL', () => {
    const text = (limit) => `FOL MASTER ENC2 : FOL RATIO 1 : FOL ENABLE YES : MOVE SLEWCW : WAIT FOR .1 SECONDS
      FOL MAXVEL ${limit} : VEL 2 : FOL SHIFT CW`;
    expect(run(text(4), steady(25000)).axis(1).velocity).toBeCloseTo(75000);
    expect(run(text(2.5), steady(25000)).axis(1).velocity).toBeCloseTo(62500);
  });

  it('hold the program, add up, and are forgotten at the next ratio', () => {
    const text = `${LOCK} : FOL SHIFT 700 : FOL SHIFT -200 : IN Q1 = FOL AXIS1 SHIFT
      MOVE SLEWCW : IN Q2 = FOL AXIS1 SHIFT`;
    const result = run(text, steady(10000));
    expect(result.variables).toEqual({ Q1: 500, Q2: 0 });
    expect(result.axis(1).command).toBe(10500);
  });

  it('run for as long as a button is held', () => {
    const text = `${LOCK} : PATT3 X ... X01
      LABEL ARM : ON IN24 = PATT3 GOTO BACK-
      LABEL IDLE : GOTO IDLE
      LABEL BACK- : FOL SHIFT CCW : WAIT FOR BIT1 = 0 : FOL SHIFT STOP : GOTO ARM`;
    const pulses = [
      ['in1', 0.1, 0.2],
      ['in1', 0.5, 0.3],
    ];
    expect(run(text, steady(10000, 1, { pulses })).axis(1).command).toBe(10000 - 0.5 * 10000);
  });
});

describe('measurement and output', () => {
  it('trails by 4 ms without feed forward', () => {
    expect(run(`${LOCK} : FOL VELFF NO`, steady(25000)).axis(1).command).toBe(25000 - 100);
  });

  it.each([
    [1, 4],
    [2, 8],
    [3, 16],
    [4, 32],
  ])('averages velocity at FOL SMOOTH %i over %i ms', (smooth, milliseconds) => {
    const text = `${WATCH} : FOL SMOOTH ${smooth} : WAIT FOR .106 SECONDS : IN Q1 = FOL AXIS1 MAS_V`;
    const { Q1 } = run(text, { ports: { enc2: (time) => (time > 0.101 ? 64 : 0) } }).variables;
    expect(Q1).toBe((64 * 1000) / milliseconds);
  });

  it("cancels a drive's lag with FOL LEAD, as FOL ENCCHK shows", () => {
    const twin = { axes: { roll: { number: 1, countsPerUnit: 1, drive: { type: 'servo', lagSeconds: 0.006 } } } };
    const errorWith = (setting) =>
      run(`${LOCK} : ${setting} : WAIT FOR .5 SECONDS : IN Q1 = FOL AXIS1 FOL_ERR`, steady(10000, 1, { twin }))
        .variables.Q1;
    expect(errorWith('FOL ENCCHK NO')).toBe(0);
    expect(errorWith('FOL ENCCHK YES')).toBe(60);
    expect(errorWith('FOL ENCCHK YES : FOL LEAD 6')).toBe(0);
  });

  it('sends the steps of a reversal 2 ms late, unless FOL DIRSET is off', () => {
    const ports = { enc2: path([0, 0], [0.1, 500], [0.2, 0]) };
    const around = (word) => {
      const result = run(`${LOCK} : FOL VELFF NO : FOL DIRSET ${word}`, { ports });
      return [0.104, 0.106, 0.108].map((time) => result.axis(1, time).command);
    };
    expect(around('NO')).toEqual([500, 490, 480]);
    expect(around('YES')).toEqual([500, 500, 480]);
  });

  it('makes up what FOL MAXVEL held back no faster than POSM MAXVEL', () => {
    const ports = { enc2: path([0, 0], [0.5, 10000]) };
    const result = run(`${LOCK} : FOL MAXVEL 10000 : POSM MAXVEL 4000`, { seconds: 2, ports });
    expect(result.axis(1, 1.5).command - result.axis(1, 1).command).toBe(2000);
    expect(result.axis(1).command).toBe(10000);
  });

  it('keeps to FOL MAXACC', () => {
    const result = run(`${LOCK} : FOL MAXACC 20000`, steady(10000, 3));
    expect(result.axis(1, 0.4).velocity - result.axis(1, 0.2).velocity).toBeCloseTo(4000);
    expect(result.axis(1).command).toBe(30000);
  });
});

describe('the table of errors', () => {
  const tooLarge = ['MAS_CYC', 'WIN_P', 'WIN_W', 'CYC_OFF', 'SYNC_OFF', 'PTOL', 'MOVEWT', 'WAIT', 'M_SYNC', 'S_SYNC'];
  const unsigned = ['MAS_CYC', 'WIN_P', 'WIN_W', 'PTOL', 'M_SYNC', 'S_SYNC'];
  it.each([
    ['FOL MASTER MOT1', 'Invalid FOL MASTER specified'],
    ['MODE * E_INC : FOL MASTER * ENC2', 'Invalid FOL MASTER specified'],
    ['MOVE SLEWCW : FOL MASTER ENC3', 'FOL MASTER invalid if moving'],
    ['MOVI 5000 : FOL ENABLE YES', 'FOL ENABLE invalid if moving'],
    ['FOL RATIO * 1', 'FOL MASTER not executed'],
    ['FOL MASTER NO : IN Q1 = FOL AXIS1 MAS_P', 'FOL MASTER not executed'],
    ['FOLM ENABLE YES', 'FOLM DEF not completed'],
    ['FOLM DEF TRIG1 : FOLM ENABLE YES', 'FOLM DEF not completed'],
    ...tooLarge.map((word) => [`FOL ${word} 100000000`, 'FOL parameter too large']),
    ['FOLM PDEF -100000000', 'FOL parameter too large'],
    ...unsigned.map((word) => [`FOL ${word} -1`, 'FOL parameter not valid']),
    ...['FOL RATIO 1:-1', 'FOLM RATIO 1:-1', 'FOL MAXACC 0', 'FOL SMOOTH 5', 'FOL SMOOTH 1.5'].map((text) => [
      text,
      'FOL parameter not valid',
    ]),
    ['FOL NEWCYC TRIG1 : IN Q1 = FOL AXIS1 MAS_P', 'Master cycle definition pending'],
    ['FOL NEWCYC TRIG1 : IN Q1 = FOL AXIS1 MAS_C', 'Master cycle definition pending'],
    ...[
      'FOL SHIFT CW : FOL SHIFT 5',
      'MOVI 5000 : FOL SHIFT 5',
      'VEL 0 : FOL SHIFT 5',
      'ACCEL 0 : FOL SHIFT CCW',
      'FOL SHIFT 100000000',
    ].map((text) => [text, 'FOL SHIFT cannot start move']),
    ['FOL S_SYNC TRIG1 : IN Q1 = FOL AXIS1 SYN_ERR', 'Master sync mark undefined'],
    ['FOL M_SYNC TRIG1 : IN Q1 = FOL AXIS1 SYN_ERR', 'Slave sync mark undefined'],
    ...[
      'FOL RATIO 127.01',
      'FOL RATIO 1:0',
      'FOLM RATIO -128',
      `UNIT MASTER .01 : FOL RATIO 0:.${'0'.repeat(322)}1`,
    ].map((text) => [text, 'FOL RATIO value invalid']),
  ])('%s gives "%s", and the program goes on', (text, message) => {
    const result = run(`${WATCH}\n${text}\nMATH Q9 = 1`, { seconds: 0.2 });
    expect(result.errors).toMatchObject([{ line: 2, message }]);
    expect(result.variables.Q9).toBe(1);
  });

  it('takes the largest values', () => {
    expect(messagesOf(run(`${STEPS} : FOL MASTER ENC1 : FOL RATIO 127 : FOL MAS_CYC 99999999 : FOL LEAD 250`))).toEqual(
      [],
    );
  });
});
