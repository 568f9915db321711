/** Run-time errors. One that no handler takes stops its task, and motion goes on. */
import { ControllerError } from '../machine/task.js';

/** The numbers that `Catch` sees. Those from 90001 are Lineshaft's own, since the manual gives none. */
export const ERROR = {
  positionError: 3017,
  division: 8001,
  value: 90001,
  index: 90002,
  motion: 90003,
  cam: 90004,
  axisFault: 90005,
} as const;

export const FIRST_USER_ERROR = 20001;
export const LAST_USER_ERROR = 21000;

export class BasicError extends ControllerError {
  constructor(
    readonly code: number,
    message: string,
  ) {
    super(message, true);
  }
}

export function finite(value: number, what: string): number {
  if (Number.isFinite(value)) return value;
  throw new BasicError(ERROR.value, `${what} has no result that a variable can hold`);
}

/** Throws unless `holds`. `range` finishes the sentence "X must be". */
export function demand(holds: boolean, name: string, range: string, value: number): void {
  if (!holds) throw new BasicError(ERROR.value, `${name} must be ${range}, not ${value}`);
}
