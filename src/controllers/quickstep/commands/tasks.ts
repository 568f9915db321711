/** The instructions that start and end parallel tasks, and the flags by which those signal to each other. */
import { InputError } from '../../../text/input-error.js';
import { type Commands, type Compiler, modelled } from '../compiler.js';
import { readFlag } from '../operands.js';
import { setValue } from '../state.js';
import { emitExit, readTarget } from '../steps.js';
import { areTasksDone, cancelOthers, endProgram, finishTask, startTasks } from '../tasks.js';
import type { Cursor } from '../tokens.js';

function requireStep(compiler: Compiler, word: string): void {
  if (compiler.isSent) throw new InputError(`${word} belongs to a step, and cannot be sent`);
}

function readStoredFlag(compiler: Compiler, cursor: Cursor): number {
  const flag = readFlag(compiler, cursor);
  flag.stored = true;
  return flag.place;
}

const flagSetter = (value: number) =>
  modelled((compiler, cursor) => {
    const place = readStoredFlag(compiler, cursor);
    compiler.emit(({ state }) => setValue(state, place, value));
  });

export const TASKS: Commands = {
  do: modelled((compiler, cursor) => {
    requireStep(compiler, 'do');
    cursor.expect('(');
    const targets = [readTarget(compiler, cursor)];
    while (!cursor.take(')')) {
      cursor.take(',');
      if (cursor.peek().key === 'goto') throw cursor.missing('")"');
      targets.push(readTarget(compiler, cursor));
    }
    compiler.emit((context, task) => startTasks(context, task, targets));
    emitExit(compiler, cursor, areTasksDone);
    // What becomes of the tasks if their step is left early is not known.
    if (compiler.exits.length > 1 || !['step', 'end'].includes(cursor.peek().kind))
      throw new InputError('do must be the last instruction of its step, and the only way out of it');
  }),

  done: modelled((compiler) => compiler.emit(compiler.isSent ? endProgram : finishTask)),

  cancel: modelled((compiler, cursor) => {
    requireStep(compiler, 'cancel');
    cursor.expect('other');
    cursor.expect('tasks');
    compiler.emit(cancelOthers);
  }),

  set: flagSetter(1),
  clear: flagSetter(0),

  test: modelled((compiler, cursor) => {
    requireStep(compiler, 'test and set');
    cursor.expect('and', '&');
    cursor.expect('set');
    const place = readStoredFlag(compiler, cursor);
    emitExit(compiler, cursor, ({ state }) => {
      if (state.values[place] !== 0) return false;
      setValue(state, place, 1);
      return true;
    });
  }),
};
