/**
 * Where variables live. Shared ones, and those of the Program block, are cells of the state. Each call of a routine
 * has cells of its own on its task. An address is a plain number, so that a reference survives a snapshot.
 */
import { call, returnFromCall, type Task } from '../machine/task.js';
import type { Cell, Run } from './values.js';

export const MOST_SHARED_CELLS = 200_000;
export const MOST_LOCAL_CELLS = 20_000;
/** A routine's own values, with the results that it keeps while it calls functions. */
export const MOST_FRAME_CELLS = 40_000;
const PAGE = 1 << 20;

export interface Activation {
  cells: Cell[];
  kind: 'program' | 'call' | 'event' | 'error';
  /** For a function, the caller's cell for its result; for an event, its number. Otherwise -1. */
  tag: number;
  /** For an error handler: whether the task goes on afterwards. */
  resumes: boolean;
}

/** One for the task itself, then one for each of its frames. */
export function activations(task: Task): Activation[] {
  task.own ??= [{ cells: [], kind: 'program', tag: -1, resumes: true }];
  return task.own as Activation[];
}

export function localCells(task: Task): Cell[] {
  return activations(task)[task.frames.length].cells;
}

export function setLocal(task: Task, slot: number, value: Cell): void {
  const cells = localCells(task);
  while (cells.length < slot) cells.push(0);
  cells[slot] = value;
}

export function localAddress(task: Task, slot: number): number {
  return (task.frames.length + 1) * PAGE + slot;
}

function pageOf({ state }: Run, task: Task, address: number): Cell[] {
  return address < PAGE ? state.cells : activations(task)[Math.floor(address / PAGE) - 1].cells;
}

export function load(context: Run, task: Task, address: number): Cell {
  return pageOf(context, task, address)[address % PAGE];
}

export function store(context: Run, task: Task, address: number, value: Cell): void {
  pageOf(context, task, address)[address % PAGE] = value;
}

export function enter(task: Task, address: number, activation: Activation): void {
  call(task, address);
  activations(task).push(activation);
}

export function leave(task: Task): Activation {
  const activation = activations(task)[task.frames.length];
  if (task.frames.length > 0) activations(task).pop();
  returnFromCall(task);
  return activation;
}
