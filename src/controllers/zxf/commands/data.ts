/** Variables, inputs, outputs and printed text. */
import { InputError } from '../../../text/input-error.js';
import { reportMessage } from '../../machine/machine.js';
import { type Commands, modelled } from '../compiler.js';
import { compileExpression, compilePattern, variableIndex } from '../expressions.js';
import { InputFunction, type InputLetter, MOST_INPUTS, MOST_OUTPUTS } from '../state.js';

const LETTERS: readonly InputLetter[] = Object.values(InputFunction);

/** Reads the `3D` of `IN3D`. */
function lineAndLetter(word: string, args: string, most: number): [index: number, letter: string] {
  const [, digits, letter] = /^(\d+)([A-Z])$/.exec(args) ?? [];
  if (!(Number(digits) >= 1 && Number(digits) <= most))
    throw new InputError(`${word} needs a number from 1 to ${most} and a letter, such as ${word}1A`);
  return [Number(digits) - 1, letter];
}

export const DATA: Commands = {
  VAR: modelled((compiler, args) => {
    const [, digits, expression] = /^(\d+)(?:=(.*))?$/.exec(args) ?? [];
    if (digits === undefined) throw new InputError('VAR needs a number and a value, such as VAR1=5');
    const index = variableIndex(compiler, digits);
    if (expression === undefined) return compiler.emitReport(({ state }) => state.variables[index]);
    const value = compileExpression(compiler, expression);
    compiler.emit((context) => {
      context.state.variables[index] = value(context);
    });
  }),
  IN: modelled((compiler, args) => {
    const [index, letter] = lineAndLetter('IN', args, MOST_INPUTS);
    const chosen = LETTERS.find((each) => each === letter);
    if (!chosen) throw new InputError(`the input function ${letter} is not modelled; these are: ${LETTERS.join(' ')}`);
    compiler.use('inputs', index);
    compiler.emit(({ state: { inputs } }) => {
      for (const each of LETTERS) inputs[each] &= ~(1 << index);
      inputs[chosen] |= 1 << index;
    });
  }),
  OUT: modelled((compiler, args) => {
    const [index, letter] = lineAndLetter('OUT', args, MOST_OUTPUTS);
    if (letter !== 'A') throw new InputError(`the output function ${letter} is not modelled; only A is`);
    compiler.use('outputs', index);
  }),
  O: {
    ...modelled((compiler, args) => {
      const { mask, levels } = compilePattern(compiler, 'outputs', args, MOST_OUTPUTS);
      compiler.emit(({ rack }) => {
        rack.outputs = ((rack.outputs & ~mask) | levels) >>> 0;
      });
    }),
    patterned: true,
  },
  '"': modelled((compiler, args) => {
    const { line } = compiler;
    const text = args.replace(/"$/, '');
    compiler.emit(({ rack }) => reportMessage(rack, text, line));
  }),
};
