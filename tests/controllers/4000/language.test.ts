import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { MODEL_4000 } from '../../../src/controllers/4000/language.js';
import { commandsAt, compile, messagesOf, run, steady, switchTimes, WATCH } from './run.js';

describe('loose typing', () => {
  it.each([
    'unit pos 1ØØ***\r\nUnitMaster5Ø\r\nfolmaster enc 2\r\nFOL_RATIO 3 : 2 * * *\r\nfol enable yes\r\nmoveslewcw',
    "\tUNIT  POS 100,,, 'a note: MOVE 5\nUNIT MASTER +50.:MATH Q1=3:FOL MASTER ENC2,*\n...\nFOL RATIO (Q1):2:FOL ENABLE YES:MOVE SLEWCW:",
  ])('reads %j', (text) => expect(commandsAt(text, 100)).toEqual([300]));

  it('gives each field to its own axis', () => {
    const { axes } = run(`${WATCH} : MATH Q1 = 40 : MOVE 10,,-Q1 .5`).at();
    expect(axes.map(({ command }) => command)).toEqual([10, -40, 0]);
  });
});

describe('loading', () => {
  it.each([
    ['FOL RATOI 1', /no statement FOL RATOI.*FOL RATIO/],
    ['MOVEE 5', /no statement MOVEE.*MOVE/],
    ['FOLM', /FOLM needs another word/],
    ['MOVE SLEWWC', /not "SLEWWC".*SLEWCW/],
    ['FOL CAM YES', /FOL CAM .* not modelled/],
    ['PATH OCW 1 2', /PATH OCW .* not modelled/],
    ['VEL 1 2 3 4 5', /more than 4 fields/],
    ['VEL 1.2.3', /not a number/],
    ['VEL', /needs a value/],
    ['FOL WAIT TRIG5', /no TRIG5/],
    ['MATH Q100 = 1', /no Q100/],
    ['LABEL AGAIN : GOTO AGIAN', /no label AGIAN.*AGAIN/],
    ['LABEL A : IF Q1 = 1 AND Q2 = 1 GOTO A', /needs GOTO or GOSUB/],
    ['LOOP 3', /never closed/],
    [`MATH Q1 = ${'('.repeat(100)}1`, /nested/],
    ['V'.repeat(2000), /at most 1000 characters/],
  ])('refuses case %#', (text, message) => {
    expect(() => compile(`\n${text}`)).toThrow(message);
    expect(() => compile(`\n${text}`)).toThrow(expect.objectContaining({ line: 2 }));
  });

  it('lists what it accepts without effect, and what it assumes', () => {
    const { notices } = compile('DEFINE GPIB ADDR 7\nMOVE HOMECW\nIN Q1 = LCD1,1 ^Size?^');
    expect(notices.map(({ line }) => line)).toEqual([1, 2, 3, undefined]);
    expect(notices[3].message).toMatch(/no UNIT POS/);
  });

  it('has every statement on its page', () => {
    const page = readFileSync(new URL('../../../docs/controllers/4000.md', import.meta.url), 'utf8');
    expect(Object.keys(MODEL_4000.commands).filter((name) => !page.includes(`\`${name}\``))).toEqual([]);
  });
});

describe('general statements', () => {
  it('does arithmetic', () => {
    const text =
      'MATH Q1 = 2 + 5 * -4 : MATH Q2 = SQRT(ABS Q1 - 2) / 8 : MATH Q3 = 22 AND 6 OR 8 : MATH Q4 = TRUNC(-2.7)';
    expect(run(text).variables).toEqual({ Q1: -18, Q2: 0.5, Q3: 14, Q4: -2 });
    expect(messagesOf(run('MATH Q1 = 1 / Q2'))).toEqual(['division by zero']);
  });

  it('loops, calls, and jumps out of nested loops', () => {
    const text = `LOOP 3 TIMES : LOOP 4 : GOSUB COUNT : IF Q1 >= 10 GOTO OUT : ENDLOOP : MATH Q2 = Q2 + 1 : ENDLOOP
      LABEL OUT : OUT LCD2,1 ^It's: ^ Q1 : DONE
      LABEL COUNT : MATH Q1 = Q1 + 1 : RETURN`;
    const result = run(text);
    expect(result.variables).toEqual({ Q1: 10, Q2: 2 });
    expect(result.messages).toMatchObject([{ message: "It's: 10" }]);
  });

  it('moves by and to a position, homes, and renames positions', () => {
    const text = `${WATCH} : MOVI 300 : MOVE 200 : IN Q1 = POS AXIS1 MABS : PDEF 50 : MODE M_ABS : MOVE 20
      IN Q2 = POS EABS AXIS1 : MOVE HOMECCW : IN Q3 = POS AXIS1 MABS`;
    const result = run(text);
    expect(result.variables).toEqual({ Q1: 500, Q2: 20, Q3: 0 });
    expect(result.simulation.rack.axes[0].drive.position).toBe(0);
  });

  it('ends a wait at an interrupt, but finishes a move', () => {
    const endOf = (statement) =>
      switchTimes(
        run(
          `${WATCH} : ON BIT9 = 1 GOSUB SEEN : ${statement} : OUT BIT1 = 1 : DONE : LABEL SEEN : RETURN`,
          steady(1000, 1, { pulses: [['in9', 0.2]] }),
        ),
        1,
      );
    expect(['WAIT FOR 5 SECONDS', 'FOL WAIT 900', 'MOVE 5000'].map(endOf)).toEqual([[0.2], [0.2], [0.6]]);
  });
});
