/** Labels, branches, loops, waits and interrupts. */
import { ticksCovering } from '../../../motion/time.js';
import { call, endTask, jump, returnFromCall } from '../../machine/task.js';
import { type Commands, type Compiler, modelled } from '../compiler.js';
import { expectValue, readComparison, readCondition, readInputCause } from '../expressions.js';
import { columnOf } from '../fields.js';
import { resetFollower } from '../follower.js';
import { isWaitErrorDue } from '../scan.js';
import type { Scanner } from '../scanner.js';
import { AXES, type Cause, type Model4000, type Reader } from '../state.js';

const EVERY_AXIS = Array.from({ length: AXES }, (_, index) => index);

function emitBranch(compiler: Compiler, scanner: Scanner, word: string, test?: Reader<boolean>): void {
  const target = compiler.label(scanner.label());
  const go = word === 'GOSUB' ? call : jump;
  compiler.emit((context, task) => {
    if (!test || test(context)) go(task, target.address);
  });
}

function compileWait(compiler: Compiler, scanner: Scanner): void {
  scanner.word('FOR');
  const value = /^(BIT|TRIG|IN)/.test(scanner.rest) ? undefined : expectValue(compiler, scanner);
  if (!value || /^[<=>]/.test(scanner.rest)) {
    compiler.emitWait(() => {}, value ? readComparison(compiler, scanner, value) : readCondition(compiler, scanner));
    return;
  }
  scanner.expect('SECONDS', 'SECOND', 'SECS', 'SEC');
  compiler.emitWait(
    (context, { memo }) => {
      memo[0] = context.rack.tick + ticksCovering(value(context) * 1000);
    },
    ({ rack }, { memo }) => rack.tick >= memo[0],
  );
}

function readErrorCause(scanner: Scanner, kind: 'FOL_ERR' | 'WT_ERR'): Cause {
  return { kind, axes: scanner.word('ANY_AXIS', 'AXIS') === 'AXIS' ? [scanner.index('AXIS', AXES)] : EVERY_AXIS };
}

function arm(compiler: Compiler, scanner: Scanner, cause: Cause): void {
  const word = scanner.expect('GOTO', 'GOSUB', 'DISABLE');
  const target = word === 'DISABLE' ? null : compiler.label(scanner.label());
  const key = JSON.stringify(cause);
  const disarmsKind = !target && 'axes' in cause && cause.axes.length === AXES;
  const run = ({ state }: Model4000): void => {
    state.interrupts = state.interrupts.filter((armed) =>
      disarmsKind ? armed.cause.kind !== cause.kind : JSON.stringify(armed.cause) !== key,
    );
    if (target) state.interrupts.push({ cause: JSON.parse(key), address: target.address, returns: word === 'GOSUB' });
  };
  compiler.emitWait(run, (context) => !isWaitErrorDue(context));
}

export const FLOW: Commands = {
  LABEL: modelled((compiler, scanner) => compiler.defineLabel(scanner.label())),
  GOTO: modelled((compiler, scanner) => emitBranch(compiler, scanner, 'GOTO')),
  GOSUB: modelled((compiler, scanner) => emitBranch(compiler, scanner, 'GOSUB')),
  RETURN: modelled((compiler) => compiler.emit((_, task) => returnFromCall(task))),
  IF: modelled((compiler, scanner) => {
    const test = readCondition(compiler, scanner);
    scanner.word('THEN');
    emitBranch(compiler, scanner, scanner.expect('GOTO', 'GOSUB'), test);
  }),
  LOOP: modelled((compiler, scanner) =>
    compiler.openCountedLoop('LOOP', () => {
      scanner.word('FOR');
      const passes = scanner.rest === '' ? (): number => 0 : expectValue(compiler, scanner);
      scanner.word('TIMES');
      return passes;
    }),
  ),
  ENDLOOP: modelled((compiler) => compiler.closeCountedLoop('LOOP', 'ENDLOOP')),
  WAIT: modelled(compileWait),
  DONE: modelled((compiler) =>
    compiler.emit((context, task) => {
      for (const index of EVERY_AXIS)
        if (context.rack.axes[index].master.signal >= 0) resetFollower(columnOf(context, index), -1, 1);
      context.state.interrupts = [];
      endTask(context.tasks[0]);
      endTask(task);
    }),
  ),
  ON: modelled((compiler, scanner) => {
    const words = ['FOL_ERR', 'WT_ERR', 'IN24', 'BIT', 'TRIG'];
    arm(compiler, scanner, readInputCause(compiler, scanner) ?? scanner.refuse(words.join(' or '), words));
  }),
  'ON FOL_ERR': modelled((compiler, scanner) => arm(compiler, scanner, readErrorCause(scanner, 'FOL_ERR'))),
  'ON WT_ERR': modelled((compiler, scanner) => arm(compiler, scanner, readErrorCause(scanner, 'WT_ERR'))),
};
