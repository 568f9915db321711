/** Values, the arithmetic of MATH, and the conditions of IF and WAIT FOR. */
import { InputError } from '../../text/input-error.js';
import { MOST_NESTING } from '../machine/assembler.js';
import { ARITHMETIC, COMPARISONS, type Operator } from '../machine/operators.js';
import type { Compiler } from './compiler.js';
import { fail } from './errors.js';
import type { Scanner } from './scanner.js';
import { BITS, type Cause, type Model4000, type Reader, TRIGGERS } from './state.js';

export const PATTERNS = 99;

const bitwise =
  (operate: (left: bigint, right: bigint) => bigint): Operator<number> =>
  (left, right) =>
    Number(operate(BigInt(Math.trunc(left)), BigInt(Math.trunc(right))));

const OPERATORS: Readonly<Record<string, Operator<number>>> = {
  ...ARITHMETIC,
  AND: bitwise((left, right) => left & right),
  OR: bitwise((left, right) => left | right),
  XOR: bitwise((left, right) => left ^ right),
};
/** Loosest first. */
const LEVELS = [['OR', 'XOR'], ['AND'], ['+', '-'], ['*', '/']];

const FUNCTIONS: Readonly<Record<string, (value: number) => number>> = {
  ABS: Math.abs,
  TRUNC: (value) => Math.trunc(value) + 0,
  SQRT: (value) => (value < 0 ? fail('square root of a negative number') : Math.sqrt(value)),
};

/** A number or a Q variable, with or without a sign. */
export function readValue(compiler: Compiler, scanner: Scanner): Reader | undefined {
  const sign = scanner.match(/^[-+](?= ?[\d.Q(])/)?.[0] === '-' ? -1 : 1;
  const number = scanner.number();
  if (number !== undefined) return () => sign * number + 0;
  const bracketed = scanner.match(/^\((?= ?Q ?\d+ ?\))/);
  const variable = scanner.variable();
  if (variable === undefined) return undefined;
  if (bracketed) scanner.expect(')');
  const read = compiler.variable(variable);
  return sign > 0 ? read : (context) => 0 - read(context);
}

export function expectValue(compiler: Compiler, scanner: Scanner): Reader {
  return readValue(compiler, scanner) ?? scanner.refuse('a number or a Q variable');
}

function readOperand(compiler: Compiler, scanner: Scanner, depth: number): Reader {
  if (depth > MOST_NESTING) throw new InputError(`an expression is nested more than ${MOST_NESTING} deep`);
  const word = scanner.word('(', '-', ...Object.keys(FUNCTIONS));
  if (word === undefined) return expectValue(compiler, scanner);
  if (word === '(') {
    const inner = readExpression(compiler, scanner, 0, depth + 1);
    scanner.expect(')');
    return inner;
  }
  const operand = readOperand(compiler, scanner, depth + 1);
  const apply = FUNCTIONS[word] ?? ((value: number): number => 0 - value);
  return (context) => apply(operand(context));
}

export function readExpression(compiler: Compiler, scanner: Scanner, level = 0, depth = 0): Reader {
  if (level === LEVELS.length) return readOperand(compiler, scanner, depth);
  let result = readExpression(compiler, scanner, level + 1, depth);
  for (let word = scanner.word(...LEVELS[level]); word; word = scanner.word(...LEVELS[level])) {
    const [left, right, operate] = [result, readExpression(compiler, scanner, level + 1, depth), OPERATORS[word]];
    result = (context) => operate(left(context), right(context));
  }
  return result;
}

export function readLevel(scanner: Scanner): number {
  scanner.expect('=');
  return ['1', 'ON'].includes(scanner.expect('0', '1', 'ON', 'OFF')) ? 1 : 0;
}

/** `BIT2 = 0`, `TRIG1 = 1` or `IN24 = PATT1`. */
export function readInputCause(compiler: Compiler, scanner: Scanner): Cause | undefined {
  const word = scanner.word('BIT', 'TRIG', 'IN24');
  if (word === undefined) return undefined;
  if (word === 'IN24') {
    scanner.expect('=');
    scanner.expect('PATT');
    return { kind: 'pattern', number: scanner.index('PATT', PATTERNS) };
  }
  const input = scanner.index(word, word === 'BIT' ? BITS : TRIGGERS);
  compiler.use('inputs', input);
  return { kind: 'input', input, level: scanner.rest.startsWith('=') ? readLevel(scanner) : 1 };
}

export function holds({ rack, state }: Model4000, cause: Cause): boolean {
  if (cause.kind === 'input') return rack.inputs.levels[cause.input] === cause.level;
  if (cause.kind === 'pattern') {
    const pattern = state.patterns[cause.number];
    return pattern !== undefined && (rack.inputs.bits & pattern.mask) === pattern.levels;
  }
  for (const index of cause.axes) {
    const { toleranceExceeded, waitMissed } = state.axes[index].following;
    if (cause.kind === 'FOL_ERR' ? toleranceExceeded : waitMissed) return true;
  }
  return false;
}

const ARITHMETIC_LEVEL = 2;

export function readCondition(compiler: Compiler, scanner: Scanner): Reader<boolean> {
  const cause = readInputCause(compiler, scanner);
  if (cause) return (context) => holds(context, cause);
  return readComparison(compiler, scanner, readExpression(compiler, scanner));
}

export function readComparison(compiler: Compiler, scanner: Scanner, left: Reader): Reader<boolean> {
  const compare = COMPARISONS[scanner.expect(...Object.keys(COMPARISONS))];
  // An AND here could as well join two conditions, so it is left unread and refused.
  const right = readExpression(compiler, scanner, ARITHMETIC_LEVEL);
  return (context) => compare(left(context), right(context));
}
