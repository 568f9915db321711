import { describe, expect, it } from 'vitest';
import { Signal } from '../../../src/motion/ports.js';
import { behindMaster, commandsAt, compile, ENGAGE, printed, run, steady } from './run.js';

describe('capture', () => {
  it('latches between ticks, and clears TRIG when it is read', () => {
    const result = behindMaster(
      `SCLD,1 : INFNC1-H : INFNC2-H : FMCLEN300 : FOLRN2 : ${ENGAGE} : WAIT(TRIG=b11)
       VAR1=1PCCA : VAR2=1PCMSB : VAR3=2PCEA : VARB1=TRIG : TPCMS`,
      {
        pulses: [
          ['in1', 0.301],
          ['in2', 0.699],
        ],
      },
    );
    expect(result.variables).toEqual({ VAR1: 402, VAR2: 299, VAR3: 201, VARB1: 0 });
    expect(printed(result)).toEqual(['*TPCMS+299']);
  });

  it('sees a pulse shorter than a tick in SS', () =>
    expect(run('WAIT(SS.2=b1) : VAR1=1', { pulses: [['in2', 0.3005, 0.0005]] }).variables.VAR1).toBe(1));
});

describe('registration', () => {
  const pulses = [
    ['in1', 0.301, 0.01],
    ['in1', 0.341, 0.01],
  ];
  const registered = (settings) =>
    behindMaster(`INFNC1-H : V1000 : A20000 : 1REGA300 : RE1 : ${settings} : ${ENGAGE} : T.9 : TAS.28 : TAS.30`, {
      pulses,
    });

  it.each([
    ['REGSS1', 201 + 300],
    ['TRGLOT50', 201 + 300],
    ['REGSS0', 241 + 300],
    ['REGSS1 : REGLOD220', 241 + 300],
    ['REGSS1 : D-', -201 - 300],
    ['RE0', 900],
  ])('with %s a follower ends at %d', (settings, end) => expect(registered(settings).axis(1)?.command).toBe(end));

  it('shows whether the move could be made', () => {
    expect(printed(registered('RE1'))).toEqual(['*1TAS.28=1', '*1TAS.30=0']);
    expect(printed(registered('1REGA20'))).toEqual(['*1TAS.28=0', '*1TAS.30=1']);
  });

  it('cuts a timed move short', () =>
    expect(run('INFNC2-H : REGB500 : RE1 : D9000 : GO1 : VAR1=PC', { pulses: [['in2', 0.251]] }).variables.VAR1).toBe(
      804 + 500,
    ));
});

describe('masters made of inputs', () => {
  it('follows the analog input that ANIMAS names', () => {
    const text = `ANIMAS,1-19 : FOLMAS22 : ${ENGAGE}`;
    expect(commandsAt(text, [410], 'ani3')).toEqual([410]);
    expect(compile(text).uses.signals).toEqual([Signal.analog + 2]);
  });

  it('follows a row of inputs', () => {
    const pulses = [
      ['in3', 0.1, 5],
      ['in5', 0.2, 0.3],
      ['in6', 0.2, 5],
    ];
    const result = run(`INVARI4,0,3,5 : FOLMAS48 : FOLRN10 : ${ENGAGE}`, { pulses });
    expect([result.axis(1, 0.4)?.command, result.axis(1)?.command, result.variables.VARI4]).toEqual([50, 10, 1]);
  });
});

describe('reports', () => {
  it('answers in the units of the program, for the axes in use', () => {
    const text = `SCALE1 : SCLMAS,400 : SCLD,100 : FOLMAS,31 : FMCLEN,2 : T.6
      TPMAS : 2TNMCY : 2TVMAS : 2TFSF : TTIM : SINANG45.5 : 1SINANG`;
    expect(printed(run(text, { ports: { enc3: steady(2000) } }))).toEqual([
      '*TPMAS+0,+0.5',
      '*2TNMCY+1',
      '*2TVMAS+5',
      '*2TFSF master assigned (5), master moving (7), cycle length set (14), cycle rolled over (16), prediction on (17)',
      '*TTIM+0',
      '*1SINANG+45.5',
    ]);
  });

  it('puts no axis in use', () => expect(compile('TPC : TFS : 3TAS : TIN : TER').uses.axes).toEqual([]));
});

it.each([
  ['a trigger', 'INFNC1-H : TRGFNAx1', ''],
  ['FMCNEW', '', ': WAIT(IN.1=b1) : FMCNEW1'],
])('a held move does not leap when %s begins a cycle past its position', (_, before, after) => {
  const result = behindMaster(`FMCP3000 : ${before} : GOWHEN(PMAS>=1000) : ${ENGAGE} ${after}`, {
    pulses: [['in1', 0.6]],
  });
  expect([result.axis(1)?.command, result.events.map(({ type }) => type)]).toEqual([400, ['late-start']]);
});
