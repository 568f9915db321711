/** Starting a move: at once, or when the GOWHEN or TRGFN before it says. */
import type { Axis, Move, StartCondition } from '../../motion/axis.js';
import { markedOrigin } from '../../motion/master-cycle.js';
import { holdMove, releaseHeldMove, startMove } from '../../motion/moves.js';
import type { AxisSettings, PolledStart } from './axis-settings.js';
import { Compiler } from './compiler.js';
import { compileWait } from './expressions.js';
import { isChecked, raiseError } from './interrupts.js';
import type { Reader, SixK } from './state.js';
import { ErrorBit } from './status-tables.js';

const MOST_CACHED_TESTS = 1000;
const tests = new Map<string, Reader<boolean>>();

/** A condition's code depends on its text alone, so a restored run can compile it again. */
function testFor(text: string): Reader<boolean> {
  let test = tests.get(text);
  if (!test) {
    if (tests.size >= MOST_CACHED_TESTS) tests.clear();
    test = compileWait(text, new Compiler(undefined, new Map())).test;
    tests.set(text, test);
  }
  return test;
}

/** Once as the move is held, and then on every tick. */
export function pollStart(context: SixK, index: number, start: PolledStart): void {
  const axis = context.rack.axes[index];
  const settings = context.state.axes[index];
  // Off the books while it is tested, so that a condition that fails is reported only once.
  const { held } = axis;
  settings.polledStart = null;
  if (!held) return;
  axis.held = null;
  const due = start.kind === 'delay' ? start.ticksLeft-- <= 0 : testFor(start.text)(context, start);
  axis.held = held;
  if (due) releaseHeldMove(axis);
  else settings.polledStart = start;
}

/** Holds the move for its start condition, and answers whether that was true already. */
function hold(context: SixK, index: number, move: Move, start: StartCondition | PolledStart): boolean {
  const { rack } = context;
  const axis = rack.axes[index];
  if (start.kind === 'test' || start.kind === 'delay') {
    holdMove(axis, move, { kind: 'program' });
    pollStart(context, index, start);
    return start.kind === 'test' && axis.held === null;
  }
  if (holdMove(axis, move, start) || start.kind !== 'cycle') return false;
  const late = axis.master.position - markedOrigin(axis.cycle, start.mark.origin, start.mark.restarts) - start.counts;
  const message = `axis ${axis.number} starts ${late} master counts after its GOWHEN position`;
  if (late > 0) rack.outcomes.push({ kind: 'note', type: 'late-start', axis: axis.number, message });
  return true;
}

export function launch(context: SixK, index: number, move: Move): void {
  const { rack, state } = context;
  const settings = state.axes[index];
  const start = settings.nextStart;
  settings.nextStart = null;
  settings.polledStart = null;
  settings.interruptedMove = null;
  if (!start) startMove(rack.axes[index], move);
  settings.startedLate = start !== null && hold(context, index, move, start) && isChecked(state, ErrorBit.lateStart);
  if (settings.startedLate) raiseError(context, ErrorBit.lateStart, false);
}

export function cancelStart(axis: Axis, settings: AxisSettings): void {
  axis.held = null;
  settings.nextStart = null;
  settings.polledStart = null;
}

/** Drops every start, on any axis, that waits on this axis's cycle position. */
export function cancelStartsOnCycle({ rack, state }: SixK, index: number): void {
  const names = new RegExp(index === 0 ? '(?<![2-8])PMAS' : `${index + 1}PMAS`);
  for (const [other, settings] of state.axes.entries()) {
    const axis = rack.axes[other];
    const waits = [settings.nextStart, settings.polledStart, axis.held?.when].some((start) =>
      start?.kind === 'test' ? names.test(start.text) : start?.kind === 'cycle' && other === index,
    );
    if (waits) cancelStart(axis, settings);
  }
}
