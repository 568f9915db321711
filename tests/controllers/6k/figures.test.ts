import { expect, it } from 'vitest';
import { commandsAt, compile, ENGAGE, run, steady } from './run.js';

it('moves 16000 counts for 800 when both are an inch', () =>
  expect(commandsAt(`SCALE1 : SCLD16000 : SCLMAS800 : FOLMAS21 : ${ENGAGE}`, [800])).toEqual([16000]));

it.each([
  ['SCLMAS500', 0.002],
  ['SCLMAS4000 : FOLRN10', 0.0025],
  ['SCLMAS100', 0.01],
])('with %s one master count is %d in', (scale, inches) =>
  expect(commandsAt(`SCALE1 : SCLD10000 : ${scale} : FOLMAS21 : ${ENGAGE}`, [1])).toEqual([Math.round(inches * 10000)]),
);

it.each([
  [0.5, 10],
  [1.5, 30],
])('gears a 200-count trackball at %d to %d counts for one', (ratio, counts) =>
  expect(commandsAt(`SCALE1 : SCLD4000 : SCLMAS200 : FOLMAS21 : FOLRN${ratio} : ${ENGAGE}`, [1])).toEqual([counts]),
);

it('changes three gears together', () => {
  const { axis } = run(
    `SCALE1 : SCLD2000,4000,5000 : @SCLMAS4000 : COMEXC1 : FOLMAS41,41,41 : FOLMD1 : FOLRN1,3,2
     FOLEN111 : MC111 : GO111 : T1.5 : FOLRD1,7,2 : FOLRN10,6,1 : GO111`,
    { seconds: 3, ports: { enc4: steady(4000) } },
  );
  const ratios = (seconds) => [1, 2, 3].map((number) => axis(number, seconds)?.ratio);
  expect(ratios(1.4)).toEqual([0.5, 3, 2.5]);
  expect(ratios(3)).toEqual([5, 6 / 7, 0.625]);
});

it('reaches 5 turns over 10 of the master at no more than 3 to 4', () => {
  // The ramps take 10 − 5 / 0.75 master turns each, and so cover 1.25 follower turns.
  const text = 'SCALE1 : SCLD3000 : SCLMAS3000 : FOLMAS21 : FOLEN1 : FOLRN3 : FOLRD4 : FOLMD10 : MA1 : D5 : GO1';
  expect(commandsAt(text, [10000, -500, 15000, 30000])).toEqual([3750, 0, 7500, 15000]);
});

it('holds 1 to 1 for the wanted travel when the ramps are given twice their own', () =>
  expect(commandsAt('FOLMAS21 : FOLEN1 : VAR1=600 : D(VAR1+200) : FOLMD(VAR1+400) : GO1', [200, 800, 1000])).toEqual([
    100, 700, 800,
  ]));

it('takes generated set-up only at values that change nothing', () => {
  expect(compile('CMDDIR00 : ENCPOL 0,0 : SYSPER2 : VARS1="x" : INFNC4-1J').notices).toHaveLength(5);
  expect(() => compile('CMDDIR01')).toThrow(/CMDDIR is not modelled with any value but 0/);
});

it('leaves a loop at LX, and clears variables and outputs', () => {
  const result = run('VAR5=3 : VARCLR : OUTALL2,4,1 : L : VAR1=VAR1+1 : IF(VAR1=3) : LX : NIF : VAR2=VAR1 : LN');
  expect([result.variables, result.at().outputs]).toEqual([{ VAR1: 3, VAR2: 3, VAR5: 0 }, 0b1110]);
});

it('swings 2048 counts about -4096 when it starts from -3072 in the negative direction', () => {
  const text = `V9 : D-3072 : GO1 : FOLMAS16 : SINANG270 : SINAMP1024 : FVMFRQ3600 : FPPEN0 : ${ENGAGE} : SINGO1`;
  const swing = run(text, { seconds: 3 })
    .ticks.slice(1000)
    .map(({ axes }) => axes[0].command);
  expect([Math.min(...swing), Math.max(...swing)]).toEqual([-5120, -3072]);
});

it.each([
  'LHAD100,80 : LHADA 100,80.0 : LSAD50 : LSADA50',
  '@AA10 : @A10 : ADA10 : DEF P : A10 : END',
  'A10 : AD5 : AA10 : 1ADA5 : AA,0',
  'E1 : STEP0 : PSCLD4000 : 0INFNC1-H : 0OUT.1-1',
])('takes the set-up %s', (text) => expect(run(text, { seconds: 0.01 }).errors).toEqual([]));

it.each(['A10 : AA5', 'AA10', 'A10 : AA10 : A20', 'A10 : 2AA10', 'A(VAR1) : AA(VAR1)', 'A10 : AD20 : ADA10'])(
  'refuses the S-curve of %s',
  (text) => expect(() => compile(text)).toThrow(/S-curves are not modelled/),
);

it('says that a third trigger captures nothing', () =>
  expect(compile('INFNC2-H : INFNC3-H').notices).toMatchObject([{ message: expect.stringMatching(/^trigger 3 /) }]));

it('reports the exact rate of a virtual count', () =>
  expect(run('FOLMAS15,-15 : FVMFRQ3600 : T.1 : VAR1=1VMAS : VAR2=2VMAS').variables).toEqual({
    VAR1: 3600,
    VAR2: -3600,
  }));

it('says once that the encoder and the command of one axis cannot both be followed', () =>
  expect(['FOLMAS31,-34,,34', 'FOLMAS31,31,,24'].map((text) => compile(text).notices.length)).toEqual([1, 0]));
