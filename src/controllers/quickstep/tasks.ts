/** Parallel tasks. The first of the machine's tasks is the main one, and those that were sent take no part. */
import { createTask, endTask, isRunning, type Task } from '../machine/task.js';
import { fault, type Quickstep } from './state.js';
import { Memo, type StepTarget, transfer } from './steps.js';

/** This leaves the machine room for instructions that are sent. */
export const MOST_PROGRAM_TASKS = 24;

/** `pending` is how many of the tasks that it started have yet to say `done`. */
interface Family {
  id: number;
  parent: number | null;
  pending: number;
}

const familyOf = (task: Task): Family | undefined => task.own as Family | undefined;
const runningTasks = (tasks: Task[]): Task[] => tasks.filter((task) => task.sent === null && isRunning(task));
const withId = (tasks: Task[], id: number | null): Task | undefined => tasks.find((task) => familyOf(task)?.id === id);

export function startTasks(context: Quickstep, parent: Task, targets: StepTarget[]): void {
  const { tasks } = context;
  if (runningTasks(tasks).length + targets.length > MOST_PROGRAM_TASKS)
    throw fault(`at most ${MOST_PROGRAM_TASKS} tasks can run at once`);
  const family = familyOf(parent) ?? { id: 0, parent: null, pending: 0 };
  family.pending = targets.length;
  parent.own = family;
  for (const target of targets) {
    let id = 1;
    while (withId(tasks, id)) id++;
    const task = createTask(target.address);
    task.own = { id, parent: family.id, pending: 0 } satisfies Family;
    // It begins as a jump of the parent's would, so a loop through `do` also goes round once a tick.
    task.current = parent.current;
    task.memo = parent.memo.slice(0, Memo.startTick);
    transfer(context, task, target);
    tasks.push(task);
  }
}

export const areTasksDone = (_: Quickstep, task: Task): boolean => familyOf(task)?.pending === 0;

export function finishTask({ tasks }: Quickstep, task: Task): void {
  const parent = withId(tasks, familyOf(task)?.parent ?? null);
  if (parent) (parent.own as Family).pending--;
  endTask(task);
}

export function endProgram({ tasks }: Quickstep): void {
  for (const task of runningTasks(tasks)) endTask(task);
}

/** The task that is kept becomes the main one. */
export function cancelOthers({ tasks }: Quickstep, kept: Task): void {
  for (const task of runningTasks(tasks)) if (task !== kept) endTask(task);
  for (const task of tasks) if (task.own) task.own = null;
  tasks[tasks.indexOf(kept)] = tasks[0];
  tasks[0] = kept;
}

/** Between ticks, since the machine goes through the list by index. */
export function dropEndedTasks({ tasks }: Quickstep): void {
  for (let i = tasks.length - 1; i > 0; i--) if (tasks[i].sent === null && !isRunning(tasks[i])) tasks.splice(i, 1);
}
