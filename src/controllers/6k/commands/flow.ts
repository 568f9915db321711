/** Definitions, labels, branches and loops. */
import { InputError } from '../../../text/input-error.js';
import type { Target } from '../../machine/assembler.js';
import { call, endTask, jump } from '../../machine/task.js';
import { ANY_LETTERS, type Command, type Commands, modelled, type Statement } from '../command.js';
import type { Compiler } from '../compiler.js';
import { ExecutionError, MOST_COUNTS, within } from '../errors.js';
import { compileCondition, compileField } from '../expressions.js';
import { expectNoArguments } from '../fields.js';
import { endProgram, leaveHandlers, returnFromProgram } from '../interrupts.js';
import type { State } from '../state.js';

export const MOST_PROGRAMS = 1000;

export function named(compile: (compiler: Compiler, name: string) => void): Command {
  return modelled(
    (compiler, { word, args }: Statement) => {
      if (!/^[A-Z_][A-Z\d_]*$/.test(args))
        throw new InputError(`${word} needs a name of letters and digits${args ? `, not "${args}"` : ''}`);
      compile(compiler, args);
    },
    { letters: ANY_LETTERS },
  );
}

function bare(compile: (compiler: Compiler) => void): Command {
  return modelled((compiler, statement) => {
    compile(compiler);
    expectNoArguments(statement);
  });
}

function addressOf(state: State, name: string, target: Target): number {
  if (state.deletedPrograms.includes(name)) throw new ExecutionError(`the program ${name} has been deleted`);
  return target.address;
}

export function compileCall(compiler: Compiler, name: string): void {
  const target = compiler.assembler.label(name, 'program or label');
  const fromText = !compiler.inDefinition;
  compiler.startsProgram ||= fromText;
  compiler.emit(({ state }, task) => {
    call(task, addressOf(state, name, target));
    if (fromText && !state.programsRun.includes(name)) state.programsRun.push(name);
  });
}

/** The first frame leads back to the text outside the definitions, which goes on when the stored programs end. */
function branch(forgetsCallers: boolean): Command {
  return named((compiler, name) => {
    const stored = compiler.names.get(name)?.stored ?? false;
    if (stored && !compiler.inDefinition) {
      compileCall(compiler, name);
      return;
    }
    const target = compiler.assembler.label(name, 'program or label');
    const kept = stored ? 1 : 0;
    compiler.emit(({ state, tasks }, task) => {
      jump(task, addressOf(state, name, target));
      if (forgetsCallers && task === tasks[0]) leaveHandlers(state);
      if (forgetsCallers && task.frames.length > kept) task.frames.length = kept;
    });
  });
}

/** The end of the text stands for power-up: the STARTP program runs, unless the text has already run it. */
export function emitStartProgram(compiler: Compiler): void {
  const { targets } = compiler;
  compiler.emit(({ state }, task) => {
    const name = state.startProgram;
    const target = name === null || state.programsRun.includes(name) ? undefined : targets.get(name);
    if (name !== null && target) call(task, addressOf(state, name, target));
  });
}

function refuseIfSent(compiler: Compiler, what: string): void {
  if (compiler.program) throw new InputError(`${what} cannot be sent to a running controller`);
}

export const FLOW: Commands = {
  DEF: named((compiler, name) => {
    refuseIfSent(compiler, 'a definition');
    const { assembler } = compiler;
    const outer = assembler.enclosing('DEF');
    if (outer) throw new InputError(`DEF comes before the END of the DEF of line ${outer.line}`);
    const { end } = assembler.openBlock('DEF');
    if (compiler.programs.push(name) > MOST_PROGRAMS)
      throw new InputError(`a text defines at most ${MOST_PROGRAMS} programs`);
    compiler.emit(({ state }, task) => {
      state.deletedPrograms = state.deletedPrograms.filter((each) => each !== name);
      jump(task, end.address);
    });
    compiler.define(name);
  }),
  END: bare((compiler) => compiler.assembler.closeBlock('DEF', 'END', () => compiler.emit(returnFromProgram))),
  DEL: named((compiler, name) => {
    if (compiler.names.get(name)?.kind !== 'program') return;
    compiler.emit(({ state }) => {
      if (!state.deletedPrograms.includes(name)) state.deletedPrograms.push(name);
    });
  }),
  ERASE: bare((compiler) => {
    const { programs } = compiler.program ?? compiler;
    compiler.emit(({ state }) => {
      state.deletedPrograms = [...programs];
    });
  }),
  STARTP: named((compiler, name) => {
    const clears = name === 'CLR';
    if (!clears) compiler.assembler.label(name, 'program');
    compiler.startsProgram ||= !clears;
    compiler.emit(({ state }) => {
      state.startProgram = clears ? null : name;
    });
  }),
  $: named((compiler, name) => {
    refuseIfSent(compiler, 'a label');
    compiler.define(name);
  }),
  RUN: named(compileCall),
  GOSUB: named(compileCall),
  GOTO: branch(false),
  JUMP: branch(true),
  BREAK: bare((compiler) => compiler.emit(returnFromProgram)),
  HALT: bare((compiler) =>
    compiler.emit((context, task) => {
      endProgram(context);
      endTask(task);
    }),
  ),

  IF: modelled((compiler, { args }) =>
    compiler.assembler.openConditional('IF', () => compileCondition(args, compiler)),
  ),
  ELSE: bare(({ assembler }) => assembler.branch('IF', 'ELSE')),
  NIF: bare(({ assembler }) => assembler.closeBlock('IF', 'NIF')),
  WHILE: modelled((compiler, { args }) =>
    compiler.assembler.openConditional('WHILE', () => compileCondition(args, compiler)),
  ),
  NWHILE: bare(({ assembler }) => assembler.closeBlock('WHILE', 'NWHILE', ({ start }) => assembler.emitJump(start))),
  REPEAT: bare(({ assembler }) => assembler.openBlock('REPEAT')),
  UNTIL: modelled((compiler, { args }) =>
    compiler.assembler.closeBlock('REPEAT', 'UNTIL', ({ start }) =>
      compiler.assembler.emitJumpUnless(compileCondition(args, compiler), start),
    ),
  ),
  L: modelled((compiler, { args }) =>
    compiler.assembler.openCountedLoop('L', () => {
      const passes = compileField(args || '0', compiler);
      return (context, task) => within(passes(context, task), 0, MOST_COUNTS);
    }),
  ),
  LX: bare((compiler) => {
    const loop = compiler.assembler.enclosing('L');
    if (!loop) throw new InputError('LX is modelled only between an L and its LN');
    compiler.emit((_, { loops }) => {
      loops[loop.depth] = 1;
    });
  }),
  LN: bare(({ assembler }) => assembler.closeCountedLoop('L', 'LN')),
};
