/** What the controller watches on every tick, whatever the program is doing. */
import { definePosition, isMoving } from '../../motion/axis.js';
import { GearPhase } from '../../motion/gear.js';
import type { Edge } from '../../motion/inputs.js';
import { releaseHeldMove } from '../../motion/moves.js';
import { latchActual, latchCommand, latchMaster } from '../../motion/rack.js';
import { isInWindow, passCyclePoint } from '../../motion/sync-marks.js';
import { ControllerError, call, isRunning, jump } from '../machine/task.js';
import { holds } from './expressions.js';
import { type Column, columnOf } from './fields.js';
import { defineFrame, errorOf, setInFrame } from './follower.js';
import { AXES, type Model4000, type SyncMark } from './state.js';
import { awaitRisingMaster, stepsPast } from './waits.js';

function capture({ axis, settings }: Column, mark: SyncMark, fraction: number): void {
  mark.captured = settings.encoderMode ? latchActual(axis, fraction) : latchCommand(axis, fraction);
}

function heedTrigger(column: Column, edge: Edge): void {
  const { context, axis, following } = column;
  const { masterMark, followerMark, wait } = following;
  if (masterMark.input === edge.input) capture(column, masterMark, edge.fraction);
  if (followerMark.input === edge.input) capture(column, followerMark, edge.fraction);
  if (wait?.kind === 'trigger' && wait.input === edge.input) following.wait = null;
  if (following.frameTrigger === edge.input)
    defineFrame(column, latchMaster(context.rack, axis, edge), latchCommand(axis, edge.fraction) - axis.offset);
}

function heedCyclePoint(column: Column, mark: SyncMark): void {
  if (!mark.point) return;
  const { axis, following } = column;
  const fraction = passCyclePoint(axis.cycle, mark.point, following.previousMaster, axis.master.position);
  if (fraction >= 0) capture(column, mark, fraction);
}

/** Also before a shift starts, which may be in the tick of the move that clears the count. */
export function clearShiftIfDue({ axis, following }: Column): void {
  if (following.clearsShiftAt === '' || axis.held) return;
  const steady = axis.gear.phase === GearPhase.constant || axis.gear.phase === GearPhase.idle;
  if (following.clearsShiftAt === 'ratio' ? !steady : isMoving(axis)) return;
  following.clearsShiftAt = '';
  axis.shift = 0;
}

function watchFollower(column: Column): void {
  const { context, axis, following } = column;
  const { edges } = context.rack.inputs;
  for (let i = 0; i < edges.length; i++) if (edges[i].triggers) heedTrigger(column, edges[i]);
  awaitRisingMaster(axis);
  heedCyclePoint(column, following.masterMark);
  heedCyclePoint(column, following.followerMark);
  following.previousMaster = axis.master.position;
  if (following.wait && stepsPast(axis, following.wait) >= 0) following.wait = null;
  clearShiftIfDue(column);
  if (!following.toleranceExceeded && Math.abs(errorOf(column)) > following.tolerance)
    following.toleranceExceeded = isInWindow(axis.cycle, following.windowStart, following.windowWidth);
}

function heedTrip(column: Column): void {
  const { context, axis, settings, following } = column;
  settings.tripTick = axis.tripTick;
  settings.homing = false;
  following.moveWait = null;
  // Stopping at a limit takes the axis off its carrier.
  if (axis.carrier.phase === GearPhase.idle) setInFrame(column, false);
  if (!isRunning(context.tasks[0])) return;
  const cause = axis.trip.endsWith('limit') ? 'reached an end of travel' : 'faulted';
  throw new ControllerError(`the program is aborted because axis ${axis.number} ${cause}`, true);
}

/** The program holds until the scan has branched on a missed move, or its next statements could clear the error. */
export function isWaitErrorDue(context: Model4000): boolean {
  return (
    isRunning(context.tasks[0]) &&
    context.state.interrupts.some(({ cause }) => cause.kind === 'WT_ERR' && holds(context, cause))
  );
}

function interrupt(context: Model4000, waits: ReadonlySet<number>): void {
  const { interrupts, axes } = context.state;
  const [task] = context.tasks;
  const due = interrupts.findIndex(({ cause }) => holds(context, cause));
  if (due < 0 || !isRunning(task)) return;
  const [{ address, returns }] = interrupts.splice(due, 1);
  for (const { following } of axes) following.wait = null;
  if (waits.has(task.current)) task.waiting = false;
  if (returns) call(task, address);
  else jump(task, address);
}

export function scan(context: Model4000, waits: ReadonlySet<number>): void {
  const { axes } = context.rack;
  for (let index = 0; index < AXES; index++) {
    const axis = axes[index];
    if (!axis.used) continue;
    const column = columnOf(context, index);
    const { settings } = column;
    if (axis.master.signal >= 0) watchFollower(column);
    if (settings.startsWith >= 0 && !axes[settings.startsWith].held) {
      settings.startsWith = -1;
      releaseHeldMove(axis);
    }
    if (axis.tripTick !== settings.tripTick) heedTrip(column);
    if (settings.homing && !axis.held && !isMoving(axis)) {
      settings.homing = false;
      definePosition(axis, 0);
    }
  }
  if (context.state.interrupts.length > 0) interrupt(context, waits);
}
