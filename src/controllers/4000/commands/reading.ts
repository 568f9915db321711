/** IN and MATH: what sets a Q variable. */
import { actualPosition, commandedPosition, quantised, type StartCondition } from '../../../motion/axis.js';
import { reportMessage } from '../../machine/machine.js';
import { type Commands, type Compiler, modelled } from '../compiler.js';
import { fail, MESSAGES } from '../errors.js';
import { readExpression } from '../expressions.js';
import { type Column, columnOf } from '../fields.js';
import { errorOf, positionOf } from '../follower.js';
import type { Scanner } from '../scanner.js';
import { AXES, BITS, type Reader, type SyncMark, TRIGGERS } from '../state.js';
import { readText } from './inputs-outputs.js';

type Item = (column: Column) => number;

const inUnits =
  (unit: 'position' | 'master', steps: Item): Item =>
  (column) =>
    steps(column) / column.settings.units[unit];

const knownCycle = ({ axis }: Column): Column['axis']['cycle'] =>
  axis.cycle.trigger < 0 ? axis.cycle : fail(MESSAGES.cyclePending);

const captured = (mark: SyncMark, message: string): number =>
  mark.input >= 0 || mark.point ? mark.captured : fail(message);

const syncError = inUnits('position', ({ following }) => {
  const atMasterMark = captured(following.masterMark, MESSAGES.noMasterMark);
  return captured(following.followerMark, MESSAGES.noFollowerMark) - atMasterMark - following.syncOffset;
});

const ITEMS: Readonly<Record<string, Item>> = {
  MAS_P: inUnits('master', (column) => knownCycle(column).position),
  MAS_C: (column) => knownCycle(column).number,
  MAS_V: inUnits('master', ({ axis }) => axis.master.velocity),
  SLV_P: inUnits('position', positionOf),
  SHIFT: inUnits('position', ({ axis }) => quantised(axis, axis.shift)),
  FOL_ERR: inUnits('position', errorOf),
  SYN_ERR: syncError,
  SYNC_ERR: syncError,
  M_SYNC: inUnits('position', ({ following }) => following.masterMark.captured),
  S_SYNC: inUnits('position', ({ following }) => following.followerMark.captured),
};

function triggerStatus({ axis, following }: Column, input: number): number {
  const waitsOn = (wait: StartCondition | null | undefined): boolean =>
    wait?.kind === 'trigger' && wait.input === input;
  return [
    following.frameTrigger === input,
    axis.cycle.trigger === input,
    waitsOn(following.wait),
    waitsOn(following.moveWait) || waitsOn(axis.held?.when),
    following.masterMark.input === input,
    following.followerMark.input === input,
  ].reduce((status, set, bit) => (set ? status | (1 << bit) : status), 0);
}

function readFollowingItem(scanner: Scanner): Reader {
  const index = scanner.index('AXIS', AXES);
  const word = scanner.expect(...Object.keys(ITEMS), 'TRIG');
  const input = word === 'TRIG' ? scanner.index('TRIG', TRIGGERS) : -1;
  const item = ITEMS[word] ?? ((column: Column): number => triggerStatus(column, input));
  return (context) =>
    context.rack.axes[index].master.signal < 0 ? fail(MESSAGES.noMaster) : item(columnOf(context, index));
}

/** The axis may come before or after MABS or EABS. */
function readPosition(scanner: Scanner): Reader {
  const before = scanner.word('MABS', 'EABS');
  scanner.word('AXIS');
  const index = scanner.index('AXIS', AXES);
  const position = (before ?? scanner.expect('MABS', 'EABS')) === 'MABS' ? commandedPosition : actualPosition;
  return ({ rack, state }) => position(rack.axes[index]) / state.axes[index].units.position;
}

function readSource(compiler: Compiler, scanner: Scanner, variable: number): Reader {
  const word = scanner.expect('FOL AXIS', 'AXIS', 'POS', 'BIT', 'LCD');
  if (word === 'POS') return readPosition(scanner);
  if (word.endsWith('AXIS')) return readFollowingItem(scanner);
  if (word === 'BIT') {
    const input = scanner.index('BIT', BITS);
    compiler.use('inputs', input);
    return ({ rack }) => rack.inputs.levels[input];
  }
  const [prompt, { line }] = [readText(compiler, scanner), compiler];
  compiler.notice(`no operator types here, so Q${variable} keeps the value that the twin or the program gave it`);
  return (context) => {
    reportMessage(context.rack, prompt(context), line);
    return context.state.variables[variable];
  };
}

function assignment(read: (compiler: Compiler, scanner: Scanner, variable: number) => Reader): Commands[string] {
  return modelled((compiler, scanner) => {
    const variable = scanner.variable() ?? scanner.refuse('a Q variable');
    compiler.variables.add(variable);
    scanner.word('=');
    const value = read(compiler, scanner, variable);
    compiler.emit((context) => {
      context.state.variables[variable] = value(context) + 0;
    });
  });
}

export const READING: Commands = {
  IN: assignment(readSource),
  MATH: assignment((compiler, scanner) => readExpression(compiler, scanner)),
};
