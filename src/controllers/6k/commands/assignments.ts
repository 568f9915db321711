/** Setting variables, and printing. */
import { InputError } from '../../../text/input-error.js';
import { reportMessage } from '../../machine/machine.js';
import { parseBits } from '../bit-expressions.js';
import { type Command, type Commands, modelled } from '../command.js';
import type { Compiler } from '../compiler.js';
import { compileValue } from '../expressions.js';
import { expectNoArguments } from '../fields.js';
import { Scanner } from '../scanner.js';
import type { Reader } from '../state.js';
import { VARIABLES, type Variable, type VariableKind, variableNumbered } from '../variables.js';

function emitPrint(compiler: Compiler, text: Reader<string>): void {
  const { line } = compiler.assembler;
  compiler.emit((context, task) => reportMessage(context.rack, text(context, task), line));
}

function assignment(kind: VariableKind, compile: (compiler: Compiler, to: Variable, text: string) => void): Command {
  return modelled((compiler, { args }) => {
    const match = /^(\d+)(?:=(.*))?$/.exec(args);
    if (!match) throw new InputError(`${kind} needs a number and a value, as in ${kind}1=${kind}2`);
    const variable = variableNumbered(kind, match[1]);
    compiler.variables.add(variable.name);
    if (match[2] === undefined) {
      emitPrint(compiler, (context) => `${variable.name}=${variable.get(context)}`);
      return;
    }
    compiler.assigned.add(variable.name);
    compile(compiler, variable, match[2]);
  });
}

function assignNumber(compiler: Compiler, { set }: Variable, text: string): void {
  const value = compileValue(text, compiler);
  compiler.emit((context, task) => set(context, value(context, task)));
}

function assignBits(compiler: Compiler, { index }: Variable, text: string): void {
  const scanner = new Scanner(text);
  const { bits, mask } = parseBits(scanner, compiler);
  scanner.end();
  compiler.emit((context, task) => {
    const known = mask(context, task);
    context.state.binaries[index] = bits(context, task);
    context.state.binaryMasks[index] = known;
  });
}

function printing(kind: VariableKind): Command {
  return modelled((compiler, { args }) => {
    const { name, get } = variableNumbered(kind, args);
    compiler.variables.add(name);
    emitPrint(compiler, (context) => String(get(context)));
  });
}

export const ASSIGNMENTS: Commands = {
  VAR: assignment('VAR', assignNumber),
  VARI: assignment('VARI', assignNumber),
  VARB: assignment('VARB', assignBits),
  WRVAR: printing('VAR'),
  WRVARI: printing('VARI'),
  WRVARB: printing('VARB'),
  VARCLR: modelled((compiler, statement) => {
    expectNoArguments(statement);
    compiler.emit((context) => {
      for (const { get, set } of VARIABLES.values()) if (get(context) !== 0) set(context, 0);
    });
  }),
  WRITE: modelled((compiler, { args }) => {
    const quoted = /^"([^"]*)"$/.exec(args);
    if (!quoted) throw new InputError('WRITE needs its text between double quotes');
    emitPrint(compiler, () => quoted[1]);
  }),
};
