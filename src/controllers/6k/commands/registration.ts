/** Setting up the timed moves that a trigger starts. */
import { TICK_MILLISECONDS } from '../../../motion/time.js';
import { InputError } from '../../../text/input-error.js';
import { TRIGGERS } from '../axis-settings.js';
import { type Command, type Commands, modelled } from '../command.js';
import { ExecutionError, MESSAGES, MOST_COUNTS, within } from '../errors.js';
import { compileField } from '../expressions.js';
import { axisBits, axisValues, onlyReports } from '../fields.js';
import type { State } from '../state.js';
import { ratesOf, speedOf } from '../units.js';
import { positionCounts } from './settings.js';

const MOST_LOCK_OUT_MILLISECONDS = 250;

const lengthCounts = (state: State, index: number, value: number): number =>
  within(positionCounts(state, index, value), 0, MOST_COUNTS);

function distanceAfter(trigger: number): Command {
  return axisValues('sets-up', ({ state }, index, value) => {
    const settings = state.axes[index];
    const move = { counts: lengthCounts(state, index, value), speed: speedOf(settings), rates: ratesOf(settings) };
    if (move.counts > 0 && (move.speed === 0 || move.rates.acceleration === 0))
      throw new ExecutionError(MESSAGES.zeroRate);
    settings.registration.moves[trigger] = move.counts > 0 ? move : null;
  });
}

function flag(name: 'enabled' | 'once'): Command {
  return axisBits('sets-up', ({ state }, index, on) => {
    state.axes[index].registration[name] = on;
  });
}

export const REGISTRATION: Commands = {
  RE: flag('enabled'),
  REG: modelled(
    (compiler, statement) => {
      const trigger = TRIGGERS.indexOf(statement.args[0]);
      if (trigger < 0) throw new InputError('REG takes trigger A or B and then a distance, as in 1REGA4000');
      distanceAfter(trigger).compile(compiler, { ...statement, args: statement.args.slice(1) });
    },
    { prefixed: true, letters: /^[A-Z]?$/ },
  ),
  REGSS: flag('once'),
  REGLOD: axisValues('sets-up', ({ state }, index, value) => {
    state.axes[index].registration.lockOutCounts = lengthCounts(state, index, value);
  }),
  TRGLOT: modelled((compiler, statement) => {
    if (onlyReports(compiler, statement)) return;
    const milliseconds = compileField(statement.args, compiler);
    compiler.emit((context, task) => {
      const ticks = within(milliseconds(context, task), 0, MOST_LOCK_OUT_MILLISECONDS) / TICK_MILLISECONDS;
      context.rack.inputs.holdOffTicks.fill(ticks);
    });
  }),
};
