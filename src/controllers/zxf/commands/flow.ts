/** Sequences, branches, loops, and the reset. */
import { InputError } from '../../../text/input-error.js';
import { ControllerError, call, endTask, jump, returnFromCall, type Task } from '../../machine/task.js';
import { action, bare, type Command, type Commands, type Compiler, modelled } from '../compiler.js';
import { compileCondition, compileValue, type Range } from '../expressions.js';
import { setPosition, stop } from '../moves.js';
import { PRIMARY } from '../primary.js';
import { MOST_COUNTS, MOST_SEQUENCES, POWER_UP_SEQUENCE, type Zxf } from '../state.js';

const SEQUENCE: Range = { least: 1, most: MOST_SEQUENCES, whole: true };

function enter({ state }: Zxf, task: Task, number: number, calls: boolean): void {
  const address = state.sequences[number];
  if (address < 0) throw new ControllerError(`sequence ${number} is not stored`);
  if (number === POWER_UP_SEQUENCE) state.poweredUp = true;
  if (calls) call(task, address);
  else jump(task, address);
}

/** From outside a definition a jump is a call too, so that the text goes on when the sequences end. */
function branch(calls: boolean): Command {
  return modelled((compiler, args, word) => {
    const number = compileValue(compiler, word, args, SEQUENCE);
    if (/^\d+$/.test(args) && !compiler.sequences.has(Number(args)))
      throw new InputError(`there is no sequence ${Number(args)}; XD${Number(args)} would define it`);
    const fromText = !compiler.enclosing('XD');
    compiler.runsSequence ||= fromText;
    compiler.emit((context, task) => {
      const { tasks } = context;
      if (task.sent === null || !fromText) return enter(context, task, number(context), calls || fromText);
      // The sequence becomes the program, so that a later stop finds it there.
      if (tasks[0].next >= 0 || tasks[0].waiting) throw new ControllerError(`${word} is ignored: a program is running`);
      enter(context, tasks[0], number(context), true);
    });
  });
}

function runPowerUp(context: Zxf, task: Task): void {
  if (context.state.sequences[POWER_UP_SEQUENCE] >= 0) enter(context, task, POWER_UP_SEQUENCE, true);
}

/** The end of the text stands for power-up, unless the text has already run that sequence. */
export function emitPowerUp(compiler: Compiler): void {
  compiler.emit((context, task) => {
    if (!context.state.poweredUp) runPowerUp(context, task);
  });
}

function reset(context: Zxf, task: Task): void {
  const { rack, state, tasks } = context;
  stop(context, true);
  setPosition(context, 0);
  state.counterZero = rack.signals[PRIMARY];
  state.profiling = false;
  rack.outputs = 0;
  if (task.sent !== null) endTask(tasks[0]);
  else if (task.frames.length > 0) {
    task.frames.length = 1;
    returnFromCall(task);
  }
  runPowerUp(context, tasks[0]);
}

export const FLOW: Commands = {
  XD: modelled((compiler, args) => {
    if (compiler.program) throw new InputError('a definition cannot be sent to a running controller');
    const outer = compiler.enclosing('XD');
    if (outer) throw new InputError(`XD comes before the XT of the XD of line ${outer.line}`);
    const { end } = compiler.openBlock('XD');
    const number = compileValue(compiler, 'XD', args, SEQUENCE);
    if (!/^\d+$/.test(args)) throw new InputError(`XD needs a sequence number, not "${args}"`);
    const start = compiler.here + 1;
    compiler.emit((context, task) => {
      context.state.sequences[number(context)] = start;
      jump(task, end.address);
    });
  }),
  XT: bare((compiler) => compiler.closeBlock('XD', 'XT', () => compiler.emit((_, task) => returnFromCall(task)))),
  XE: modelled((compiler, args) => {
    const number = compileValue(compiler, 'XE', args, SEQUENCE);
    compiler.emit((context) => {
      context.state.sequences[number(context)] = -1;
    });
  }),
  XR: branch(true),
  GOSUB: branch(true),
  XG: branch(false),
  GOTO: branch(false),
  Z: action(reset),

  IF: modelled((compiler, args) => compiler.openConditional('IF', () => compileCondition(compiler, args))),
  ELSE: bare((compiler) => compiler.branch('IF', 'ELSE')),
  NIF: bare((compiler) => compiler.closeBlock('IF', 'NIF')),
  WHILE: modelled((compiler, args) => compiler.openConditional('WHILE', () => compileCondition(compiler, args))),
  NWHILE: bare((compiler) => compiler.closeBlock('WHILE', 'NWHILE', ({ start }) => compiler.emitJump(start))),
  REPEAT: bare((compiler) => compiler.openBlock('REPEAT')),
  UNTIL: modelled((compiler, args) =>
    compiler.closeBlock('REPEAT', 'UNTIL', ({ start }) =>
      compiler.emitJumpUnless(compileCondition(compiler, args), start),
    ),
  ),
  L: modelled((compiler, args) =>
    compiler.openCountedLoop('L', () =>
      compileValue(compiler, 'L', args || '0', { least: 0, most: MOST_COUNTS, whole: true }),
    ),
  ),
  N: bare((compiler) => compiler.closeCountedLoop('L', 'N')),
};
