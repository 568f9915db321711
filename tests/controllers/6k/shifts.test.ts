import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { path } from '../../support/programs.js';
import { behindMaster, COUNTS, commandsAt, ENGAGE, messagesOf, printed, run, steady } from './run.js';

describe('shifts', () => {
  it('adds a preset shift to the gearing, and FOLEN1 clears the count of it', () => {
    const result = behindMaster(
      `A50000 : V5000 : ${ENGAGE} : T.2 : FSHFD-700 : T.01 : TFS : WAIT(FS.10=b0) : VAR1=PSHF : FOLEN1 : VAR2=PSHF`,
    );
    expect(result.axis(1)?.command).toBe(900 - 700);
    expect(result.variables).toEqual({ VAR1: -700, VAR2: 0 });
    expect(printed(result)).toEqual(['*1TFS1001_1110_0101_0000_1000_0010_0000_0000']);
  });

  it.each([
    ['V2 : FSHFC1', '+3', '+3'],
    ['V1.5 : FSHFC2', '+0.5', '-0.5'],
  ])('at one turn a second, %s gives a speed of %s and a velocity of %s', (shift, speed, velocity) => {
    const result = run(`FOLMAS21 : ${ENGAGE} : T.2 : ${shift} : T.1 : TVEL : TVELA`, { ports: { enc2: steady(4000) } });
    expect(printed(result)).toEqual([`*TVEL${speed}`, `*TVELA${velocity}`]);
  });

  it('shows only the shift in bits 3 and 4 of AS', () => {
    const text = `COMEXC1 : FOLMAS21 : ${ENGAGE} : T.2 : TAS : V.8 : FSHFC2 : T.02 : TAS : T.2 : TAS`;
    const answers = printed(run(text, { ports: { enc2: steady(4000) } }));
    expect(answers.map((each) => each.slice(5, 9))).toEqual(['1000', '1010', '1001']);
  });

  // 0.5 s at 1000 a second, less 50 lost to accelerating, plus 1000² / (2 × the braking rate).
  it.each([
    [0, 450 + 100],
    [3, 450 + 10],
  ])('FSHFC%d ends a continuous shift and leaves the gearing', (code, shift) => {
    const result = behindMaster(`A10000 : AD5000 : LHAD50000 : V1000 : ${ENGAGE} : FSHFC1 : T.5 : FSHFC${code}`);
    expect(result.axis(1)?.command).toBe(900 + shift);
  });

  it('counts the braking of a stop as shift', () =>
    expect(behindMaster(`A5000 : ${ENGAGE} : T.5 : S1 : T.3 : VAR1=PSHF`).variables.VAR1).toBe(100));

  it('holds a shift for GOWHEN', () => {
    const result = behindMaster(`A1000000 : V10000 : ${ENGAGE} : GOWHEN(PMAS>=500) : FSHFD50`);
    expect([result.axis(1, 0.6)?.command, result.axis(1)?.command]).toEqual([500, 950]);
  });

  it('moves the top of a sine from 8000 to 8192 with a shift and a larger amplitude', () => {
    const text = `PSET6000 : FOLMAS16 : SINAMP1000 : SINANG270 : FVMFRQ3600 : FPPEN0 : ${ENGAGE} : SINGO1
      T1 : FSHFD96 : SINAMP1096`;
    const commands = run(text, { seconds: 3 }).ticks.map(({ axes }) => axes[0].command);
    const range = (some) => [Math.min(...some), Math.max(...some)];
    expect(range(commands.slice(0, 500))).toEqual([6000, 8000]);
    expect(range(commands.slice(1000))).toEqual([6000, 8192]);
  });

  it.each([
    ['FOLMAS0 : FSHFD5', 'FOLMAS NOT SPECIFIED'],
    ['FOLMAS0 : FSHFC1', 'FOLMAS NOT SPECIFIED'],
    ['FOLEN1 : V0 : FSHFC1', 'INCORRECT DATA'],
    ['FOLEN1 : A0 : FSHFD5', 'INCORRECT DATA'],
    ['FSHFD5', 'INVALID CONDITIONS FOR COMMAND'],
    ['FOLEN1 : FSHFD500 : FSHFD5', 'INVALID CONDITIONS FOR COMMAND'],
    ['FOLEN1 : FSHFD500 : FSHFC1', 'INVALID CONDITIONS FOR COMMAND'],
    ['FOLEN1 : FSHFC1 : FSHFC1 : FSHFC2', 'INVALID CONDITIONS FOR COMMAND'],
    [`AXSDEF0 : FOLMD100 : ${ENGAGE} : FSHFD5`, 'INVALID CONDITIONS FOR COMMAND'],
    [`FOLMD100 : ${ENGAGE} : FGADV5`, 'INVALID CONDITIONS FOR COMMAND'],
    ['1PULSE.5', 'INVALID CONDITIONS FOR COMMAND'],
    ['SFB2', 'INVALID CONDITIONS FOR COMMAND'],
    ['DRES25000', 'INVALID CONDITIONS FOR COMMAND'],
    ['FOLEN1 : FSHFC4', 'INVALID DATA'],
    ['FOLEN1 : FSHFD1000000000', 'INVALID DATA'],
    ['FOLEN1 : FOLMD10 : FGADV11', 'INVALID DATA'],
    ['ESTALL1 : FOLMAS11', 'INVALID FOLMAS SPECIFIED'],
    [`FOLMD100 : ${ENGAGE} : FOLEN0`, 'NOT VALID DURING RAMP'],
    ['FOLEN1 : FOLMD100 : D50 : GO1 : FOLEN0', 'NOT VALID DURING FOLLOWING MOTION'],
  ])('%s gives %s', (text, message) => expect(messagesOf(behindMaster(text))).toEqual([message]));
});

describe('geared advance', () => {
  it('peaks at 3.8 and dips to 1.2 around a ratio of 2.5, and ends where it would have been', () => {
    const result = behindMaster(
      `FOLRD10 : FOLRN25 : FOLMD1000 : ${ENGAGE} : FOLRN13 : FOLMD500
       WAIT(FS.23=b1) : FGADV400 : TFS.24 : WAIT(FS.23=b1) : FGADV-400`,
      { seconds: 2.6 },
    );
    expect(result.axis(1, 1.35)?.ratio).toBeCloseTo(3.8, 9);
    expect(result.axis(1, 1.85)?.ratio).toBeCloseTo(1.2, 9);
    expect(result.axis(1)?.command).toBe(1250 + 1500 * 2.5);
    expect(printed(result)).toEqual(['*1TFS.24=1']);
  });

  it('starts from the GOWHEN position', () =>
    expect(commandsAt(`FOLMAS21 : ${ENGAGE} : FOLMD1000 : GOWHEN(PMAS>=300) : FGADV500`, [300, 800, 2000])).toEqual([
      300, 1050, 2500,
    ]));

  it('comes to the same count with a shift on top, whatever path the master takes', () =>
    fc.assert(
      fc.property(fc.array(fc.integer({ min: -9000, max: 9000 }), { minLength: 3, maxLength: 3 }), (stops) => {
        const enc2 = path([0, 0], [0.02, 0], [0.2, stops[0]], [0.4, stops[1]], [0.6, stops[2]], [0.9, 14000]);
        const text = `${COUNTS} : FOLMAS21 : FOLRN3 : FOLRD7 : ${ENGAGE} : FOLMD5000 : FGADV777 : FSHFD-123`;
        expect(run(text, { ports: { enc2 } }).axis(1)?.command).toBe(6000 + 777 - 123);
      }),
      { seed: 6, numRuns: 10 },
    ));
});

describe('leaving and capping a follower', () => {
  it('keeps its velocity after FOLEN0, and can then take another', () => {
    const enc2 = path([0, 0], [0.1, 0], [0.6, 500]);
    const result = behindMaster(`${ENGAGE} : T.4 : FOLEN0 : T.4 : V3000 : A100000 : GO1`, { ports: { enc2 } });
    expect([result.axis(1, 0.8)?.command, result.axis(1)?.velocity]).toEqual([700, 3000]);
  });

  it('falls behind at FMAXV and catches up exactly', () => {
    const enc2 = path([0, 0], [0.1, 0], [1.1, 4000]);
    const text = `FMAXV2000 : FMAXA100000 : ${ENGAGE} : T1 : TFS.26 : VAR1=PER : T1.5 : TFS.26`;
    const result = behindMaster(text, { ports: { enc2 }, seconds: 3 });
    const steps = result.ticks.slice(1).map(({ axes }, i) => axes[0].command - result.ticks[i].axes[0].command);
    expect(Math.max(...steps)).toBe(4);
    // 3600 wanted, against 0.9 s at 2000 a second less 20 for accelerating and 8 for seeing the start late.
    expect(Math.abs(result.variables.VAR1 - 1828)).toBeLessThan(6);
    expect(printed(result)).toEqual(['*1TFS.26=1', '*1TFS.26=0']);
    expect(result.axis(1)?.command).toBe(4000);
  });

  it('does not cap a servo', () => expect(behindMaster(`AXSDEF1 : FMAXV10 : ${ENGAGE}`).axis(1)?.command).toBe(900));
});
