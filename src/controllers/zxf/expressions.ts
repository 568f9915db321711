/** Values, arithmetic and conditions. Both are worked from left to right. */
import { actualPosition } from '../../motion/axis.js';
import { InputError } from '../../text/input-error.js';
import { ARITHMETIC, COMPARISONS } from '../machine/operators.js';
import { ControllerError } from '../machine/task.js';
import type { Compiler } from './compiler.js';
import { counterOf, PRIMARY } from './primary.js';
import { MOST_INPUTS, MOST_VARIABLES, motorOf, type Zxf } from './state.js';

export type Value = (context: Zxf) => number;
export type Condition = (context: Zxf) => boolean;

export interface Range {
  least: number;
  most: number;
  /** Whether a fraction is cut off. */
  whole?: boolean;
}

const NUMBER = /^[+-]?(?:\d+\.?\d*|\.\d+)$/;
/** An operator comes after an operand; anywhere else a sign belongs to a number. */
const OPERATOR = /(?<=[\dA-Z.])([-+*/])/;

export function variableIndex(compiler: Compiler, digits: string): number {
  const index = Number(digits) - 1;
  if (!(index >= 0 && index < MOST_VARIABLES))
    throw new InputError(`there is no VAR${digits}; they go from 1 to ${MOST_VARIABLES}`);
  compiler.variables.add(index);
  return index;
}

function compileOperand(compiler: Compiler, text: string): Value {
  if (NUMBER.test(text) && Number.isFinite(Number(text))) {
    const value = Number(text);
    return () => value;
  }
  if (/^-[A-Z]/.test(text)) {
    const value = compileOperand(compiler, text.slice(1));
    return (context) => 0 - value(context);
  }
  if (/^VAR\d+$/.test(text)) {
    const index = variableIndex(compiler, text.slice(3));
    return ({ state }) => state.variables[index];
  }
  if (text === 'POS') return (context) => actualPosition(motorOf(context));
  if (text !== 'FEP')
    throw new InputError(text ? `"${text}" is not a number, a variable, POS or FEP` : 'a value is missing');
  compiler.use('signals', PRIMARY);
  return counterOf;
}

const unwrapped = (text: string): string => /^\((.*)\)$/.exec(text)?.[1] ?? text;

export function compileExpression(compiler: Compiler, text: string): Value {
  const [first, ...rest] = unwrapped(text).split(OPERATOR);
  let value = compileOperand(compiler, first);
  for (let i = 0; i < rest.length; i += 2) {
    const [left, operator, right] = [value, ARITHMETIC[rest[i]], compileOperand(compiler, rest[i + 1])];
    value = (context) => operator(left(context), right(context));
  }
  return value;
}

/** A command's value: a number, which is checked now, or an expression in parentheses, checked when it runs. */
export function compileValue(compiler: Compiler, word: string, text: string, { least, most, whole }: Range): Value {
  const fault = (value: number): string => `${word} takes ${least} to ${most}, not ${value}`;
  // The nudge keeps a product such as 4.1 × 1000 from losing a count.
  const cut = (value: number): number => (whole ? Math.trunc(value + Math.sign(value) * 1e-6) + 0 : value);
  if (NUMBER.test(text)) {
    const value = cut(Number(text));
    if (value < least || value > most) throw new InputError(fault(Number(text)));
    return () => value;
  }
  if (!/^\(.*\)$/.test(text))
    throw new InputError(`${word} needs a number or a variable in parentheses${text ? `, not "${text}"` : ''}`);
  const expression = compileExpression(compiler, text);
  return (context) => {
    const value = cut(expression(context));
    if (value < least || value > most) throw new ControllerError(fault(value));
    return value;
  };
}

/** The lines that a pattern such as `1X0` names, and the levels that it gives them, as bits. */
export interface Pattern {
  mask: number;
  levels: number;
}

export function compilePattern(compiler: Compiler, kind: 'inputs' | 'outputs', text: string, most: number): Pattern {
  if (!/^[01X]+$/.test(text) || text.length > most)
    throw new InputError(`expected a 0, 1 or X for each of up to ${most} ${kind}${text ? `, not "${text}"` : ''}`);
  const pattern = { mask: 0, levels: 0 };
  for (const [index, level] of [...text].entries()) {
    if (level === 'X') continue;
    compiler.use(kind, index);
    pattern.mask |= 1 << index;
    pattern.levels |= Number(level) << index;
  }
  return pattern;
}

function compileTest(compiler: Compiler, text: string): Condition {
  if (text.startsWith('IN')) {
    const { mask, levels } = compilePattern(compiler, 'inputs', text.replace(/^IN=?/, ''), MOST_INPUTS);
    return ({ rack }) => (rack.inputs.bits & mask) === levels;
  }
  const sides = text.split(/(<>|<=|>=|[<>=])/);
  if (sides.length !== 3) throw new InputError(`"${text}" is neither a comparison nor a pattern of inputs`);
  const [left, right] = [compileExpression(compiler, sides[0]), compileExpression(compiler, sides[2])];
  const compare = COMPARISONS[sides[1]];
  return (context) => compare(left(context), right(context));
}

export function compileCondition(compiler: Compiler, text: string): Condition {
  if (!/^\(.+\)$/.test(text)) throw new InputError('a condition in parentheses is missing');
  const [first, ...rest] = unwrapped(text).split(/_?(AND|OR)_?/);
  let condition = compileTest(compiler, first);
  for (let i = 0; i < rest.length; i += 2) {
    const [left, right] = [condition, compileTest(compiler, rest[i + 1])];
    condition =
      rest[i] === 'AND' ? (context) => left(context) && right(context) : (context) => left(context) || right(context);
  }
  return condition;
}
