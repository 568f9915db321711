/** One thread of a program. It is plain data: the instructions are code, and are compiled again from the text. */

export const ENDED = -1;
export const MOST_CALL_DEPTH = 64;

interface Frame {
  next: number;
  current: number;
  waiting: boolean;
  memo: number[];
  loops: number[];
}

export interface Task {
  /** The address to run next, or `ENDED`. */
  next: number;
  /** The address last begun. */
  current: number;
  /** Whether that instruction's `until` has yet to come true. */
  waiting: boolean;
  /** What a waiting instruction needs to remember, such as its deadline. */
  memo: number[];
  /** Loop counters of the routine being run, by nesting depth, so that jumping out of a loop leaves nothing behind. */
  loops: number[];
  frames: Frame[];
  paused: boolean;
  /** For a statement sent from outside: its text. */
  sent: string | null;
  /** What the language keeps for each task, such as local variables. It is plain data too. */
  own?: unknown;
}

/**
 * A run-time error of the simulated controller. An instruction throws it; the machine lists it and goes on with the
 * next statement, or ends the task if it `aborts`. It is no `Error`, since a stack trace would only cost time.
 */
export class ControllerError {
  constructor(
    readonly message: string,
    readonly aborts = false,
  ) {}
}

export function createTask(next: number, sent: string | null = null): Task {
  return { next, current: ENDED, waiting: false, memo: [], loops: [], frames: [], paused: false, sent };
}

export function isRunning(task: Task): boolean {
  return task.next !== ENDED || task.waiting;
}

/** Also ends a wait. */
export function jump(task: Task, address: number): void {
  task.next = address;
  task.waiting = false;
}

/** A subroutine call. Made between statements it is an interrupt, and a wait that it cuts into goes on afterwards. */
export function call(task: Task, address: number): void {
  if (task.frames.length >= MOST_CALL_DEPTH)
    throw new ControllerError(`calls are nested more than ${MOST_CALL_DEPTH} deep`, true);
  const { next, current, waiting, memo, loops } = task;
  task.frames.push({ next, current, waiting, memo, loops });
  task.memo = [];
  task.loops = [];
  jump(task, address);
}

/** Back to the caller; with none, the task ends. */
export function returnFromCall(task: Task): void {
  const frame = task.frames.pop();
  if (frame) Object.assign(task, frame);
  else endTask(task);
}

export function endTask(task: Task): void {
  jump(task, ENDED);
  task.frames = [];
  task.loops = [];
  task.paused = false;
}
