/** OUT and PATT. */
import { setOutput } from '../../../motion/rack.js';
import { InputError } from '../../../text/input-error.js';
import { reportMessage } from '../../machine/machine.js';
import { type Commands, type Compiler, modelled } from '../compiler.js';
import { PATTERNS, readLevel } from '../expressions.js';
import type { Scanner } from '../scanner.js';
import { BITS, type Pattern, type Reader } from '../state.js';

const POB_OUTPUTS = 4;

/** What follows LCD or PORT: a place, which is ignored, then texts and Q variables. */
export function readText(compiler: Compiler, scanner: Scanner): Reader<string> {
  const parts: Reader<string | number>[] = [];
  scanner.match(/^\d*( ?, ?\d+)?/);
  while (scanner.rest !== '') {
    const text = scanner.quoted();
    if (text !== undefined) parts.push(() => text);
    else parts.push(compiler.variable(scanner.variable() ?? scanner.refuse('^text^ or a Q variable')));
  }
  return (context) => parts.map((part) => part(context)).join('');
}

/** Bit 1 is on the right. Dots stand for as many X's as fill the pattern. */
function readPattern(compiler: Compiler, scanner: Scanner): Pattern {
  const found = scanner.match(/^=? ?([01X ]*)(\.{2,}|…)?([01X ]*)$/) ?? scanner.refuse('a pattern of 0, 1 and X');
  const [left, right] = [found[1], found[3]].map((part) => part.replaceAll(' ', ''));
  if (left.length + right.length > BITS || left + right === '')
    throw new InputError(`a pattern has from 1 to ${BITS} bits`);
  const bits = found[2] ? left + right.padStart(BITS - left.length, 'X') : left;
  const pattern = { mask: 0, levels: 0 };
  for (const [bit, level] of [...bits].reverse().entries()) {
    if (level === 'X') continue;
    compiler.use('inputs', bit);
    pattern.mask |= 1 << bit;
    pattern.levels |= Number(level) << bit;
  }
  return pattern;
}

export const INPUTS_OUTPUTS: Commands = {
  OUT: modelled((compiler, scanner) => {
    const word = scanner.expect('BIT', 'POB', 'LCD', 'PORT');
    if (word === 'LCD' || word === 'PORT') {
      const [text, { line }] = [readText(compiler, scanner), compiler];
      compiler.emit((context) => reportMessage(context.rack, text(context), line));
      return;
    }
    const output = scanner.index(word, word === 'BIT' ? BITS : POB_OUTPUTS);
    const on = readLevel(scanner) === 1;
    compiler.use('outputs', output);
    compiler.emit(({ rack }) => setOutput(rack, output, on));
  }),
  PATT: modelled((compiler, scanner) => {
    const number = scanner.index('PATT', PATTERNS);
    const pattern = readPattern(compiler, scanner);
    compiler.emit(({ state }) => {
      state.patterns[number] = { ...pattern };
    });
  }),
};
