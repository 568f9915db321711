/** Holding the program or the next move, and the timer. */
import { markCycle } from '../../../motion/master-cycle.js';
import { scaleToCounts } from '../../../motion/ratio.js';
import { ticksCovering } from '../../../motion/time.js';
import { InputError } from '../../../text/input-error.js';
import type { PolledStart } from '../axis-settings.js';
import { type Commands, modelled } from '../command.js';
import type { Compiler } from '../compiler.js';
import { ExecutionError, MESSAGES, MOST_COUNTS, within } from '../errors.js';
import { compileField, compileValue, compileWait } from '../expressions.js';
import { type AxisAction, axisFields, expectNoArguments } from '../fields.js';
import { masterScale } from '../units.js';

function compileStartCondition(text: string, compiler: Compiler, axis: number): AxisAction {
  const delay = /^\(T=(.+)\)$/.exec(text);
  if (delay) {
    const milliseconds = compileValue(delay[1], compiler);
    return (context, index, waiter) => {
      const ticksLeft = ticksCovering(within(milliseconds(context, waiter), 0, MOST_COUNTS));
      context.state.axes[index].nextStart = { kind: 'delay', ticksLeft };
    };
  }
  const { begin } = compileWait(text, compiler);
  const exact = /^\((\d*)PMAS>=([^<=>]+)\)$/.exec(text);
  if (exact && Number(exact[1] || 1) === axis + 1 && !exact[2].includes('PMAS')) {
    const position = compileValue(exact[2], compiler);
    return (context, index, waiter) => {
      const { master, cycle } = context.rack.axes[index];
      if (master.signal < 0) throw new ExecutionError(MESSAGES.noMaster);
      const counts = scaleToCounts(position(context, waiter), masterScale(context.state, index));
      within(counts, -MOST_COUNTS, MOST_COUNTS);
      context.state.axes[index].nextStart = { kind: 'cycle', counts, mark: markCycle(cycle) };
    };
  }
  return (context, index) => {
    const start: PolledStart = { kind: 'test', text, memo: [] };
    begin(context, start);
    context.state.axes[index].nextStart = start;
  };
}

export const WAITS: Commands = {
  WAIT: modelled((compiler, { args }) => {
    const { begin, test } = compileWait(args, compiler);
    compiler.emit(begin, test);
  }),
  GOWHEN: axisFields('acts', compileStartCondition),
  T: modelled((compiler, { args }) => {
    if (args === '') throw new InputError('T needs a time in seconds');
    const seconds = compileField(args, compiler);
    compiler.emit(
      (context, task) => {
        task.memo[0] = context.rack.tick + ticksCovering(within(seconds(context, task), 0, MOST_COUNTS) * 1000);
      },
      ({ rack }, { memo }) => rack.tick >= memo[0],
    );
  }),
  TIMST: modelled((compiler, { args }) => {
    if (!/^[01]?$/.test(args)) throw new InputError(`TIMST takes 0 (from zero) or 1 (resume), not "${args}"`);
    const resumes = args === '1';
    compiler.emit(({ rack, state: { timer } }) => {
      if (!resumes) timer.bankedTicks = 0;
      if (!resumes || timer.startTick === null) timer.startTick = rack.tick;
    });
  }),
  TIMSTP: modelled((compiler, statement) => {
    expectNoArguments(statement);
    compiler.emit(({ rack, state: { timer } }) => {
      timer.bankedTicks += rack.tick - (timer.startTick ?? rack.tick);
      timer.startTick = null;
    });
  }),
};
