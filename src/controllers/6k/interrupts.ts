/** The ON program and the error program, which cut into whatever the controller is running. */
import { call, ENDED, endTask, returnFromCall, type Task } from '../machine/task.js';
import type { Handler, SixK, State } from './state.js';

/** Whether the program's task is within this handler. Ending the task leaves it, too. */
function isInside(handler: Handler, task: Task): boolean {
  if (task.frames.length < handler.depth) handler.depth = 0;
  return handler.depth > 0;
}

function addressOf({ deletedPrograms }: State, { program }: Handler): number | undefined {
  return program && !deletedPrograms.includes(program.name) ? program.address : undefined;
}

function enter(handler: Handler, task: Task, address: number): void {
  call(task, address);
  handler.depth = task.frames.length;
}

/** After a JUMP nothing leads back, so a handler counts as over. */
export function leaveHandlers({ onHandler, errorHandler }: State): void {
  onHandler.depth = 0;
  errorHandler.depth = 0;
}

export function returnFromProgram({ state, tasks }: SixK, task: Task): void {
  const wasCalledByText = task.frames.length === 1 && state.onHandler.depth !== 1 && state.errorHandler.depth !== 1;
  returnFromCall(task);
  if (task !== tasks[0]) return;
  if (wasCalledByText) state.programFinished = true;
  isInside(state.onHandler, task);
  isInside(state.errorHandler, task);
}

export function endProgram({ state, tasks }: SixK): void {
  endTask(tasks[0]);
  leaveHandlers(state);
}

export function isChecked({ checkedErrors }: State, bit: number): boolean {
  return ((checkedErrors >>> (bit - 1)) & 1) === 1;
}

export function isInErrorProgram({ state, tasks }: SixK): boolean {
  return isInside(state.errorHandler, tasks[0]);
}

/**
 * Runs the error program for a bit of ER, and answers whether it has the error in hand.
 * After a `fatal` error there is nothing to come back to.
 */
export function raiseError(context: SixK, bit: number, fatal: boolean): boolean {
  const { state, tasks } = context;
  const address = addressOf(state, state.errorHandler);
  if (address === undefined || !isChecked(state, bit)) return false;
  if (isInErrorProgram(context)) {
    // It is not started twice, but it must no longer return to the program that it cut into.
    if (fatal) Object.assign(tasks[0].frames[state.errorHandler.depth - 1], { next: ENDED, waiting: false });
    return true;
  }
  if (fatal) endProgram(context);
  enter(state.errorHandler, tasks[0], address);
  return true;
}

/** The conditions that hold, as the bits of ONCOND. */
function conditionsMet({ rack, state: { on, reals } }: SixK): number {
  let met = on.inputMask !== 0 && ((rack.inputs.bits ^ on.inputBits) & on.inputMask) === 0 ? OnBit.inputs : 0;
  for (let i = 0; i < on.ranges.length; i++) {
    const range = on.ranges[i];
    if (range && (reals[i] <= range.low || reals[i] >= range.high)) met |= OnBit.firstVariable << i;
  }
  return met & on.enabled;
}

export const OnBit = { inputs: 1, userStatus: 2, firstVariable: 4 } as const;

/** A condition calls the ON program once, and has to go false before it can again. */
export function watchOnConditions(context: SixK): void {
  const { state, tasks } = context;
  const met = conditionsMet(context);
  state.on.served &= met;
  if (met === state.on.served || tasks[0].paused) return;
  const address = addressOf(state, state.onHandler);
  if (address === undefined || isInside(state.onHandler, tasks[0]) || isInErrorProgram(context)) return;
  state.on.served = met;
  enter(state.onHandler, tasks[0], address);
}
