/** MC-Basic's operators. Division always gives a Double, and a comparison gives 1 or 0. */
import { power } from '../../motion/portable-functions.js';
import { COMPARISONS, type Operator } from '../machine/operators.js';
import { BasicError, ERROR, finite } from './errors.js';
import { converted, folded, isNumeric, limited, numeric, type Reader, shown, type Value } from './values.js';

/** From the loosest to the tightest. `Not` comes between And and the comparisons, and a sign just before `^`. */
export const LEVELS: readonly (readonly string[])[] = [
  ['OR', 'XOR'],
  ['AND'],
  Object.keys(COMPARISONS),
  ['BOR', 'BXOR'],
  ['BAND'],
  ['SHL', 'SHR'],
  ['+', '-'],
  ['MOD'],
  ['*', '/'],
  ['^'],
];

function divisor(value: number): number {
  if (value === 0) throw new BasicError(ERROR.division, 'division by zero');
  return value;
}

const ARITHMETIC: Record<string, Operator<number>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / divisor(b),
  '^': power,
  MOD: (a, b) => (a % divisor(b)) + 0,
};

const LOGIC: Record<string, Operator<number>> = {
  OR: (a, b) => Number(a !== 0 || b !== 0),
  XOR: (a, b) => Number((a !== 0) !== (b !== 0)),
  AND: (a, b) => Number(a !== 0 && b !== 0),
  BOR: (a, b) => a | b,
  BXOR: (a, b) => a ^ b,
  BAND: (a, b) => a & b,
  SHL: (a, b) => a << b,
  SHR: (a, b) => a >> b,
};

function comparison(sign: string, left: Value, right: Value): Reader {
  const test = COMPARISONS[sign];
  const types = [left.type, right.type];
  let sides: Reader<unknown>[];
  if (types.includes('cam') && types.includes('string'))
    sides = [left, right].map(shown).map((read) => (context, task) => read(context, task).toUpperCase());
  else if (isNumeric(left) && isNumeric(right)) sides = [left.read, right.read];
  else sides = [left, right].map((side) => converted(side, isNumeric(left) ? right.type : left.type));
  const [a, b] = sides as Reader[];
  return (context, task) => (test(a(context, task), b(context, task)) ? 1 : 0);
}

function combine(sign: string, left: Value, right: Value): Value {
  if (sign in COMPARISONS) return { type: 'long', read: comparison(sign, left, right) };
  if (sign === '+' && (left.type === 'string' || right.type === 'string')) {
    const [a, b] = [converted(left, 'string'), converted(right, 'string')];
    return { type: 'string', read: (context, task) => limited(`${a(context, task)}${b(context, task)}`) };
  }
  const [a, b] = [numeric(left), numeric(right)];
  const operate = LOGIC[sign] ?? ARITHMETIC[sign];
  const whole = sign in LOGIC || (left.type === 'long' && right.type === 'long' && sign !== '/' && sign !== '^');
  const what = `"${sign}"`;
  return {
    type: whole ? 'long' : 'double',
    read: (context, task) => finite(operate(a(context, task), b(context, task)), what),
  };
}

export function binary(sign: string, left: Value, right: Value): Value {
  return folded(combine(sign, left, right), left, right);
}

const UNARY: Record<string, (value: number) => number> = {
  '-': (value) => 0 - value,
  '+': (value) => value,
  NOT: (value) => Number(value === 0),
  BNOT: (value) => ~value,
};

export function unary(sign: string, operand: Value): Value {
  const [read, operate] = [numeric(operand), UNARY[sign]];
  const type = sign.length > 1 ? 'long' : operand.type;
  return folded({ type, read: (context, task) => operate(read(context, task)) }, operand);
}
