/**
 * A step runs its instructions once, in order. Each monitor, if and delay is tried as it is reached, and from the end
 * of the step all of them are tried on every tick, until one leads to another step.
 */
import { InputError } from '../../text/input-error.js';
import type { Target } from '../machine/assembler.js';
import { endTask, jump, type Task } from '../machine/task.js';
import type { Compiler, Exit } from './compiler.js';
import type { Quickstep } from './state.js';
import type { Cursor } from './tokens.js';

/** Places in the task's memo: the tick of the last jump back, the tick that the step waits for, then the delays' ends. */
export const Memo = { loopTick: 0, startTick: 1, deadlines: 2 } as const;

/** `absence` is what to say on going to a step that an excerpt lacks. */
export interface StepTarget extends Target {
  absence?: { message: string; line: number };
}

export function remember(task: Task, place: number, value: number): void {
  while (task.memo.length < place) task.memo.push(-1);
  task.memo[place] = value;
}

/** A loop with no wait in it goes round once a tick, so that it yields between steps and never within one. */
export function transfer({ rack }: Quickstep, task: Task, { address, absence }: StepTarget): void {
  if (absence) rack.outcomes.push({ kind: 'note', type: 'missing-step', ...absence });
  if (address <= task.current) {
    const tick = task.memo[Memo.loopTick] === rack.tick ? rack.tick + 1 : rack.tick;
    remember(task, Memo.loopTick, tick);
    remember(task, Memo.startTick, tick);
  }
  jump(task, address);
}

/** Reads what follows `goto`. */
export function readTarget(compiler: Compiler, cursor: Cursor): StepTarget {
  if (cursor.peek().kind !== 'word') throw cursor.missing('the name of a step');
  let name = cursor.next().text;
  while (cursor.runsOn && cursor.take('-')) name += `-${cursor.next().text}`;
  name = name.toUpperCase();
  if (name === 'NEXT' && !compiler.isSent) return compiler.nextStep;
  if (!compiler.isExcerpt || compiler.steps.has(name)) return compiler.label(name, 'step');
  const message = `this listing begins after step 1 and has no step ${name}, so going there ends the program`;
  compiler.notice(message);
  return { address: compiler.here + PAST_THE_END, absence: { message, line: compiler.line } };
}

/** More instructions than a program can have. */
const PAST_THE_END = 1 << 26;

/** Each is tried on every tick. */
export const MOST_EXITS = 256;

export function emitExit(compiler: Compiler, cursor: Cursor, isDue: Exit['isDue']): void {
  if (compiler.isSent) throw new InputError('monitor, if and delay belong to a step, and cannot be sent');
  if (cursor.take('go')) cursor.expect('to');
  else cursor.expect('goto');
  const target = readTarget(compiler, cursor);
  if (compiler.exits.length >= MOST_EXITS) throw new InputError(`a step has at most ${MOST_EXITS} ways out`);
  compiler.exits.push({ isDue, target });
  compiler.emit((context, task) => {
    if (isDue(context, task)) transfer(context, task, target);
  });
}

const nothing = (): void => {};

export function closeStep(compiler: Compiler): void {
  const { exits } = compiler;
  compiler.emit(exits.length > 0 ? nothing : (_, task) => endTask(task), (context, task) => {
    for (let i = 0; i < exits.length; i++) {
      if (!exits[i].isDue(context, task)) continue;
      transfer(context, task, exits[i].target);
      return true;
    }
    return exits.length === 0;
  });
  compiler.nextStep.address = compiler.here;
  compiler.nextStep = { address: -1 };
  compiler.exits = [];
}

export function openStep(compiler: Compiler, name: string): void {
  if (name !== '') compiler.defineLabel(name.toUpperCase());
  compiler.emit(nothing, ({ rack }, task) => rack.tick >= (task.memo[Memo.startTick] ?? 0));
}
