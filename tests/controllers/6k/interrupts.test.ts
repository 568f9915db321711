import { describe, expect, it } from 'vitest';
import { path, startProgram } from '../../support/programs.js';
import { behindMaster, COUNTS, ENGAGE, messagesOf, printed, run } from './run.js';

const FAULT = [{ at: '0.3s', fault: 'drive', for: '0.2s' }];
const sent = (...pairs) => ({ events: pairs.map(([at, send]) => ({ at, send })) });

describe('drive faults', () => {
  it('kills the profile and the program under FOLK0', () => {
    const result = behindMaster(`${ENGAGE} : T.6 : DRIVE1 : VAR1=1`, { events: FAULT });
    expect([result.axis(1)?.command, result.variables.VAR1]).toEqual([200, 0]);
    expect(messagesOf(result)).toEqual(['the program is aborted because axis 1 faulted']);
  });

  it.each([1, 3, 5, 9])('makes up every lost count under FOLK1, at a ratio of %d to 7', (numerator) => {
    const engage = `FOLRN${numerator} : FOLRD7 : ${ENGAGE}`;
    const result = behindMaster(
      `DEF MEND : VARB1=ER : REPEAT : DRIVE1 : UNTIL(AS.13=b0) : VAR1=-1*PSHF : FSHFD(VAR1) : END
       FOLK1 : ERROR.4-1 : ERRORP MEND : A100000 : V5000 : ${engage} : T.8 : VARB2=ER : VAR2=1`,
      { events: FAULT },
    );
    expect(result.errors).toEqual([]);
    expect(result.variables).toMatchObject({ VARB1: 8, VARB2: 0, VAR2: 1 });
    expect(Math.abs(result.variables.VAR1 - (200 * numerator) / 7)).toBeLessThan(1);
    for (let seconds = 0.8; seconds < 1; seconds += 0.002)
      expect(result.axis(1, seconds)?.command).toBe(Math.round(((seconds - 0.1) * 1000 * numerator) / 7));
  });

  it('kills a timed move whatever FOLK says, and does not return from the error program', () => {
    const text = 'DEF OOPS : TERF : END : ERRORP OOPS : ERROR0001 : FOLK1 : MC1 : GO1 : T.6 : VAR1=1';
    const result = run(text, { events: FAULT });
    expect([printed(result), result.variables.VAR1]).toEqual([['*TERF drive fault (4)'], 0]);
    expect(result.axis(1)?.command).toBe(1000);
  });

  it('takes the drive off past SMPER', () => {
    const twin = { axes: { slide: { number: 1, countsPerUnit: 1, drive: { type: 'servo', lagSeconds: 0.05 } } } };
    const faults = (most) => run(`SMPER${most} : MC1 : GO1`, { twin }).events.filter(({ kind }) => kind === 'fault');
    expect(faults(150)).toMatchObject([{ type: 'position-error' }]);
    expect(faults(250)).toEqual([]);
  });
});

describe('limits', () => {
  it('brakes at a soft limit, calls the error program, and can back away', () => {
    const result = run(
      `DEF OOPS : VAR1=VAR1+1 : TAS.17 : END : ERRORP OOPS : ERROR.3-1 : COMEXL1
       LSPOS999 : LSNEG-5000 : LSAD50 : LS3 : D2000 : GO1 : VAR2=PC : D-500 : GO1 : TER.3`,
    );
    expect(result.variables).toEqual({ VAR1: 1, VAR2: 1040 });
    expect([result.axis(1)?.command, printed(result)]).toEqual([540, ['*1TAS.17=1', '*TER.3=0']]);
  });

  it('does not run away when a follower is started again into a switch', () => {
    const twin = { axes: { slide: { number: 1, countsPerUnit: 1, travel: { max: 299 } } } };
    const text = `COMEXL1 : LHAD10000 : ${ENGAGE} : WAIT(LIM.1=b0) : GO1`;
    // It brakes over 1000² / (2 × 10000) counts from 300, and the second start lasts one tick.
    expect(behindMaster(text, { twin }).axis(1)?.command).toBe(300 + 50 + 2);
  });

  it('forgets a switch at LH0', () => {
    const events = [{ at: '0.1s', fault: 'positive-limit' }];
    const result = run('COMEXL1 : D9000 : GO1 : TAS.15 : LH0 : LH3 : TAS.15', { events });
    expect(printed(result)).toEqual(['*1TAS.15=1', '*1TAS.15=0']);
  });

  it('reads a switch that is hit as 0', () => {
    const events = [{ at: '0.1s', fault: 'negative-limit', on: 'axis2' }];
    const result = run('D1,1 : GO11 : WAIT(LIM.5=b0) : TLIM', { events });
    expect(printed(result)[0]).toMatch(/^\*TLIM11x1_0x11/);
  });
});

describe('the ON and error programs', () => {
  const pulses = [
    ['in2', 0.2],
    ['in2', 0.5],
  ];

  it('calls once for each time the pattern comes, and goes on with the wait', () => {
    const text = 'DEF HIT : VAR1=VAR1+1 : END : ONP HIT : ONINx1 : ONCOND1000 : TIMST0 : T.8 : VAR2=TIM';
    expect(run(text, { pulses }).variables).toEqual({ VAR1: 2, VAR2: 800 });
  });

  it('swaps ON programs that jump back to the main loop', () => {
    const result = behindMaster(
      `DEF GRAB : FOLEN1 : GO1 : ONIN.2-0 : ONP DROP : JUMP IDLE : END
       DEF DROP : S1 : WAIT(AS.1=b0) : FOLEN0 : ONIN.2-1 : ONP GRAB : JUMP IDLE : END
       DEF NOTHING : END
       DEF TOP : A100000 : MC1 : ONP GRAB : ONIN.2-1 : ONCOND1 : $IDLE : NOTHING : JUMP IDLE : END
       TOP`,
      { pulses },
    );
    expect([result.errors, result.axis(1)?.command]).toEqual([[], 2 * (100 + 5)]);
  });

  it('enters a stop routine again after its own S, until the check is turned off', () => {
    const text = `DEF BRAKE : VAR1=VAR1+1 : IF(VAR1=3) : ERROR.8-0 : NIF : S : END
      ERRORP BRAKE : ERROR.8-1 : INFNC2-D : MC1 : GO1`;
    expect(run(text, { pulses: [['in2', 0.2, 0.5]] }).variables.VAR1).toBe(3);
  });

  it('watches a variable', () => {
    const text = 'DEF FULL : VAR3=VAR1 : END : ONP FULL : ONVARA-1,4 : ONCOND0010 : L9 : VAR1=VAR1+1 : T.01 : LN';
    expect(run(text).variables.VAR3).toBe(4);
  });

  it.each([
    ['ERROR.14-1', 'PMAS>=100', 1],
    ['ERROR.14-1', 'PC=0', 1],
    ['ERROR.14-1', 'PMAS>=800', 0],
    ['ERROR.14-0', 'PMAS>=100', 0],
  ])('with %s, GOWHEN(%s) calls it %d times', (check, condition, times) => {
    const result = behindMaster(
      `DEF LATE : VAR1=VAR1+1 : END : ERRORP LATE : ${check} : T.5 : FOLEN1 : MC1 : GOWHEN(${condition}) : GO1
       IF(ER .14= b1) : VAR2=1 : NIF : VAR3=1`,
    );
    expect(result.variables).toEqual({ VAR1: times, VAR2: times, VAR3: 1 });
  });

  it.each([
    ['C', 'kill input (6)', 20],
    ['F', 'user fault input (7)', 20],
    ['D', 'stop input (8)', 200],
  ])('input function %s ends the program', (role, name, braking) => {
    const text = `DEF OOPS : TERF : END : ERRORP OOPS : ERROR00000111 : INFNC2-${role} : MC1 : GO1 : T.3 : VAR1=1`;
    const result = run(text, { pulses: [['in2', 0.2]] });
    expect([printed(result), result.variables.VAR1]).toEqual([[`*TERF ${name}`], 0]);
    expect(result.axis(1)?.command).toBe(600 + braking);
  });
});

describe('pause and continue', () => {
  const PRESET = 'COMEXC0 : A1000000000 : FOLEN1 : FOLMD1000 : D500 : GO1 : VAR1=PC';
  const options = { seconds: 2.2, ...sent(['0.6s', '!S'], ['1s', '!C']) };

  it('finishes a following move over the whole master distance', () => {
    const result = behindMaster(`COMEXS1 : ${PRESET}`, options);
    expect([0.9, 1.5, 2].map((seconds) => result.axis(1, seconds)?.command)).toEqual([250, 375, 500]);
    expect(result.variables.VAR1).toBe(500);
  });

  it('cannot continue under COMEXS0', () => expect(behindMaster(PRESET, options).axis(1)?.command).toBe(250));

  it('resumes no move once its program has finished', () => {
    const result = behindMaster(`DEF P : COMEXS1 : A1000000000 : ${ENGAGE} : END : P`, options);
    expect(result.axis(1)?.command).toBe(500);
  });

  it('stops and resumes a timed move from a pause input', () => {
    const result = run('COMEXR1 : INFNC3-E : D2000 : GO1 : VAR1=PC', { pulses: [['in3', 0.2, 0.3]], seconds: 1.5 });
    expect([result.axis(1, 0.45)?.command, result.variables.VAR1]).toEqual([800, 2000]);
  });

  it('holds only the program at PS', () => {
    const result = behindMaster(`TIMST0 : ${ENGAGE} : PS : VAR1=TIM`, sent(['0.5s', 'C']));
    expect(result.variables.VAR1).toBeCloseTo(501, -1);
    expect(result.axis(1)?.command).toBe(900);
    expect(run('PS\nVAR1=1\n!C').variables.VAR1).toBe(1);
  });

  it('carries a pause within an ON program through a snapshot', () => {
    const text = `DEF HIT : T.2 : VAR1=VAR1+1 : END : ONP HIT : ONINx1 : ONCOND1 : ${COUNTS} : COMEXS1 : FOLMAS21 : ${PRESET}`;
    const setting = {
      ports: { enc2: path([0, 0], [2, 2000]) },
      pulses: [['in2', 0.2]],
      ...sent(['0.3s', 'S'], ['0.6s', 'C']),
    };
    const first = startProgram('6k', text, setting);
    for (let i = 0; i < 200; i++) first.step();
    const second = startProgram('6k', text, { ...setting, state: JSON.parse(JSON.stringify(first.simulation.state)) });
    for (let i = 0; i < 700; i++) second.step();
    expect(second.simulation.rack.axes[0].command).toBe(500);
  });
});
