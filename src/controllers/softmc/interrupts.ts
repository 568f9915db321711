/** What cuts into the program: its events, and its error handlers. */
import { reportError } from '../machine/machine.js';
import { isRunning, jump, MOST_CALL_DEPTH, type Task } from '../machine/task.js';
import type { Declarations, EventHandler } from './compiler.js';
import type { BasicError } from './errors.js';
import { activations, enter, leave } from './memory.js';
import type { Run } from './values.js';

/** Whether an event of this priority has to wait for a handler that is running. */
function isOutranked(task: Task, events: EventHandler[], priority: number): boolean {
  return activations(task).some(
    ({ kind, tag }) => kind === 'error' || (kind === 'event' && events[tag].priority <= priority),
  );
}

/** An event fires when its condition comes true. The most urgent of those that have fired interrupts the program. */
export function scanEvents(context: Run, events: EventHandler[]): void {
  const task = context.tasks[0];
  if (!isRunning(task)) return;
  for (let index = 0; index < events.length; index++) {
    const watch = context.state.events[index];
    if (!watch.on || context.rack.tick < watch.dueTick) continue;
    const { condition, scanTicks } = events[index];
    watch.dueTick = context.rack.tick + scanTicks;
    // A condition that fails leaves its event off, or it would fail on every tick.
    watch.on = false;
    const holds = condition?.(context, task) !== 0;
    watch.on = true;
    if (holds && !watch.held) watch.pending = true;
    watch.held = holds && condition !== undefined;
  }
  startEvent(context, events);
}

function startEvent({ state, tasks }: Run, events: EventHandler[]): void {
  let chosen = -1;
  for (let index = 0; index < events.length; index++)
    if (state.events[index].pending && (chosen < 0 || events[index].priority < events[chosen].priority)) chosen = index;
  if (chosen < 0 || !isRunning(tasks[0]) || isOutranked(tasks[0], events, events[chosen].priority)) return;
  state.events[chosen].pending = false;
  enter(tasks[0], events[chosen].address, { cells: [], kind: 'event', tag: chosen, resumes: true });
}

/** Goes to the catch of the nearest Try, in this routine or in those that called it. */
function catchInTry(task: Task, { guards }: Declarations, code: number): boolean {
  for (let depth = task.frames.length; depth >= 0; depth--) {
    const address = task.frames[depth]?.current ?? task.current;
    const found = guards
      .filter(({ from, to }) => address >= from && address < to)
      .map(({ catches }) => catches.find(({ matches }) => matches(code)))
      .findLast((each) => each !== undefined);
    if (found) {
      while (task.frames.length > depth) leave(task);
      jump(task, found.address);
      return true;
    }
    if (activations(task)[depth].kind !== 'call') break;
  }
  return false;
}

/** Runs OnError or OnSystemError, if one takes this error. `resumes` is whether the task goes on by itself after it. */
export function callHandler(task: Task, { handlers }: Declarations, code: number, resumes: boolean): boolean {
  const found = handlers.flat().find(({ matches }) => matches(code));
  if (!found || task.sent !== null || !isRunning(task) || task.frames.length >= MOST_CALL_DEPTH) return false;
  if (activations(task).some(({ kind }) => kind === 'error')) return false;
  enter(task, found.address, { cells: [], kind: 'error', tag: -1, resumes });
  return true;
}

export function trap(context: Run, task: Task, declared: Declarations, error: BasicError, line: number): boolean {
  const { code, message } = error;
  context.state.lastError = { code, message };
  if (catchInTry(task, declared, code)) {
    context.rack.outcomes.push({ kind: 'note', type: 'caught-error', message, line });
    return true;
  }
  if (!callHandler(task, declared, code, false)) return false;
  // The handler may well let the task stop, so the error is still listed.
  reportError(context.rack, message, line);
  return true;
}
