/** Typed expressions as they are once compiled. An axis or a cam is its number from 1, and 0 is none. */
import { InputError } from '../../text/input-error.js';
import type { Context } from '../machine/language.js';
import type { Task } from '../machine/task.js';
import { BasicError, ERROR } from './errors.js';
import type { State } from './state.js';

export const MOST_STRING_CHARACTERS = 1000;
export const MOST_LONG = 2147483647;

export type Type = 'long' | 'double' | 'string' | 'axis' | 'cam';
export type Cell = number | string;
export type Run = Context<State>;
export type Reader<Result = number> = (context: Run, task: Task) => Result;
export type Writer<Given = Cell> = (context: Run, task: Task, value: Given) => void;

export interface Value {
  type: Type;
  read: Reader<Cell>;
  /** Its value, if that is known before the run. */
  constant?: Cell;
  write?: Writer;
  /** Where a variable is kept, so that it can be passed by reference. */
  address?: Reader;
}

const CALLED: Record<Type, string> = {
  long: 'a number',
  double: 'a number',
  string: 'a string',
  axis: 'an axis',
  cam: 'a cam',
};

export function constant(type: Type, value: Cell): Value {
  return { type, read: () => value, constant: value };
}

/** Makes a constant of a value whose operands all are. An error in it is left for the run, where it can be caught. */
export function folded(value: Value, ...operands: Value[]): Value {
  if (operands.some((operand) => operand.constant === undefined)) return value;
  try {
    return constant(value.type, (value.read as () => Cell)());
  } catch (error) {
    if (error instanceof BasicError) return value;
    throw error;
  }
}

export function isNumeric({ type }: Value): boolean {
  return type === 'long' || type === 'double';
}

function toLong(value: number): number {
  const whole = Math.trunc(value) + 0;
  if (whole > MOST_LONG || whole < -MOST_LONG - 1) throw new BasicError(ERROR.value, `${value} does not fit a Long`);
  return whole;
}

export function limited(text: string): string {
  if (text.length <= MOST_STRING_CHARACTERS) return text;
  throw new BasicError(ERROR.value, `a string has at most ${MOST_STRING_CHARACTERS} characters`);
}

/** Any value as Print shows it. */
export function shown({ type, read }: Value): Reader<string> {
  if (type !== 'cam' && type !== 'axis') return (context, task) => String(read(context, task));
  return (context, task) => context.state.names[type][(read(context, task) as number) - 1] ?? '';
}

export function converted(value: Value, type: Type): Reader<Cell> {
  const { read } = value;
  if (type === 'long' && isNumeric(value)) return (context, task) => toLong(read(context, task) as number);
  if (type === value.type || (type === 'double' && isNumeric(value))) return read;
  if (type === 'cam' && value.constant === 0) return read;
  if (type === 'string' && value.type === 'cam') return shown(value);
  throw new InputError(`${CALLED[type]} is needed here, not ${CALLED[value.type]}`);
}

export function numeric(value: Value, type: Exclude<Type, 'string'> = 'double'): Reader {
  return converted(value, type) as Reader;
}
