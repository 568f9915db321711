/** Naming the ON program and the error program, and saying what calls them. */
import { InputError } from '../../../text/input-error.js';
import { type Command, type Commands, modelled } from '../command.js';
import { compileField } from '../expressions.js';
import { bitsOf, onlyReports } from '../fields.js';
import { OnBit } from '../interrupts.js';
import type { State } from '../state.js';
import { named } from './flow.js';

function naming(handler: 'onHandler' | 'errorHandler'): Command {
  return named((compiler, name) => {
    const target = name === 'CLR' ? null : compiler.assembler.label(name, 'program');
    compiler.emit(({ state }) => {
      state[handler].program = target && { name, address: target.address };
    });
  });
}

/** A pattern as the bits that it sets and the bits that it gives. */
interface Masked {
  bits: number;
  given: number;
}

function maskedOf(pattern: (boolean | null)[]): Masked {
  const where = (test: (bit: boolean | null) => boolean): number =>
    pattern.reduce((sum, bit, index) => (test(bit) ? sum | (1 << index) : sum), 0);
  return { bits: where((bit) => bit === true), given: where((bit) => bit !== null) };
}

const merged = (old: number, { bits, given }: Masked): number => (old & ~given) | bits;

function patterned(compile: (pattern: Masked) => (state: State) => void): Command {
  return modelled((compiler, statement) => {
    if (onlyReports(compiler, statement)) return;
    const apply = compile(maskedOf(bitsOf(statement)));
    compiler.emit(({ state }) => apply(state));
  });
}

function variableRange(index: number): Command {
  return modelled((compiler, statement) => {
    if (onlyReports(compiler, statement)) return;
    const fields = statement.args.split(',');
    if (fields.length !== 2) throw new InputError(`${statement.word} takes a low and a high value`);
    const [low, high] = fields.map((field) => compileField(field, compiler));
    compiler.emit((context, task) => {
      context.state.on.ranges[index] = { low: low(context, task), high: high(context, task) };
    });
  });
}

export const INTERRUPTS: Commands = {
  ONP: naming('onHandler'),
  ONCOND: patterned((pattern) => {
    if (pattern.bits & OnBit.userStatus) throw new InputError('bit 2 of ONCOND, the user status, is not modelled');
    if (pattern.given >>> 4 !== 0) throw new InputError('ONCOND has four bits');
    return ({ on }) => {
      on.enabled = merged(on.enabled, pattern);
      on.served &= on.enabled;
    };
  }),
  ONIN: modelled((compiler, statement) => {
    if (onlyReports(compiler, statement)) return;
    const bits = bitsOf(statement);
    for (const [input, bit] of bits.entries()) if (bit !== null) compiler.assembler.use('inputs', input);
    const pattern = maskedOf(bits);
    const keepsOthers = statement.args.startsWith('.');
    compiler.emit(({ state: { on } }) => {
      const inputBits = merged(keepsOthers ? on.inputBits : 0, pattern);
      const inputMask = (keepsOthers ? on.inputMask : 0) | pattern.given;
      if (inputBits !== on.inputBits || inputMask !== on.inputMask) on.served &= ~OnBit.inputs;
      Object.assign(on, { inputBits, inputMask });
    });
  }),
  ONVARA: variableRange(0),
  ONVARB: variableRange(1),

  ERRORP: naming('errorHandler'),
  ERROR: patterned((pattern) => (state) => {
    state.checkedErrors = merged(state.checkedErrors, pattern);
  }),
};
