/** The master, the ratio, the master cycle, and how the master is measured. */
import { isGeared, isMoving } from '../../../motion/axis.js';
import { GearPhase } from '../../../motion/gear.js';
import { setCycleLength } from '../../../motion/master-cycle.js';
import { setFilter } from '../../../motion/measurement.js';
import { finishPassedMoves, leaveMaster } from '../../../motion/moves.js';
import { MOST_AXES, Signal } from '../../../motion/ports.js';
import { assignMaster, restartAxisCycle } from '../../../motion/rack.js';
import { scaleToCounts } from '../../../motion/ratio.js';
import { InputError } from '../../../text/input-error.js';
import { wired } from '../../machine/wiring.js';
import { type Command, type Commands, modelled } from '../command.js';
import type { Compiler } from '../compiler.js';
import { ExecutionError, MESSAGES, MOST_COUNTS, wholeWithin, within } from '../errors.js';
import { type AxisAction, axisBits, axisFields, axisValues, fieldsOf } from '../fields.js';
import { cancelStartsOnCycle } from '../starts.js';
import type { SixK } from '../state.js';
import { distanceScale, masterScale, type Scale } from '../units.js';

const FILTER_HERTZ = [0, 120, 80, 50, 20];

/** By the last digit of a FOLMAS field. The digit before it says which one. */
const SOURCES: Readonly<Record<number, number>> = {
  1: Signal.encoder,
  2: Signal.analog,
  4: Signal.command,
  5: Signal.virtualCount,
  6: Signal.sine,
  8: Signal.vari,
};

/** The signal that a FOLMAS field names: -1 for none, and nothing if the 6K has no such source. */
function signalOf(code: number): number | undefined {
  if (code === 0) return -1;
  if (code === 1) return Signal.masterEncoder;
  const [number, first] = [Math.floor(code / 10), SOURCES[code % 10]];
  return first !== undefined && number >= 1 && number <= MOST_AXES ? first + number - 1 : undefined;
}

function applyCycleSettings({ rack, state }: SixK, index: number): void {
  const { cycle, master } = rack.axes[index];
  const scale = masterScale(state, index);
  cycle.initialCounts = scaleToCounts(state.axes[index].cycleStart, scale);
  setCycleLength(cycle, scaleToCounts(state.axes[index].cycleLength, scale), master.position);
}

/** The model has no such limit, so the program runs, but its author should know. */
function noticeMixedSources({ masterCodes, assembler }: Compiler, code: number): void {
  const number = Math.floor(code / 10);
  const pair = [number * 10 + 1, number * 10 + 4];
  if (masterCodes.has(code) || number === 0 || !pair.includes(code)) return;
  masterCodes.add(code);
  if (pair.every((each) => masterCodes.has(each)))
    assembler.notice(`a real 6K cannot follow both the encoder and the command of axis ${number} at once`);
}

function compileMaster(field: string, compiler: Compiler): AxisAction {
  if (!/^[+-]?\d+$/.test(field)) throw new InputError(`FOLMAS takes a source such as 21 or -31, not "${field}"`);
  const code = Math.abs(Number(field));
  const named = signalOf(code);
  noticeMixedSources(compiler, code);
  const sign = Number(field) < 0 ? -1 : 1;
  const analog = named !== undefined && code % 10 === 2 ? named - Signal.analog : null;
  if (analog !== null) compiler.analogMasters.add(analog);
  else if (named !== undefined && named >= Signal.command) compiler.useAxis(named - Signal.command);
  else if (named !== undefined && named >= 0 && named < Signal.virtualCount) compiler.assembler.use('signals', named);

  return (context, index) => {
    const { rack, state } = context;
    const [axis, settings] = [rack.axes[index], state.axes[index]];
    const isOwnFeedback = (settings.servo || settings.detectsStall) && named === Signal.encoder + index;
    if (named === undefined || named === Signal.command + index || isOwnFeedback)
      throw new ExecutionError(MESSAGES.master);
    const signal = analog === null ? wired(rack, named, index) : Signal.analog + state.analogPorts[analog];
    const unchanged = signal === axis.master.signal && sign === axis.master.sign;
    if (isGeared(axis) || axis.held) {
      if (unchanged) return;
      throw new ExecutionError(MESSAGES.moving);
    }
    if (unchanged && signal < 0) return;
    settings.interruptedMove = null;
    settings.virtualMaster = signal >= Signal.virtualCount && signal < Signal.command;
    assignMaster(rack, axis, signal, sign);
    applyCycleSettings(context, index);
  };
}

/** An axis that is only told to have no master is not thereby used. */
const assignMasters: Command = modelled(
  (compiler, statement) => {
    const given = fieldsOf(statement).filter(([, field]) => Number(field) !== 0);
    if (statement.all) {
      axisFields(given.length > 0 ? 'acts' : 'sets-up', compileMaster).compile(compiler, statement);
      return;
    }
    for (const [index] of given) compiler.useAxis(index);
    axisFields('sets-up', compileMaster).compile(compiler, statement);
  },
  { prefixed: true },
);

function inUnits(
  name: 'ratioNumerator' | 'ratioDenominator' | 'masterDistance' | 'cycleLength' | 'cycleStart',
  scale: Scale,
  leastCounts = 0,
  then?: (context: SixK, index: number) => void,
): Command {
  return axisValues('sets-up', (context, index, value) => {
    within(value * scale(context.state, index), leastCounts, MOST_COUNTS);
    context.state.axes[index][name] = value;
    then?.(context, index);
  });
}

function newCycle(context: SixK, index: number, restarts: boolean): void {
  const { cycle, master } = context.rack.axes[index];
  if (restarts) {
    if (master.signal < 0) throw new ExecutionError(MESSAGES.noMaster);
    restartAxisCycle(context.rack, context.rack.axes[index], master.position);
  } else if (cycle.trigger >= 0) {
    cycle.trigger = -1;
    cancelStartsOnCycle(context, index);
  }
}

export const FOLLOWING: Commands = {
  FOLMAS: assignMasters,
  FOLEN: axisBits('sets-up', ({ rack, state }, index, on) => {
    const axis = rack.axes[index];
    finishPassedMoves(axis);
    if (axis.held && (on || axis.following)) throw new ExecutionError(MESSAGES.conditions);
    if (on && !axis.following && isMoving(axis)) throw new ExecutionError(MESSAGES.moving);
    if (!on && axis.gear.phase === GearPhase.ramp) throw new ExecutionError(MESSAGES.ramping);
    if (!on && (axis.gear.phase === GearPhase.preset || axis.advance.phase !== GearPhase.idle))
      throw new ExecutionError(MESSAGES.following);
    if (on !== axis.following) Object.assign(state.axes[index], { shift: null, interruptedMove: null });
    if (on) axis.shift = 0;
    else leaveMaster(axis);
    axis.following = on;
  }),
  FOLRN: inUnits('ratioNumerator', distanceScale),
  FOLRD: inUnits('ratioDenominator', masterScale),
  FOLMD: inUnits('masterDistance', masterScale),

  FMCLEN: inUnits('cycleLength', masterScale, 0, applyCycleSettings),
  FMCP: inUnits('cycleStart', masterScale, -MOST_COUNTS, applyCycleSettings),
  FMCNEW: modelled(
    (compiler, statement) => {
      if (statement.all || (statement.args === '' && statement.axis === null)) {
        const followersOnly = axisBits('sets-up', (context, index, on) => {
          if (context.rack.axes[index].master.signal >= 0) newCycle(context, index, on);
        });
        compiler.emit(({ rack }) => {
          if (rack.axes.every(({ master }) => master.signal < 0)) throw new ExecutionError(MESSAGES.noMaster);
        });
        followersOnly.compile(compiler, { ...statement, all: true, args: statement.args || '1' });
      } else {
        axisBits('sets-up', newCycle).compile(compiler, { ...statement, args: statement.args || '1' });
      }
    },
    { prefixed: true },
  ),

  FPPEN: axisBits('sets-up', ({ rack }, index, on) => {
    rack.axes[index].master.predicts = on;
  }),
  FFILT: axisValues('sets-up', ({ rack }, index, value) =>
    setFilter(rack.axes[index].master, FILTER_HERTZ[wholeWithin(value, 0, FILTER_HERTZ.length - 1)]),
  ),
};
