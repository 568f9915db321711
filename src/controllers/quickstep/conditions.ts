/** What a monitor instruction can wait for. */
import { isOutputOn } from '../../motion/rack.js';
import { InputError } from '../../text/input-error.js';
import { suggest } from '../../text/nearest.js';
import { MOST_NESTING } from '../machine/assembler.js';
import type { Compiler } from './compiler.js';
import { isName, readAxis, readFlag, usePort } from './operands.js';
import type { Condition } from './state.js';
import { Status, statusOf } from './status.js';
import type { Cursor } from './tokens.js';

/** A condition may run over any number of lines, so their length does not bound it. */
export const MOST_CONDITION_TOKENS = 500;
const AXIS_STATES = ['stopped', 'ready', 'running', 'busy'];

/** From how many of the parts hold, out of how many. */
const COMBINATIONS: Record<string, (holding: number, parts: number) => boolean> = {
  and: (holding, parts) => holding === parts,
  nand: (holding, parts) => holding < parts,
  or: (holding) => holding > 0,
  nor: (holding) => holding === 0,
  not: (holding) => holding === 0,
  xor: (holding) => holding % 2 === 1,
};

function readCombination(compiler: Compiler, cursor: Cursor, depth: number): Condition {
  if (depth >= MOST_NESTING) throw new InputError(`brackets are nested more than ${MOST_NESTING} deep`);
  const start = cursor.place;
  const word = cursor.take(...Object.keys(COMBINATIONS));
  const parts = [readCondition(compiler, cursor, depth + 1)];
  while (word && (cursor.peek().key === '(' || isName(cursor.peek())))
    parts.push(readCondition(compiler, cursor, depth + 1));
  if (cursor.place - start > MOST_CONDITION_TOKENS)
    throw new InputError(`a condition has at most ${MOST_CONDITION_TOKENS} words and signs`);
  cursor.expect(')');
  const combine = COMBINATIONS[word ?? 'and'];
  return (context) => {
    let holding = 0;
    for (let i = 0; i < parts.length; i++) if (parts[i](context)) holding++;
    return combine(holding, parts.length);
  };
}

export function readCondition(compiler: Compiler, cursor: Cursor, depth = 0): Condition {
  if (cursor.take('(')) return readCombination(compiler, cursor, depth);
  const token = cursor.peek();
  const meaning = compiler.meaning(token.key);
  if (meaning?.kind === 'input' || meaning?.kind === 'output') {
    const port = usePort(compiler, meaning.kind, meaning.number);
    cursor.next();
    const on = meaning.on === (!cursor.take(':') || cursor.expect('on', 'off') === 'on');
    if (meaning.kind === 'output') return ({ rack }) => isOutputOn(rack, port) === on;
    return ({ rack }) => (rack.inputs.levels[port] === 1) === on;
  }
  if (cursor.peek(1).key === ':' && ['set', 'clear'].includes(cursor.peek(2).key)) {
    const { place } = readFlag(compiler, cursor);
    cursor.next();
    const set = cursor.next().key === 'set';
    return ({ state }) => (state.values[place] !== 0) === set;
  }
  if (isName(token) && token.key !== 'servo' && meaning?.kind !== 'axis')
    throw new InputError(
      `${token.text} cannot be monitored: name an input as in in_1A, a flag as in flag_1:set, or an axis as in servo_1:stopped`,
    );
  const index = readAxis(compiler, cursor);
  cursor.take(':');
  const { key, text } = cursor.next();
  if (!AXIS_STATES.includes(key)) throw new InputError(`an axis is never "${text}"${suggest(text, AXIS_STATES)}`);
  const ready = key === 'stopped' || key === 'ready';
  return (context) => (statusOf(context, index) === Status.ready) === ready;
}
