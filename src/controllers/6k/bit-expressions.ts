/** Bit patterns, rows of status bits and binary variables, and comparisons between them. */
import { InputError } from '../../text/input-error.js';
import type { Compiler } from './compiler.js';
import { axisNumbered, type Scanner } from './scanner.js';
import type { Reader } from './state.js';
import { BIT_ROWS, type Bits, MOST_BITS } from './status-bits.js';
import { variableNumbered } from './variables.js';

/** A 0, a 1, or `null` for x, from bit 1 on. */
export type Pattern = (boolean | null)[];
type Whole = ReturnType<Bits['whole']>;

const ROW = new RegExp(`^(?:(\\d*)(${Object.keys(BIT_ROWS).join('|')})(?=$|[^A-Z]|AND|OR)|VARB(\\d+))(?:\\.(\\d+))?`);

export function patternOf(digits: string): Pattern {
  const pattern = [...digits.replaceAll('_', '')].map((digit) => (digit === 'X' ? null : digit === '1'));
  if (pattern.length > MOST_BITS) throw new InputError(`a pattern has at most ${MOST_BITS} bits`);
  return pattern;
}

export function bitNumbered(digits: string): number {
  const number = Number(digits);
  if (number < 1 || number > MOST_BITS)
    throw new InputError(`there is no bit ${digits}; they go from 1 to ${MOST_BITS}`);
  return number - 1;
}

/** In hexadecimal, too, the lowest bit comes first: h1 is b1000. */
function takePattern(scanner: Scanner): Pattern | undefined {
  const binary = scanner.take(/^B([01X_]+)/);
  if (binary) return patternOf(binary[1]);
  const hex = scanner.take(/^H([\dA-F]+?)(?=AND|[^\dA-F]|$)/);
  if (!hex) return undefined;
  const bitsOf = (digit: string): number[] => [0, 1, 2, 3].map((bit) => (Number.parseInt(digit, 16) >> bit) & 1);
  return patternOf([...hex[1]].flatMap(bitsOf).join(''));
}

function binaryVariable(digits: string, compiler: Compiler): Bits {
  const { name, index } = variableNumbered('VARB', digits);
  compiler.variables.add(name);
  return {
    bit(bit): Reader<boolean> {
      compiler.variableBits |= 1 << bit;
      return ({ state }) => ((state.binaries[index] >>> bit) & 1) === 1;
    },
    whole: () => ({ bits: ({ state }) => state.binaries[index], mask: ({ state }) => state.binaryMasks[index] }),
  };
}

/** A row, or with `.n` the row from that bit on. */
export function takeRow(scanner: Scanner, compiler: Compiler): Bits | undefined {
  const match = scanner.take(ROW);
  if (!match) return undefined;
  const [, prefix, word, variable, selected] = match;
  const row = word
    ? BIT_ROWS[word](Number(prefix) === 0 ? null : axisNumbered(prefix), compiler)
    : binaryVariable(variable, compiler);
  if (selected === undefined) return row;
  const first = bitNumbered(selected);
  return {
    bit: (index) => row.bit(bitNumbered(String(first + index + 1))),
    whole(): Whole {
      const test = row.bit(first);
      return { bits: (context, waiter) => Number(test(context, waiter)), mask: () => 1 };
    },
  };
}

function parseTerm(scanner: Scanner, compiler: Compiler): Whole {
  const pattern = takePattern(scanner);
  if (!pattern) return (takeRow(scanner, compiler) ?? scanner.fail('a bit pattern such as b1x0')).whole();
  const bits = pattern.reduce((sum, bit, index) => (bit ? sum | (1 << index) : sum), 0);
  const mask = pattern.reduce((sum, bit, index) => (bit === null ? sum : sum | (1 << index)), 0);
  compiler.variableBits |= mask;
  return { bits: () => bits, mask: () => mask };
}

/** An x stays x, unless the other side settles the answer: 0 for and, 1 for or. */
function combine(operator: string, left: Whole, right: Whole): Whole {
  const mask: Reader<number> = (context, waiter) => {
    const [a, b] = [left.bits(context, waiter), right.bits(context, waiter)];
    const [knownA, knownB] = [left.mask(context, waiter), right.mask(context, waiter)];
    const settled = operator === '&' ? (knownA & ~a) | (knownB & ~b) : operator === '|' ? a | b : 0;
    return (knownA & knownB) | settled;
  };
  const bits: Reader<number> = (context, waiter) => {
    const [a, b] = [left.bits(context, waiter), right.bits(context, waiter)];
    return (operator === '&' ? a & b : operator === '|' ? a | b : a ^ b) & mask(context, waiter);
  };
  return { bits, mask };
}

const MOST_OPERATORS = 4;

export function parseBits(scanner: Scanner, compiler: Compiler): Whole {
  let value = parseTerm(scanner, compiler);
  for (let count = 1; /^[&|^]/.test(scanner.rest); count++) {
    if (count > MOST_OPERATORS) throw new InputError(`a binary expression has at most ${MOST_OPERATORS} operators`);
    value = combine(scanner.expect(/^./, 'an operator')[0], value, parseTerm(scanner, compiler));
  }
  return value;
}

function matches(row: Bits, pattern: Pattern): Reader<boolean> {
  const tests = pattern.flatMap((wanted, index): Reader<boolean>[] => {
    if (wanted === null) return [];
    const test = row.bit(index);
    return [wanted ? test : (context, waiter): boolean => !test(context, waiter)];
  });
  if (tests.length === 0) return () => true;
  return tests.reduce((left, right) => (context, waiter) => left(context, waiter) && right(context, waiter));
}

/** The rest of a comparison that began with `row`. Only the bits that both sides give are compared. */
export function parseBitComparison(row: Bits, scanner: Scanner, compiler: Compiler): Reader<boolean> {
  const [operator] = scanner.expect(/^(=|<>)/, '= or <>');
  const bare = scanner.take(/^[01X][01X_]*/);
  const pattern = bare ? patternOf(bare[0]) : takePattern(scanner);
  let equal: Reader<boolean>;
  if (pattern) {
    equal = matches(row, pattern);
  } else {
    const [left, right] = [row.whole(), parseBits(scanner, compiler)];
    equal = (context, waiter): boolean =>
      ((left.bits(context, waiter) ^ right.bits(context, waiter)) &
        left.mask(context, waiter) &
        right.mask(context, waiter)) ===
      0;
  }
  return operator === '=' ? equal : (context, waiter): boolean => !equal(context, waiter);
}
