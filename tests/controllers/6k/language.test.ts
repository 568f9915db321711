import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { SIX_K } from '../../../src/controllers/6k/language.js';
import { Signal } from '../../../src/motion/ports.js';
import { InputError } from '../../../src/text/input-error.js';
import { compile, messagesOf, run } from './run.js';

describe('expressions', () => {
  it.each([
    ['2+3*4', 20],
    ['2+(3*4)', 14],
    ['-1*-.5', 0.5],
    ['0.1+0.2', 0.3],
    ['SQRT(9)+SIN(30)', 3.5],
    ['1/3', 0.33333333],
  ])('%s is %d', (text, value) => expect(run(`VAR1=${text}`).variables.VAR1).toBe(value));

  it('cuts the fraction off an integer', () =>
    expect(run('VARI2=-7/2 : VARI20=VARI2*2').variables).toEqual({ VARI2: -3, VARI20: -6 }));

  it.each([
    ['1=1 OR 1=2 AND 1=3', 0],
    ['1=1 OR (1=2 AND 1=3)', 1],
    ['(1+1)*2>=4 AND NOT VAR9<>0', 1],
    ['OUT=b1x1 AND OUT.2=b0', 1],
    ['OUT=h5', 1],
    ['OUT=VARB1', 1],
    ['OUT<>VARB1', 0],
    ['VARB2=b001 OR MOV=b1', 1],
    ['1PC=0 AND 1AS.1=B0 AND TIM<1', 1],
  ])('IF(%s) gives %d', (condition, value) =>
    expect(
      run(`OUT101 : VARB1=bxx1 : VARB2=OUT & b011 : VAR1=0 : IF(${condition}) : VAR1=1 : NIF`).variables.VAR1,
    ).toBe(value),
  );

  it('lists a division by zero and leaves the variable', () => {
    const result = run('VAR1=4\nVAR1=1/0');
    expect(result.errors).toMatchObject([{ line: 2, message: 'division by zero' }]);
    expect(result.variables.VAR1).toBe(4);
  });
});

describe('program flow', () => {
  it.each([
    ['nested loops', 'L3 : L4 : VAR1=VAR1+1 : LN : LN', 12],
    ['WHILE', 'WHILE(VAR1<5) : VAR1=VAR1+2 : NWHILE', 6],
    ['REPEAT', 'REPEAT : VAR1=VAR1+7 : UNTIL(VAR1>0)', 7],
    ['ELSE', 'IF(VAR1=1) : VAR1=2 : ELSE : VAR1=3 : NIF', 3],
    ['a definition alone', 'VAR1=1 : DEF MAIN : VAR1=2 : END', 1],
    ['calls', 'DEF INC : VAR1=VAR1+1 : END : INC : RUN INC : GOSUB INC', 3],
    [
      'a name that begins like DEF',
      'DEF DEFAULTS : VAR1=1 : END : DEFAULTS : $TOP : VAR1=VAR1+1 : IF(VAR1<3) : GOTO TOP : VAR1=0 : NIF',
      3,
    ],
    ['BREAK', 'DEF ONE : VAR1=1 : BREAK : VAR1=9 : END : ONE : VAR1=VAR1+1', 2],
    ['HALT', 'DEF ONE : VAR1=1 : HALT : END : ONE : VAR1=9', 1],
    ['a jump out of blocks', 'L : IF(VAR1=4) : GOTO DONE : NIF : VAR1=VAR1+1 : LN : $DONE', 4],
    [
      'JUMP, which forgets its callers',
      'DEF P3 : VAR1=1 : END : DEF P2 : JUMP P3 : END : DEF P1 : P2 : VAR1=50 : END : P1 : VAR1=VAR1+1',
      2,
    ],
    ['STARTP', 'DEFWAKE : VAR1=VAR1*2 : END : STARTP WAKE : VAR1=4', 8],
    ['STARTP of a program that has run', 'DEF WAKE : VAR1=VAR1+1 : END : STARTP WAKE : WAKE', 1],
    ['T and the timer', 'TIMST0 : T.25 : TIMSTP : T.1 : TIMST1 : T.05 : VAR1=TIM', 300],
  ])('%s', (_, text, value) => {
    const result = run(text);
    expect(result.errors).toEqual([]);
    expect(result.variables.VAR1).toBe(value);
  });

  it('aborts a stored program at an error, but not the text outside one', () => {
    const result = run('FFILT5 : VAR1=1 : DEF P : FFILT5 : VAR1=2 : END : P');
    expect(messagesOf(result)).toEqual(['INVALID DATA', 'INVALID DATA']);
    expect(result.variables.VAR1).toBe(1);
  });

  it('cannot run a deleted program', () =>
    expect(messagesOf(run('DEL P : DEF P : END : P : DEL P : P'))).toEqual(['the program P has been deleted']));

  it('runs statements sent from outside', () => {
    const events = [
      { at: '0.2s', send: 'VAR2=5' },
      { at: '0.5s', send: '!K' },
    ];
    const result = run('WAIT(VAR2=5) : VAR1=1 : T.6 : VAR1=2', { events });
    expect(result.variables).toEqual({ VAR1: 1, VAR2: 5 });
  });
});

describe('reading the text', () => {
  it('takes loose typing', () => {
    const result = run(
      'scale 1\r\nSCLD 1øø ,200 ; a: b\r\n@ a 50:!v,2\nvar 4 = 3\n2d (var4)\nmcØØ:go x1\nWRITE"a: b; c"',
      { seconds: 3 },
    );
    expect(result.axis(2)?.command).toBe(600);
    expect(result.messages).toMatchObject([{ message: 'a: b; c' }]);
  });

  it.each([
    ['V1\nFOLMASS21', /p.prg:2: there is no command or program FOLMASS; the nearest is FOLMAS/],
    ['FGAVD400', /nearest is FGADV/],
    ['DELAY5', /no command or program DELAY/],
    ['HOM1', /HOM is a 6K command that is not modelled/],
    ['INFNC3-1R', /not modelled/],
    ['WAIT(1AS.24=b1)', /bit 24 of AS is not modelled/],
    ['VAR1=1PMAZ', /nearest is PMAS/],
    ['VAR226=1', /no VAR226/],
    ['V1,1,1,1,1,1,1,1,1', /more than 8 axes/],
    ['9GO', /no axis 9/],
    ['A10 V5', /neither a number/],
    ['GO2', /pattern of 0, 1 and x/],
    ['IF(VAR1=1', /closing parenthesis/],
    ['DEF P\nV1', /:1: this DEF is never closed/],
    ['$TOP\nGOTO TPO', /nearest is TOP/],
    [`VAR1=${'('.repeat(5000)}`, /at most 1000 characters/],
  ])('refuses bad text %#', (text, message) => {
    expect(() => compile(text)).toThrow(InputError);
    expect(() => compile(text)).toThrow(message);
  });

  it('lists set-up commands, and a program that nothing runs', () =>
    expect(compile('DRFLVL 11\nDEF P\nEND').notices).toMatchObject([
      { line: 1, message: expect.stringContaining('DRFLVL') },
      { message: expect.stringContaining('none is run') },
    ]));

  it.each([
    ['@A10 : @MC0 : SCLD1,1,1,1 : GO010', { axes: [1], signals: [], inputs: [], outputs: [] }],
    ['@D100 : @GO', { axes: [0] }],
    ['D,,100 : GO', { axes: [2] }],
    ['FOLMAS0,-31,24', { axes: [1, 2], signals: [Signal.encoder + 2] }],
    ['FOLMAS48,1,16 : VARI1=2', { signals: [Signal.masterEncoder, Signal.vari + 3] }],
    ['VAR1=3PE+VARI2', { axes: [], signals: [Signal.encoder + 2, Signal.vari + 1] }],
    ['WAIT(IN=bx1 AND IN.5=b0) : OUT.6-1 : OUTx0', { inputs: [1, 4], outputs: [1, 5] }],
    ['VARB1=bxx1 : WAIT(IN=VARB1)', { inputs: [2], outputs: [] }],
  ])('knows what %s uses', (text, uses) => expect(compile(text).uses).toMatchObject(uses));

  it('documents every command under its support', () => {
    const page = readFileSync('docs/controllers/6k.md', 'utf8');
    const missing = Object.entries(SIX_K.commands).filter(([word, { support }]) => {
      const section = page.split(/^#+ /m).find((each) => each.toLowerCase().startsWith(support));
      return !section?.includes(`\`${word}\``);
    });
    expect(missing.map(([word]) => word)).toEqual([]);
  });
});
