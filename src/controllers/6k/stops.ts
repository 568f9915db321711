/** Stopping, killing, pausing and continuing, whether a statement or an input asks for it. */
import { isGeared, isMoving } from '../../motion/axis.js';
import { enableDrive, remainderOf, startMove, stopAxis } from '../../motion/moves.js';
import { isRunning } from '../machine/task.js';
import { endProgram, isInErrorProgram, raiseError } from './interrupts.js';
import { cancelStart } from './starts.js';
import type { SixK } from './state.js';
import { ErrorBit, isInputOn, isShifting } from './status-tables.js';
import { killRateOf, ratesOf } from './units.js';

/** With `resumable`, what is left of each move is kept for a C. */
export function stopAxes({ rack, state }: SixK, axes: readonly number[], resumable: boolean): void {
  for (const index of axes) {
    const [axis, settings] = [rack.axes[index], state.axes[index]];
    const isOnlyShifting = isShifting(axis, settings) && !isGeared(axis);
    const remainder = settings.lastMove && !isOnlyShifting ? remainderOf(axis, settings.lastMove) : null;
    settings.interruptedMove = resumable ? (remainder ?? settings.interruptedMove) : null;
    settings.shift = null;
    cancelStart(axis, settings);
    stopAxis(axis, ratesOf(settings).deceleration || killRateOf(settings));
  }
  state.continuing = false;
}

export function killAxes({ rack, state }: SixK, axes: readonly number[]): void {
  for (const index of axes) {
    const [axis, settings] = [rack.axes[index], state.axes[index]];
    settings.interruptedMove = null;
    settings.shift = null;
    cancelStart(axis, settings);
    stopAxis(axis, killRateOf(settings));
    if (settings.killsDrive) enableDrive(axis, false);
  }
}

/** Ends the program, and hands over to the error program if that checks this bit of ER. */
export function halt(context: SixK, errorBit: number): void {
  const wasHandling = isInErrorProgram(context);
  endProgram(context);
  if (!wasHandling) raiseError(context, errorBit, true);
  // Stop routines count on this: they stop harder with an S, and do the rest when they are entered again.
  else if (isInputOn(context, 'D')) raiseError(context, ErrorBit.stopInput, true);
}

export function pause({ state, tasks }: SixK): void {
  tasks[0].paused = isRunning(tasks[0]);
  state.continuing = false;
}

/** Once the stopped axes are at rest, their moves and the program go on. It is asked on every tick until then. */
export function tryToContinue({ rack, state, tasks }: SixK): void {
  state.continuing = rack.order.some((index) => state.axes[index].interruptedMove && isMoving(rack.axes[index]));
  if (state.continuing) return;
  for (const index of rack.order) {
    const [axis, settings] = [rack.axes[index], state.axes[index]];
    const move = settings.interruptedMove;
    settings.interruptedMove = null;
    if (move && !state.programFinished && axis.drive.enabled) startMove(axis, move);
  }
  tasks[0].paused = false;
}
