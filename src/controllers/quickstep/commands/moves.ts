/** The instructions that start and stop an axis, and set its zero. */
import { type Destination, definePosition } from '../../../motion/axis.js';
import { type Commands, type Compiler, modelled } from '../compiler.js';
import { isFollowedByEncoder } from '../following.js';
import { requireProfile, requireReady, searchForHome, stop, turn } from '../motion.js';
import { isName, readAxis, readValue } from '../operands.js';
import { fault, type Quickstep } from '../state.js';
import type { Cursor } from '../tokens.js';

function readOnStart(cursor: Cursor): boolean {
  return (cursor.take('on') ? cursor.expect('start') : cursor.take('on_start')) !== undefined;
}

function readWay(compiler: Compiler, cursor: Cursor): (context: Quickstep) => Destination | number {
  const word = cursor.expect('to', 'cw', 'ccw');
  if (word === 'to') {
    const position = readValue(compiler, cursor);
    return (context) => ({ counts: position(context), absolute: true });
  }
  const direction = word === 'cw' ? 1 : -1;
  const next = cursor.peek();
  const isValue = next.kind === 'number' || next.key === '-' || (isName(next) && next.key !== 'on_start');
  // A name on a line of its own begins the next instruction.
  if (!isValue || !(cursor.runsOn || cursor.peek(1).key === 'steps')) return () => direction;
  const steps = readValue(compiler, cursor);
  cursor.take('steps', 'step');
  return (context) => ({ counts: direction * steps(context) });
}

function readManner(cursor: Cursor): string | undefined {
  if (!cursor.take('(')) return cursor.take('soft', 'hard');
  const manner = cursor.expect('soft', 'hard');
  cursor.expect(')');
  return manner;
}

function requireFreeToZero(context: Quickstep, index: number): void {
  if (isFollowedByEncoder(context, index))
    throw fault(`axis ${index + 1} cannot be zeroed while axis ${index} follows its encoder`);
}

export const MOVES: Commands = {
  turn: modelled((compiler, cursor) => {
    const index = readAxis(compiler, cursor);
    const early = readOnStart(cursor);
    const way = readWay(compiler, cursor);
    const onStart = readOnStart(cursor) || early;
    if (onStart) compiler.deeds.add(`on start ${index}`);
    compiler.emit((context) => turn(context, index, way(context), onStart));
  }),

  stop: modelled((compiler, cursor) => {
    const early = readManner(cursor);
    const index = readAxis(compiler, cursor);
    const hard = (early ?? readManner(cursor)) === 'hard';
    compiler.emit((context) => {
      requireProfile(context, index);
      stop(context, index, hard);
    });
  }),

  zero: modelled((compiler, cursor) => {
    const index = readAxis(compiler, cursor);
    compiler.emit((context) => {
      requireFreeToZero(context, index);
      requireReady(context, index);
      definePosition(context.rack.axes[index], 0);
    });
  }),

  search: modelled((compiler, cursor) => {
    cursor.expect('and', '&');
    cursor.expect('zero');
    const index = readAxis(compiler, cursor);
    compiler.deeds.add(`search ${index}`);
    compiler.emit((context) => {
      requireFreeToZero(context, index);
      searchForHome(context, index);
    });
  }),
};
