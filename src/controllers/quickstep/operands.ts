/** Reads axes, values, arithmetic and the places that a value can be stored in. */
import { MOST_AXES, MOST_INPUTS, MOST_OUTPUTS } from '../../motion/ports.js';
import { InputError } from '../../text/input-error.js';
import { suggest } from '../../text/nearest.js';
import type { Operator } from '../machine/operators.js';
import type { Compiler, NamedValue } from './compiler.js';
import type { Meaning } from './names.js';
import { registerReader, registerWriter } from './register-map.js';
import { fault, GENERAL_REGISTERS, type Reader, setValue, type Writer } from './state.js';
import type { Cursor, Token } from './tokens.js';

export const MOST_NAMED_VALUES = 1000;
const LARGEST_VALUE = 2 ** 31 - 1;
/** Words that are never a name, so that a missing value does not swallow the next instruction. */
const RESERVED = /^(to|goto|steps|on|profile|turn|stop|zero|search|store|monitor|if|delay|done|symbol)$/;
/** The first axis's register for each `axis:property`. */
const PROPERTIES = new Map([
  ['position', 14001],
  ['error', 14101],
  ['velocity', 14201],
  ['status', 14301],
]);

function divisor(value: number): number {
  if (value === 0) throw fault('division by zero');
  return value;
}

/** Registers are whole numbers of 32 bits, and wrap. */
const OPERATORS: Record<string, Operator<number>> = {
  '+': (left, right) => (left + right) | 0,
  '-': (left, right) => (left - right) | 0,
  '*': Math.imul,
  '/': (left, right) => (left / divisor(right)) | 0,
  mod: (left, right) => (left % divisor(right)) | 0,
  and: (left, right) => left & right,
  or: (left, right) => left | right,
  xor: (left, right) => left ^ right,
};

const PORTS = { axis: ['axes', MOST_AXES], input: ['inputs', MOST_INPUTS], output: ['outputs', MOST_OUTPUTS] } as const;

function portIndex(kind: keyof typeof PORTS, number: number): number {
  const [, most] = PORTS[kind];
  if (number < 1 || number > most) throw new InputError(`there is no ${kind} ${number}; the model has 1 to ${most}`);
  return number - 1;
}

/** The index of a numbered axis, input or output, which from now on counts as used. */
export function usePort(compiler: Compiler, kind: keyof typeof PORTS, number: number): number {
  const index = portIndex(kind, number);
  compiler.use(PORTS[kind][0], index);
  return index;
}

export function isName({ kind, key }: Token): boolean {
  return kind === 'word' && !RESERVED.test(key);
}

/** Gives its index. The word `servo` may stand before it. */
export function readAxis(compiler: Compiler, cursor: Cursor): number {
  if (!compiler.symbols.has('servo')) cursor.take('servo');
  if (cursor.peek().kind === 'number') return usePort(compiler, 'axis', cursor.next().value);
  if (!isName(cursor.peek())) throw cursor.missing('an axis');
  const { key, text } = cursor.next();
  const meaning = compiler.meaning(key);
  if (meaning?.kind === 'axis') return usePort(compiler, 'axis', meaning.number);
  throw new InputError(`${text} is no axis: end its name as in servo_1, or declare it with "symbol ${text} = servo_1"`);
}

export function readWhole(cursor: Cursor): number {
  const sign = cursor.take('-', '+') === '-' ? -1 : 1;
  if (cursor.peek().kind !== 'number') throw cursor.missing('a number');
  const value = sign * cursor.next().value + 0;
  if (!Number.isInteger(value) || value > LARGEST_VALUE || value < -LARGEST_VALUE - 1)
    throw new InputError(`${cursor.peek(-1).text} is not a whole number of 32 bits`);
  return value;
}

/** A register's number may stand apart from its name, as in `Mark R16002` or `register 17001`. */
function readName(compiler: Compiler, cursor: Cursor, what: string): [Token, Meaning | undefined] {
  if (!isName(cursor.peek())) throw cursor.missing(what);
  const token = cursor.next();
  const meaning = compiler.meaning(token.key);
  if (!meaning && /^reg(ister)?$/.test(token.key) && cursor.runsOn && cursor.peek().kind === 'number')
    return [token, { kind: 'register', number: readWhole(cursor) }];
  if (meaning || !cursor.runsOn || !/^r\d+$/.test(cursor.peek().key)) return [token, meaning];
  return [token, compiler.meaning(cursor.next().key)];
}

function namedValue(compiler: Compiler, { key, text, line }: Token): NamedValue {
  const { named } = compiler;
  let value = named.get(key);
  if (value) return value;
  if (compiler.isSent) {
    const spellings = [...named.values()].map(({ spelling }) => spelling);
    throw new InputError(`the program has no value ${text}${suggest(text, spellings)}`);
  }
  if (named.size >= MOST_NAMED_VALUES) throw new InputError(`a program has at most ${MOST_NAMED_VALUES} named values`);
  value = { spelling: text, place: GENERAL_REGISTERS + named.size, line, stored: false };
  named.set(key, value);
  return value;
}

/** A flag is a named value, and is set while that is not 0. */
export function readFlag(compiler: Compiler, cursor: Cursor): NamedValue {
  const [token, meaning] = readName(compiler, cursor, 'a flag');
  if (meaning) throw new InputError(`the ${meaning.kind} ${token.text} is no flag`);
  return namedValue(compiler, token);
}

function namedReader(compiler: Compiler, token: Token): Reader {
  const { place, spelling } = namedValue(compiler, token);
  const message = `${spelling} has been given no value, so it reads 0`;
  return ({ state, rack }) => {
    if (state.unset.includes(place)) {
      rack.outcomes.push({ kind: 'note', type: 'unset-value', message, line: token.line });
      setValue(state, place, 0);
    }
    return state.values[place];
  };
}

export function readValue(compiler: Compiler, cursor: Cursor): Reader {
  const signed = cursor.peek().kind === 'sign' ? 1 : 0;
  if (cursor.peek(signed).kind === 'number') {
    const value = readWhole(cursor);
    return () => value;
  }
  const negated = cursor.take('-') !== undefined;
  const read = readNamed(compiler, cursor);
  return negated ? (context) => -read(context) | 0 : read;
}

function readNamed(compiler: Compiler, cursor: Cursor): Reader {
  const [token, meaning] = readName(compiler, cursor, 'a value');
  if (!meaning) return namedReader(compiler, token);
  const { kind, number } = meaning;
  if (kind === 'constant') return () => number;
  if (kind === 'register') return registerReader(compiler, number);
  if (kind !== 'axis') throw new InputError(`${token.text} is an ${kind}, which has no value; monitor it`);
  const index = portIndex('axis', number);
  cursor.expect(':');
  const { key, text } = cursor.next();
  const first = PROPERTIES.get(key);
  if (!first) throw new InputError(`an axis has no value "${text}"${suggest(text, PROPERTIES.keys())}`);
  return registerReader(compiler, first + index);
}

/** A value, or two with one operator between them. */
export function readExpression(compiler: Compiler, cursor: Cursor): Reader {
  const left = readValue(compiler, cursor);
  const sign = cursor.take(...Object.keys(OPERATORS));
  if (!sign) return left;
  const [operator, right] = [OPERATORS[sign], readValue(compiler, cursor)];
  if (cursor.take(...Object.keys(OPERATORS))) throw new InputError('an instruction does one operation at a time');
  return (context) => operator(left(context), right(context));
}

export function readDestination(compiler: Compiler, cursor: Cursor): Writer {
  const [token, meaning] = readName(compiler, cursor, 'a register');
  if (meaning?.kind === 'register') return registerWriter(compiler, meaning.number);
  if (meaning) throw new InputError(`nothing can be stored to the ${meaning.kind} ${token.text}`);
  const named = namedValue(compiler, token);
  named.stored = true;
  return ({ state }, value) => setValue(state, named.place, value);
}
