/** Waits for the primary, for inputs and for time. One that ends between ticks leaves a breakpoint there. */
import { latchSignal } from '../../../motion/rack.js';
import { ticksCovering } from '../../../motion/time.js';
import type { Task } from '../../machine/task.js';
import { action, type Command, type Commands, modelled } from '../compiler.js';
import { compilePattern, compileValue, type Pattern } from '../expressions.js';
import { PRIMARY, programReading, setBreakpoint } from '../primary.js';
import { MOST_INPUTS, type Zxf } from '../state.js';
import { COUNTS } from './settings.js';

/** The memo is the reading to wait for, the side to come from, and whether it was passed before the wait began. */
function hasReached(context: Zxf, { memo }: Task): boolean {
  if ((context.rack.signals[PRIMARY] - memo[0]) * memo[1] < 0) return false;
  if (memo[2] === 0) setBreakpoint(context, memo[0]);
  return true;
}

function primaryWait(from: (context: Zxf) => number, range = COUNTS): Command {
  return modelled((compiler, args, word) => {
    const counts = compileValue(compiler, word, args, range);
    compiler.use('signals', PRIMARY);
    compiler.emit((context, task) => {
      const value = counts(context);
      const reading = from(context) + value;
      // FP0 is no wait, whichever way the encoder counts.
      const direction = word === 'FP' ? Math.sign(value) : Math.sign(value) || 1;
      task.memo = [reading, direction, Number((programReading(context) - reading) * direction > 0)];
    }, hasReached);
  });
}

/** Goes through this tick's edges in order, so that it finds the very edge that made the pattern. */
function hasTriggered(context: Zxf, { mask, levels }: Pattern): boolean {
  const { rack } = context;
  const { edges } = rack.inputs;
  let { bits } = rack.inputs;
  for (let i = 0; i < edges.length; i++) if (edges[i].input < MOST_INPUTS) bits ^= 1 << edges[i].input;
  for (let i = 0; i < edges.length; i++) {
    if (edges[i].input < MOST_INPUTS) bits ^= 1 << edges[i].input;
    if ((bits & mask) !== levels) continue;
    setBreakpoint(context, latchSignal(rack, PRIMARY, edges[i]));
    return true;
  }
  return (bits & mask) === levels;
}

/** A pattern that came true in this tick, after the breakpoint that the program stands at, moves that up. */
function isSetAlready(context: Zxf, { mask, levels }: Pattern): boolean {
  const { rack } = context;
  if ((rack.inputs.bits & mask) !== levels) return false;
  const edge = rack.inputs.edges.findLast(({ input }) => input < MOST_INPUTS && (mask >>> input) & 1);
  if (!edge) return true;
  const [present, reading] = [rack.signals[PRIMARY], latchSignal(rack, PRIMARY, edge)];
  if (Math.abs(present - reading) < Math.abs(present - programReading(context))) setBreakpoint(context, reading);
  return true;
}

export const WAITS: Commands = {
  FP: primaryWait(programReading),
  // A repeating cycle adds to its breakpoints for as long as the line runs, so the counter does not roll over.
  FPA: primaryWait(({ state }) => state.counterZero, { least: -1e15, most: 1e15, whole: true }),
  TR: {
    ...modelled((compiler, args) => {
      const pattern = compilePattern(compiler, 'inputs', args, MOST_INPUTS);
      compiler.emit(
        ({ rack }, task) => {
          task.memo = [rack.tick];
        },
        (context, task) => (context.rack.tick === task.memo[0] ? isSetAlready : hasTriggered)(context, pattern),
      );
    }),
    patterned: true,
  },
  T: modelled((compiler, args) => {
    const seconds = compileValue(compiler, 'T', args, { least: 0, most: 99999.99 });
    compiler.emit(
      (context, task) => {
        task.memo = [context.rack.tick + ticksCovering(seconds(context) * 1000)];
      },
      ({ rack }, task) => rack.tick >= task.memo[0],
    );
  }),
  PS: action(({ tasks }) => {
    tasks[0].paused = true;
  }),
  C: action(({ tasks }) => {
    tasks[0].paused = false;
  }),
};
