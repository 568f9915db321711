/** Moves on top of following: shifts in time, and advances over a master distance. */
import type { Axis, Move } from '../../../motion/axis.js';
import { GearPhase, presetFits } from '../../../motion/gear.js';
import { finishPassedMoves, stopShift } from '../../../motion/moves.js';
import { scaleToCounts } from '../../../motion/ratio.js';
import { TimedPhase } from '../../../motion/timed-move.js';
import { ControllerError } from '../../machine/task.js';
import type { AxisSettings } from '../axis-settings.js';
import { type Command, type Commands, modelled } from '../command.js';
import { ExecutionError, MESSAGES, MOST_COUNTS, wholeWithin, within } from '../errors.js';
import { compileField } from '../expressions.js';
import { fieldsOf, onlyReports } from '../fields.js';
import { launch } from '../starts.js';
import type { SixK, State } from '../state.js';
import { type AxisTest, canAdvance, canShift, isShifting } from '../status-tables.js';
import { distanceScale, killRateOf, ratesOf, speedOf } from '../units.js';
import { expectDriveOn, followingRatio, masterDistanceCounts } from './go-and-stop.js';

/** Checks one axis's part of a statement, and gives what carries it out. */
type Plan = (context: SixK, index: number, value: number) => () => void;

const ShiftCode = { stop: 0, positive: 1, negative: 2, kill: 3 } as const;

/** Like a GO, it queues behind a held move, moves no axis unless it can move all, and under COMEXC0 waits. */
function superimposed(plan: Plan, isDone: AxisTest, queues: (value: number) => boolean = () => true): Command {
  return modelled(
    (compiler, statement) => {
      if (onlyReports(compiler, statement)) return;
      const fields = fieldsOf(statement).map(([index, field]) => ({ index, read: compileField(field, compiler) }));
      if (!statement.all) for (const { index } of fields) compiler.useAxis(index);
      compiler.emit(
        (_, { memo }) => {
          memo[0] = 0;
        },
        (context, task) => {
          const { rack, state } = context;
          const given = statement.all ? fields.filter(({ index }) => rack.axes[index].used) : fields;
          if (task.memo[0] === 0) {
            const values = given.map(({ read }) => read(context, task));
            if (given.some(({ index }, i) => rack.axes[index].held && queues(values[i]))) return false;
            task.memo[0] = 1;
            const starts = given.map(({ index }, i) => {
              if (rack.axes[index].master.signal < 0) throw new ExecutionError(MESSAGES.noMaster);
              finishPassedMoves(rack.axes[index]);
              return plan(context, index, values[i]);
            });
            for (const start of starts) start();
          }
          return (
            state.continuesDuringMotion ||
            given.every(({ index }) => !rack.axes[index].held && isDone(rack.axes[index], state.axes[index]))
          );
        },
      );
    },
    { prefixed: true },
  );
}

function followerCounts(state: State, index: number, value: number): number {
  return within(scaleToCounts(value, distanceScale(state, index)), -MOST_COUNTS, MOST_COUNTS);
}

function expectReadyToShift(axis: Axis, settings: AxisSettings, allowed: boolean): void {
  if (speedOf(settings) === 0 || ratesOf(settings).acceleration === 0) throw new ExecutionError(MESSAGES.zeroRate);
  if (!allowed) throw new ExecutionError(MESSAGES.conditions);
  expectDriveOn(axis);
}

function shifting(context: SixK, index: number, move: Move, direction: number): () => void {
  return () => {
    context.state.axes[index].shift = { continuous: move.kind === 'run', direction };
    launch(context, index, move);
  };
}

const planPresetShift: Plan = (context, index, value) => {
  const [axis, settings] = [context.rack.axes[index], context.state.axes[index]];
  const to = { counts: followerCounts(context.state, index, value) };
  expectReadyToShift(axis, settings, canShift(axis, settings));
  const move: Move = { kind: 'move', to, speed: speedOf(settings), rates: ratesOf(settings), superimposed: true };
  return shifting(context, index, move, value < 0 ? -1 : 1);
};

const startsShift = (code: number): boolean => code === ShiftCode.positive || code === ShiftCode.negative;

const planContinuousShift: Plan = (context, index, code) => {
  const [axis, settings] = [context.rack.axes[index], context.state.axes[index]];
  const rates = ratesOf(settings);
  if (!startsShift(wholeWithin(code, ShiftCode.stop, ShiftCode.kill)))
    return () => {
      if (axis.held && 'superimposed' in axis.held.move) axis.held = null;
      if (isShifting(axis, settings))
        stopShift(axis, (code === ShiftCode.stop && rates.deceleration) || killRateOf(settings));
    };
  const direction = code === ShiftCode.positive ? 1 : -1;
  const changesSpeed =
    isShifting(axis, settings) && settings.shift?.continuous && settings.shift.direction === direction;
  expectReadyToShift(axis, settings, changesSpeed || canShift(axis, settings));
  const move: Move = { kind: 'run', velocity: direction * speedOf(settings), rates, superimposed: true };
  return shifting(context, index, move, direction);
};

const planAdvance: Plan = (context, index, value) => {
  const { rack, state } = context;
  const counts = followerCounts(state, index, value);
  if (!canAdvance(rack.axes[index])) throw new ExecutionError(MESSAGES.conditions);
  expectDriveOn(rack.axes[index]);
  const [mostRatio, masterCounts] = [followingRatio(state, index, 1), masterDistanceCounts(state, index)];
  if (!presetFits(counts, mostRatio, masterCounts)) throw new ControllerError(MESSAGES.data);
  return () => launch(context, index, { kind: 'advance', counts, mostRatio, masterCounts });
};

const hasShifted: AxisTest = ({ timed }) =>
  timed.phase === TimedPhase.idle || (timed.phase === TimedPhase.run && timed.acceleration === 0);

export const SHIFTS: Commands = {
  FSHFD: superimposed(planPresetShift, hasShifted),
  FSHFC: superimposed(planContinuousShift, hasShifted, startsShift),
  FGADV: superimposed(planAdvance, ({ advance }) => advance.phase === GearPhase.idle),
};
