import { describe, expect, it } from 'vitest';
import { path, startProgram } from '../../support/programs.js';
import { commandsAt, ENGAGE, messagesOf, run, steady, visiting } from './run.js';

describe('ratios and profiles', () => {
  it('scales 5:3 to 125 counts for 12', () =>
    expect(commandsAt(`SCALE1 : SCLD25000 : SCLMAS4000 : FOLMAS21 : FOLRD3 : FOLRN5 : ${ENGAGE}`, [24, -120])).toEqual([
      250, -1250,
    ]));

  it('takes the direction from both FOLMAS and D', () => {
    expect(commandsAt(`FOLMAS-21 : ${ENGAGE}`, [100])).toEqual([-100]);
    expect(commandsAt(`FOLMAS-21 : D~ : ${ENGAGE}`, [100])).toEqual([100]);
  });

  it.each([
    ['1', 'menc'],
    ['32', 'ani3'],
    ['48', 'vari4'],
  ])('FOLMAS%s follows %s', (code, port) =>
    expect(commandsAt(`FOLMAS${code} : FOLRN3 : ${ENGAGE}`, [700], port)).toEqual([2100]),
  );

  it.each(['24', '21'])('FOLMAS%s follows axis 2', (code) =>
    expect(run(`FOLMAS${code} : FOLRN2 : ${ENGAGE} : D,500 : 2GO`).axis(1)?.command).toBe(1000),
  );

  it('follows a simulated line on the encoder port of an axis that is in use', () => {
    const twin = { masters: { line: { type: 'encoder', port: 'enc2', countsPerUnit: 100, speed: 3 } } };
    expect(run(`FOLMAS21 : ${ENGAGE} : D,500 : 2GO`, { twin }).axis(1)?.command).toBeCloseTo(300, -1);
  });

  it('follows a VARI that the program sets', () =>
    expect(run(`VARI1=900 : FOLMAS18 : ${ENGAGE} : T.1 : VARI1=950`).axis(1)?.command).toBe(50));

  it('chains ramps from exact master positions', () => {
    // A ramp covers its master distance at the mean of its two ratios.
    const text = `COMEXC1 : FOLMAS21 : FOLMD1000 : ${ENGAGE}
      WAIT(FS.4=b1) : FOLRN3 : GOWHEN(PMAS>=2000) : GO1
      WAIT(AS.26=b0 AND FS.3=b0) : FOLRN0 : FOLMD2000 : GOWHEN(PMAS>=5000) : GO1`;
    expect(commandsAt(text, [1500, 4000, 9000])).toEqual([1000, 6500, 12500]);
  });

  it('backs a preset move up only to its start', () =>
    expect(commandsAt('FOLMAS21 : FOLEN1 : FOLMD2500 : D2000 : GO1', [1250, -300, 2600, 0])).toEqual([
      1000, 0, 2000, 2000,
    ]));

  it.each([
    ['FPPEN1', 0],
    ['FPPEN0', 100],
  ])('with %s lags %d counts at 25000 a second', (setting, lag) =>
    expect(run(`FOLMAS21 : ${setting} : ${ENGAGE}`, { ports: { enc2: steady(25000) } }).axis(1)?.command).toBe(
      22500 - lag,
    ),
  );

  it.each([
    [1, 120],
    [2, 80],
    [3, 50],
    [4, 20],
  ])('FFILT%d lags as a filter of %d Hz', (setting, hertz) => {
    const kept = Math.exp(-2 * Math.PI * hertz * 0.002);
    const result = run(`FOLMAS21 : FFILT${setting} : ${ENGAGE}`, { ports: { enc2: steady(50000) } });
    expect(result.axis(1)?.command).toBe(Math.round(45000 - (100 * kept) / (1 - kept)));
  });

  it('reads its operands in the units of the program', () => {
    const result = run(
      `SCALE1 : SCLD100 : SCLV100 : SCLMAS50 : FOLMAS21 : FMCLEN4 : D- : ${ENGAGE} : T1.1
       VAR1=PMAS : VAR2=NMCY : VAR3=VMAS : VAR4=VEL : VAR5=PSLV : VAR6=PER : VARB1=FS`,
      { seconds: 1.2, ports: { enc2: steady(500) } },
    );
    const status = [1, 2, 4, 5, 6, 7, 9, 14, 16, 17, 23].reduce((sum, bit) => sum + 2 ** (bit - 1), 0);
    expect(result.variables).toEqual({ VAR1: 2, VAR2: 2, VAR3: 10, VAR4: 10, VAR5: -10, VAR6: 0, VARB1: status });
  });
});

describe('virtual masters', () => {
  it('ramps the count, and does not scale it', () => {
    const result = run(`SCALE1 : SCLD1 : SCLMAS77 : FOLRD1 : FOLMAS15 : ${ENGAGE} : FVMACC5000 : FVMFRQ5000`, {
      seconds: 2,
    });
    expect(result.axis(1)?.command).toBe(7500);
  });

  it('swings from the angle at which it was engaged', () => {
    const result = run(`D6000 : GO1 : FOLMAS16 : SINAMP1000 : FVMFRQ3600 : SINANG270 : ${ENGAGE} : SINGO1`, {
      seconds: 4,
    });
    const swing = result.ticks.slice(900).map(({ axes }) => axes[0].command);
    expect(Math.abs(Math.min(...swing) - 6000)).toBeLessThanOrEqual(2);
    expect(Math.abs(Math.max(...swing) - 8000)).toBeLessThanOrEqual(2);
  });
});

describe('the master cycle and waits', () => {
  it('starts at FMCP and rolls over', () =>
    expect(run('FMCLEN2000 : FMCP700 : FOLMAS21 : FMCNEW1', { ports: { enc2: visiting(9400) } }).axis(1)).toMatchObject(
      { cyclePosition: 100, cycle: 5 },
    ));

  it('unrolls PMAS in a WAIT but not in an IF', () => {
    const text = 'FOLMAS21 : FMCLEN100 : WAIT(PMAS>=250) : VAR1=NMCY : IF(PMAS<100) : VAR2=1 : NIF';
    expect(run(text, { ports: { enc2: steady(500) } }).variables).toEqual({ VAR1: 2, VAR2: 1 });
  });

  it.each(['1TRGFNB1', '1TRGFNBx1 : GOWHEN(1PMAS>=0)'])('%s starts from the position at the edge', (arm) => {
    const result = run(`FOLMAS21 : INFNC2-H : ${arm} : ${ENGAGE}`, {
      ports: { enc2: steady(50000) },
      pulses: [['in2', 0.6013]],
    });
    expect(result.axis(1)?.command).toBe(45000 - 25065);
  });

  it('cancels a start when FMCNEW0 cancels its trigger', () => {
    const text = `COMEXC1 : FOLMAS21 : INFNC1-H : TRGFNAx1 : GOWHEN(PMAS>=0) : ${ENGAGE} : FMCNEW0`;
    expect(run(text, { ports: { enc2: steady(500) }, pulses: [['in1', 0.5]] }).axis(1)?.command).toBe(0);
  });

  it.each([
    ['(T=300)', 0.3],
    ['(IN.3=b1)', 0.4],
    ['(2PMAS>=250)', 0.6],
  ])('GOWHEN%s holds a timed move until %d s', (condition, start) => {
    const result = run(`FOLMAS,21 : FMCLEN,100 : A1000 : MC1 : GOWHEN${condition} : GO1`, {
      ports: { enc2: steady(500) },
      pulses: [['in3', 0.4]],
    });
    // Reaching 4000 counts a second takes 1 ms, which costs 2 counts.
    expect(result.axis(1)?.command).toBe(Math.round((1 - start) * 4000) - 2);
  });

  it('notes a start that the master has already passed', () =>
    expect(run(`FOLMAS21 : T.5 : GOWHEN(PMAS>=10) : ${ENGAGE}`, { ports: { enc2: steady(500) } }).events).toMatchObject(
      [{ type: 'late-start' }],
    ));

  it('carries a polled start through a snapshot', () => {
    const text = 'FOLMAS21 : FMCLEN100 : GOWHEN(PMAS>300) : GO1';
    const ports = { enc2: path([0, 0], [1, 500]) };
    const first = startProgram('6k', text, { ports });
    for (let i = 0; i < 100; i++) first.step();
    const second = startProgram('6k', text, { ports, state: JSON.parse(JSON.stringify(first.simulation.state)) });
    for (let i = 0; i < 900; i++) for (const each of [first, second]) each.step();
    expect(second.simulation.rack.axes[0].command).toBe(4000);
    expect(second.simulation.state).toEqual(first.simulation.state);
  });
});

describe('errors', () => {
  it.each([
    ['FMCNEW1', 'FOLMAS NOT SPECIFIED'],
    ['V0 : GO1', 'INCORRECT DATA'],
    ['FOLMAS21 : GOWHEN(PMAS>=5) : GO1 : FOLEN1', 'INVALID CONDITIONS FOR COMMAND'],
    ['FOLRN-1', 'INVALID DATA'],
    ['SCALE1 : SCLMAS1000 : FMCLEN1000000', 'INVALID DATA'],
    ['FOLMAS21 : WAIT(PMAS>1000000000)', 'INVALID DATA'],
    ['FOLMAS14', 'INVALID FOLMAS SPECIFIED'],
    ['FOLMAS23', 'INVALID FOLMAS SPECIFIED'],
    ['AXSDEF1 : FOLMAS11', 'INVALID FOLMAS SPECIFIED'],
    [`FOLMAS21 : FOLRN128 : ${ENGAGE}`, 'INVALID RATIO'],
    ['GO1 : FOLEN1', 'MOTION IN PROGRESS'],
    ['FOLMAS21 : FOLEN1 : FOLMD9000 : GO1 : GO1', 'NOT VALID DURING FOLLOWING MOTION'],
    [`FOLMAS21 : FOLMD10 : ${ENGAGE} : GO1`, 'NOT VALID DURING RAMP'],
  ])('%s gives %s', (text, message) => expect(messagesOf(run(`COMEXC1 : ${text}`))).toEqual([message]));

  it('goes on after a preset move that does not fit', () => {
    const result = run('DEF P : FOLMAS21 : FOLEN1 : FOLMD25 : D30 : GO1 : VAR1=7 : END : P', {
      ports: { enc2: steady(500) },
    });
    expect([messagesOf(result), result.variables.VAR1, result.axis(1)?.command]).toEqual([['INVALID DATA'], 7, 0]);
  });
});
