/** The 6K's run-time errors, in the words that the controller uses. */
import { ControllerError } from '../machine/task.js';

export const MESSAGES = {
  noMaster: 'FOLMAS NOT SPECIFIED',
  zeroRate: 'INCORRECT DATA',
  conditions: 'INVALID CONDITIONS FOR COMMAND',
  data: 'INVALID DATA',
  master: 'INVALID FOLMAS SPECIFIED',
  ratio: 'INVALID RATIO',
  moving: 'MOTION IN PROGRESS',
  following: 'NOT VALID DURING FOLLOWING MOTION',
  ramping: 'NOT VALID DURING RAMP',
} as const;

export const MOST_COUNTS = 999_999_999;

/** Aborts a stored program. Outside one there is nothing to abort, and the next line runs. */
export class ExecutionError extends ControllerError {
  constructor(message: string) {
    super(message, true);
  }
}

export function within(value: number, least: number, most: number): number {
  if (!(value >= least && value <= most)) throw new ExecutionError(MESSAGES.data);
  return value;
}

export function wholeWithin(value: number, least: number, most: number): number {
  if (!Number.isInteger(value)) throw new ExecutionError(MESSAGES.data);
  return within(value, least, most);
}
