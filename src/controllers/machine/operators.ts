/** The arithmetic and comparisons that the languages share. Each parses its own expressions. */
import { ControllerError } from './task.js';

export type Operator<Result> = (left: number, right: number) => Result;

function finite(value: number): number {
  if (!Number.isFinite(value)) throw new ControllerError('the result is too large for a variable');
  return value;
}

export const ARITHMETIC: Readonly<Record<string, Operator<number>>> = {
  '+': (left, right) => finite(left + right),
  '-': (left, right) => finite(left - right),
  '*': (left, right) => finite(left * right),
  '/': (left, right) => {
    if (right === 0) throw new ControllerError('division by zero');
    return finite(left / right);
  },
};

export const COMPARISONS: Readonly<Record<string, Operator<boolean>>> = {
  '=': (left, right) => left === right,
  '<>': (left, right) => left < right || left > right,
  '<': (left, right) => left < right,
  '<=': (left, right) => left <= right,
  '>': (left, right) => left > right,
  '>=': (left, right) => left >= right,
};
