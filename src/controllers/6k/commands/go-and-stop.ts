/** GO, S and K, and pausing and continuing. */
import { type Axis, type Destination, isGeared, isMoving, type Move } from '../../../motion/axis.js';
import { GearPhase, presetFits } from '../../../motion/gear.js';
import { distanceTo, finishPassedMoves } from '../../../motion/moves.js';
import { useAxis } from '../../../motion/rack.js';
import { type Ratio, ratioOf, scaleToCounts } from '../../../motion/ratio.js';
import { TimedPhase } from '../../../motion/timed-move.js';
import { ControllerError, endTask, type Task } from '../../machine/task.js';
import type { AxisSettings } from '../axis-settings.js';
import { type Command, type Commands, modelled } from '../command.js';
import { ExecutionError, MESSAGES } from '../errors.js';
import { expectNoArguments, mode, pickedAxes } from '../fields.js';
import { launch } from '../starts.js';
import type { SixK, State } from '../state.js';
import { type AxisTest, ErrorBit, isShifting } from '../status-tables.js';
import { halt, killAxes, pause, stopAxes, tryToContinue } from '../stops.js';
import { distanceScale, masterScale, ratesOf, speedOf } from '../units.js';

const MOST_RATIO = 127;

/** FOLRN to FOLRD in counts, with the sign of `direction`. */
export function followingRatio(state: State, index: number, direction: number): Ratio {
  const follower = state.axes[index].ratioNumerator * distanceScale(state, index);
  const master = state.axes[index].ratioDenominator * masterScale(state, index);
  if (master === 0) throw new ExecutionError(MESSAGES.ratio);
  const ratio = ratioOf(direction * follower, master);
  if (Math.abs(ratio.numerator) > MOST_RATIO * ratio.denominator) throw new ExecutionError(MESSAGES.ratio);
  return ratio;
}

export function masterDistanceCounts(state: State, index: number): number {
  return scaleToCounts(state.axes[index].masterDistance, masterScale(state, index));
}

function destinationOf({ distanceCounts, direction, absolute }: AxisSettings): Destination {
  return { counts: distanceCounts * direction + 0, absolute };
}

function followingMove(axis: Axis, state: State, index: number): Move {
  const settings = state.axes[index];
  if (axis.master.signal < 0) throw new ExecutionError(MESSAGES.noMaster);
  if (axis.gear.phase === GearPhase.preset || (!settings.continuous && isGeared(axis)))
    throw new ExecutionError(MESSAGES.following);
  if (axis.gear.phase === GearPhase.ramp) throw new ExecutionError(MESSAGES.ramping);
  const masterCounts = masterDistanceCounts(state, index);
  if (settings.continuous)
    return { kind: 'ramp', ratio: followingRatio(state, index, settings.direction), masterCounts };
  const [to, mostRatio] = [destinationOf(settings), followingRatio(state, index, 1)];
  // The one error after which even a stored program goes on.
  if (!presetFits(distanceTo(axis, to), mostRatio, masterCounts)) throw new ControllerError(MESSAGES.data);
  return { kind: 'preset', to, mostRatio, masterCounts };
}

function timedMove(settings: AxisSettings): Move {
  const [speed, rates] = [speedOf(settings), ratesOf(settings)];
  if (rates.acceleration === 0 || (speed === 0 && !settings.continuous)) throw new ExecutionError(MESSAGES.zeroRate);
  if (settings.continuous) return { kind: 'run', velocity: speed * settings.direction + 0, rates };
  return { kind: 'move', to: destinationOf(settings), speed, rates };
}

export function expectDriveOn({ drive, number }: Axis): void {
  if (!drive.enabled) throw new ExecutionError(`the drive of axis ${number} is off`);
}

/** Every move is planned before any starts, so that a refused GO moves nothing. */
function startAll(context: SixK, axes: readonly number[]): void {
  const { rack, state } = context;
  const moves = axes.map((index) => {
    const axis = rack.axes[index];
    expectDriveOn(axis);
    finishPassedMoves(axis);
    return axis.following ? followingMove(axis, state, index) : timedMove(state.axes[index]);
  });
  state.programFinished = false;
  state.halted = false;
  for (const [i, index] of axes.entries()) {
    const [axis, settings] = [useAxis(rack, index), state.axes[index]];
    settings.lastMove = moves[i];
    settings.registration.outcome = 'none';
    settings.registration.startCounts = axis.command;
    launch(context, index, moves[i]);
  }
}

function holdsForAll({ rack, state }: SixK, axes: readonly number[], test: AxisTest): boolean {
  for (let i = 0; i < axes.length; i++) if (!test(rack.axes[axes[i]], state.axes[axes[i]])) return false;
  return true;
}

/**
 * A GO queues behind a held move, and a preset one behind a timed move that will end by itself.
 * So does a following one, unless that is a shift: it would otherwise add its speed to that of the braking.
 */
const isFree: AxisTest = (axis, settings) => {
  const { held, timed, following } = axis;
  if (held !== null) return false;
  if (timed.phase === TimedPhase.idle || timed.phase === TimedPhase.run) return true;
  return settings.continuous && (!following || isShifting(axis, settings));
};

/** At rest, or for a continuous move at its ratio or velocity. */
const isSettled: AxisTest = (axis) =>
  axis.held === null &&
  (axis.gear.phase === GearPhase.constant ||
    (axis.timed.phase === TimedPhase.run ? axis.timed.acceleration === 0 : !isMoving(axis)));

const isAtRest: AxisTest = (axis) => !isMoving(axis);

function endEverything(context: SixK, task: Task): void {
  for (const other of context.tasks.slice(1)) if (other !== task) endTask(other);
  context.state.halted = true;
  halt(context, ErrorBit.halted);
}

/** `stop` is told whether the statement has no bits, and so is meant for the program too. */
function stopping(stop: (context: SixK, axes: readonly number[], everything: boolean, task: Task) => void): Command {
  return modelled(
    (compiler, statement) => {
      const picked = pickedAxes(statement);
      const everything = picked === null && statement.args === '';
      compiler.emit(
        (context, task) => stop(context, picked ?? context.rack.order, everything, task),
        (context) =>
          context.state.continuesDuringMotion || holdsForAll(context, picked ?? context.rack.order, isAtRest),
      );
    },
    { prefixed: true },
  );
}

export const GO_AND_STOP: Commands = {
  GO: modelled(
    (compiler, statement) => {
      const picked = pickedAxes(statement);
      if (picked === null) compiler.addressesEveryAxis = true;
      for (const index of picked ?? []) compiler.useAxis(index);
      compiler.emit(
        (_, { memo }) => {
          memo[0] = 0;
        },
        (context, { memo }) => {
          const axes = picked ?? context.rack.order;
          if (memo[0] === 0) {
            if (!holdsForAll(context, axes, isFree)) return false;
            memo[0] = 1;
            startAll(context, axes);
          }
          return context.state.continuesDuringMotion || holdsForAll(context, axes, isSettled);
        },
      );
    },
    { prefixed: true },
  ),
  S: stopping((context, axes, everything, task) => {
    const { continuesAfterStop } = context.state;
    stopAxes(context, axes, continuesAfterStop);
    if (everything && !continuesAfterStop) endEverything(context, task);
    else if (everything && task !== context.tasks[0]) pause(context);
  }),
  K: stopping((context, axes, everything, task) => {
    killAxes(context, axes);
    if (everything) endEverything(context, task);
  }),
  PS: modelled((compiler, statement) => {
    expectNoArguments(statement);
    // A `!C` further down the text would jump the queue and end this pause.
    const isReleased = !compiler.inDefinition && compiler.assembler.line <= compiler.lastContinueLine;
    if (!isReleased) compiler.emit(pause);
  }),
  C: modelled((compiler, statement) => {
    expectNoArguments(statement);
    compiler.emit(tryToContinue, ({ state }) => !state.continuing);
  }),
  COMEXR: mode(({ state }, on) => {
    state.pauseStopsMotion = on;
  }),
};
