/** Reads expressions. A call of the program's own function becomes instructions before the statement that uses it. */
import { InputError } from '../../text/input-error.js';
import { suggest } from '../../text/nearest.js';
import { compileCall } from './calls.js';
import type { Compiler } from './compiler.js';
import { finite } from './errors.js';
import { type BuiltIn, CONSTANTS, FUNCTIONS } from './functions.js';
import { binary, LEVELS, unary } from './operators.js';
import { place } from './places.js';
import type { Scanner } from './scanner.js';
import { constant, converted, folded, MOST_LONG, numeric, type Reader, type Value } from './values.js';

export const MOST_EXPRESSION_DEPTH = 64;
const COMPARISON_LEVEL = 2;
const POWER_LEVEL = LEVELS.length - 1;

function literal(word: string): Value {
  const value = Number(word);
  if (!Number.isFinite(value)) throw new InputError(`${word} is too large a number`);
  if (/^0[XB]/.test(word) && value <= 0xffffffff) return constant('long', value | 0);
  return constant(/^\d+$/.test(word) && value <= MOST_LONG ? 'long' : 'double', value);
}

function builtIn(compiler: Compiler, scanner: Scanner, { name, type, takes, apply }: BuiltIn): Value {
  scanner.skip(2);
  const operands = takes.map((_, i) => {
    if (i > 0) scanner.expect(',');
    return expression(compiler, scanner);
  });
  scanner.expect(')');
  const readers = operands.map((operand, i) => converted(operand, takes[i]));
  const read: Value['read'] = (context, task) => {
    const result = apply(...(readers.map((each) => each(context, task)) as never[]));
    return typeof result === 'number' ? finite(result, name) : result;
  };
  return folded({ type, read }, ...operands);
}

function primary(compiler: Compiler, scanner: Scanner): Value {
  const token = scanner.peek();
  if (scanner.take('(')) {
    const { type, read, constant } = expression(compiler, scanner);
    scanner.expect(')');
    return { type, read, constant };
  }
  if (!token || token.kind === 'sign' || scanner.ended) throw scanner.missing('a value');
  if (token.kind !== 'name') {
    scanner.skip();
    return token.kind === 'number' ? literal(token.word) : constant('string', token.text.slice(1, -1));
  }
  const bracketed = scanner.word(1) === '(';
  const routine = compiler.declared.routines.get(token.word);
  if (routine?.type && (bracketed || !compiler.find(token.word))) return compileCall(compiler, scanner);
  const known = FUNCTIONS.get(token.word);
  if (known && bracketed) return builtIn(compiler, scanner, known);
  const value = place(compiler, scanner);
  if (value) return value;
  scanner.skip();
  const fixed = CONSTANTS.get(token.word);
  if (fixed) return fixed;
  const names = [...compiler.visibleNames, ...CONSTANTS.keys(), ...[...FUNCTIONS.values()].map(({ name }) => name)];
  throw new InputError(`${token.text} is not declared${suggest(token.text, names)}`);
}

function nested(compiler: Compiler, read: () => Value): Value {
  try {
    if (++compiler.depth > MOST_EXPRESSION_DEPTH)
      throw new InputError(`an expression is nested more than ${MOST_EXPRESSION_DEPTH} deep`);
    return read();
  } finally {
    compiler.depth--;
  }
}

function operand(compiler: Compiler, scanner: Scanner): Value {
  const sign = scanner.take('-', '+', 'BNOT', 'NOT');
  if (!sign) return primary(compiler, scanner);
  const from = sign === 'NOT' ? COMPARISON_LEVEL : POWER_LEVEL;
  return unary(
    sign,
    nested(compiler, () => atLevel(compiler, scanner, from)),
  );
}

/** A function may change what has been read to its left, so that is worked out before the call. */
export function beforeCalls(compiler: Compiler, scanner: Scanner, value: Value): Value {
  const { routines } = compiler.declared;
  const calls = routines.size > 0 && scanner.hasCallAhead((word) => routines.get(word)?.type !== undefined);
  return calls && !compiler.watching ? compiler.kept(value) : value;
}

function atLevel(compiler: Compiler, scanner: Scanner, level: number): Value {
  if (level === LEVELS.length) return operand(compiler, scanner);
  let left = atLevel(compiler, scanner, level + 1);
  for (let sign = scanner.take(...LEVELS[level]); sign; sign = scanner.take(...LEVELS[level]))
    left = binary(sign, beforeCalls(compiler, scanner, left), atLevel(compiler, scanner, level + 1));
  return left;
}

export function expression(compiler: Compiler, scanner: Scanner): Value {
  compiler.assigning = false;
  return nested(compiler, () => atLevel(compiler, scanner, 0));
}

export function number(compiler: Compiler, scanner: Scanner): Reader {
  return numeric(expression(compiler, scanner));
}

export function condition(compiler: Compiler, scanner: Scanner): Reader<boolean> {
  const read = number(compiler, scanner);
  return (context, task) => read(context, task) !== 0;
}

/** A whole number that is known before the run. */
export function fixedNumber(compiler: Compiler, scanner: Scanner, what: string, least: number, most: number): number {
  const { constant: value } = expression(compiler, scanner);
  if (typeof value === 'number' && Number.isInteger(value) && value >= least && value <= most) return value;
  throw new InputError(`${what} must be a constant whole number from ${least} to ${most}`);
}
