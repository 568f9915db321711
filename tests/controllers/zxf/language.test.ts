import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { ZXF } from '../../../src/controllers/zxf/language.js';
import { splitStatements } from '../../../src/controllers/zxf/statements.js';
import { compile, messagesOf, run } from './run.js';

describe('reading', () => {
  it.each([
    ['> 1fol1ØØ g ; G', '1FOL100 G'],
    ['FOL 50:FOR .5 : H - G', 'FOL50 FOR.5 H- G'],
    ['VAR 1 = FEP - VAR2 H+ 1G', 'VAR1=FEP-VAR2 H+ 1G'],
    ['IN 1 A TR X1 O 1 0 G', 'IN1A TRX1 O10 G'],
    ['IF ( VAR1 > 2 AND INX1 ) D (VAR4) NIF', 'IF(VAR1>2ANDINX1) D(VAR4) NIF'],
    ['REG1 , A10, D 500 L 3 ! S', 'REG1,A10,D500 L3 !S'],
  ])('%s', (typed, read) => {
    expect(splitStatements(typed).map(({ text }) => text)).toEqual(read.split(' '));
  });

  it.each(
    [
      ['G\nFOLL50', /p.zxf:2: there is no command FOLL; the nearest is FOL/],
      ['FOL VAR1', /p.zxf:1: .*FOL/],
      ['GH1', /homing.*not modelled/],
      ['IN1B', /function B is not modelled/],
      ['TF33', /TF takes 1 to 32/],
      ['FAC0', /FAC takes/],
      ['FSI2', /0 or 1/],
      ['XR3', /no sequence 3/],
      ['XD1 L XT', /still open/],
      ['1G 2G', /unit 2/],
      ['VAR1=VAR2+', /missing/],
      [`D${'1 '.repeat(1e5)}`, /at most 1000/],
    ].map(([text, fault]) => ({ text, fault })),
  )('refuses with $fault', ({ text, fault }) => {
    expect(() => compile(text)).toThrow(fault);
  });

  it('lists what has no effect, and a sequence that nothing runs', () => {
    expect(messagesOf(compile('SSP1 XD4 G XT').notices)).toEqual([
      expect.stringContaining('SSP'),
      expect.stringContaining('XR4'),
    ]);
  });

  it('has every word on its page', () => {
    const page = readFileSync('docs/controllers/zxf.md', 'utf8');
    expect(Object.keys(ZXF.commands).filter((word) => !page.includes(`\`${word}\``))).toEqual([]);
  });
});

describe('programs', () => {
  it('loops, branches and calculates from left to right', () => {
    const { variables } = run(`L3 L4 VAR1=VAR1+1 N N
      WHILE(VAR2<5) VAR2=VAR2+2 NWHILE REPEAT VAR3=VAR3-1.5 UNTIL(VAR3<-4_OR_IN1)
      IF(VAR1=12_AND_VAR2=5) VAR4=1 ELSE VAR4=1+2*-3 NIF`);
    expect(variables).toEqual({ VAR1: 12, VAR2: 6, VAR3: -4.5, VAR4: -9 });
  });

  it('calls, jumps out of blocks, erases and redefines sequences', () => {
    const result = run(`XD1 GOSUB2 L IF(VAR1=1) GOTO2 NIF N XT XD2 VAR1=VAR1+1 XT XR1
      XE2 XR2 XD2 VAR2=7 XT XR(VAR1)`);
    expect([result.variables, messagesOf(result.errors)]).toEqual([{ VAR1: 2, VAR2: 7 }, ['sequence 2 is not stored']]);
  });

  it('runs sequence 100 at the end of the text, once', () => {
    expect(run('XD100 VAR1=VAR1+1 XT').variables.VAR1).toBe(1);
    expect(run('XD100 VAR1=VAR1+1 XT Z').variables.VAR1).toBe(1);
  });

  it('lists a bad value from a variable and goes on', () => {
    const result = run('VAR1=-5\nFOL(VAR1)\nFOL');
    expect([result.errors[0].line, messagesOf(result.messages)]).toEqual([2, ['*100']]);
  });

  it('indexes by distance and to a position, and reports', () => {
    const result = run('CMR1000 V10 A100 D-500 G PR SP100 MPA D400 G PR PFZ T.1 PF "Done now"', { speed: 1000 });
    expect(messagesOf(result.messages)).toEqual(['*-500', '*400', '*100', 'Done now']);
  });

  it('sets only the outputs that a pattern names', () => {
    expect(run('O111 OX0').simulation.rack.outputs).toBe(0b101);
  });

  it('takes a ratio, a sequence and a continue from the terminal', () => {
    const events = [
      { at: '0.1s', send: 'XR1' },
      { at: '0.2s', send: 'C' },
      { at: '0.5s', send: 'FOL200' },
    ];
    // The program has had its turn when C comes, so G is a tick later, at count 202.
    expect(run('XD1 FSI1 FSA1 MC MPP PS G XT', { speed: 1000, events }).command()).toBe(298 + 1000);
  });
});
