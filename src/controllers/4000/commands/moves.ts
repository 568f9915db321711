/** MOVE, MOVI and FOL SHIFT. */
import { type Axis, isMoving, type Move } from '../../../motion/axis.js';
import { GearPhase } from '../../../motion/gear.js';
import { holdMove, startMove, stopAxis, stopShift } from '../../../motion/moves.js';
import { useAxis } from '../../../motion/rack.js';
import { TimedPhase } from '../../../motion/timed-move.js';
import { type Command, type Commands, modelled } from '../compiler.js';
import { fail, MESSAGES, signedSteps } from '../errors.js';
import { type Apply, applyFields, type Column, columnOf, type Field, needingMaster, readFields } from '../fields.js';
import { ratesOf, settleMode, stopRateOf } from '../follower.js';
import { planLine, planMove } from '../plans.js';
import { clearShiftIfDue, isWaitErrorDue } from '../scan.js';
import type { Model4000 } from '../state.js';
import { launch } from '../waits.js';

const STOPS = ['STOP', 'KILL'];
const MOVE_FORM = { value: true, words: ['SLEWCW', 'SLEWCCW', 'HOMECW', 'HOMECCW', ...STOPS] };

function stop(column: Column, { word }: Field): void {
  const { axis, settings, following } = column;
  stopAxis(axis, word === 'KILL' ? Number.POSITIVE_INFINITY : stopRateOf(settings));
  Object.assign(settings, { homing: false, startsWith: -1 });
  Object.assign(following, { moveWait: null, adrift: false, shifting: false, clearsShiftAt: 'rest' });
  clearShiftIfDue(column);
}

const isInLine = ([{ settings }, { word }]: [Column, Field]): boolean => settings.interpolated && word === '';

/** On a ramp to ratio 0, or making up the last of what its limits held back. */
const isComingToRest = ({ gear, timed }: Axis): boolean =>
  timed.phase === TimedPhase.idle &&
  (gear.phase === GearPhase.idle || (gear.phase === GearPhase.ramp && gear.numerator === 0));

/** A move queues behind one that will end by itself. One that has to start from rest brakes the axis first. */
function makeReady(context: Model4000, field: Field): boolean {
  const { held, gear, ending, timed } = context.rack.axes[field.index];
  if (held || ending || gear.phase === GearPhase.preset || timed.phase === TimedPhase.move) return false;
  const { axis, settings, following } = columnOf(context, field.index);
  const fromRest = field.word === '' && (settings.interpolated || following.enabled);
  if (!fromRest || !isMoving(axis)) return true;
  if (isComingToRest(axis)) return false;
  if (timed.phase !== TimedPhase.stop || gear.phase !== GearPhase.idle) stopAxis(axis, stopRateOf(settings));
  return !isMoving(axis);
}

function start([column, { word }]: [Column, Field], move: Move): void {
  const { context, axis, settings, following } = column;
  useAxis(context.rack, axis.number - 1);
  settings.homing = word.startsWith('HOME');
  following.adrift = false;
  const changesRatio = following.enabled && word.startsWith('SLEW');
  following.shifting &&= changesRatio;
  following.clearsShiftAt = changesRatio ? 'ratio' : 'rest';
  settleMode(column);
  if (settings.startsWith >= 0) holdMove(axis, move, { kind: 'program' });
  else launch(column, move);
  clearShiftIfDue(column);
}

/** Every move is planned before any starts, so that a refused statement moves nothing. */
function startAll(context: Model4000, fields: readonly Field[]): void {
  const legs = fields.map((field): [Column, Field] => [columnOf(context, field.index), field]);
  for (const [{ axis }] of legs) if (!axis.drive.enabled) fail(`the drive of axis ${axis.number} is off`);
  const [line, alone] = [legs.filter(isInLine), legs.filter((leg) => !isInLine(leg))];
  const [lineMoves, moves] = [planLine(context.state.path, line), alone.map((leg) => planMove(...leg))];
  for (const [i, leg] of alone.entries()) start(leg, moves[i]);
  // The axes of a line start together, so all wait with the one that has a FOL MOVEWT.
  const first = line.findIndex(([{ following }]) => following.moveWait);
  if (first >= 0) start(line[first], lineMoves[first]);
  for (const [i, leg] of line.entries()) {
    if (i === first) continue;
    if (first >= 0 && line[first][0].axis.held) leg[0].settings.startsWith = line[first][1].index;
    start(leg, lineMoves[i]);
  }
}

const isTimedSteady = ({ timed }: Axis): boolean =>
  timed.phase === TimedPhase.idle || (timed.phase === TimedPhase.run && timed.acceleration === 0);

/** At rest, or for a continuous move at its ratio or velocity. */
function isSettled(axis: Axis): boolean {
  if (axis.held || axis.ending) return false;
  if (axis.gear.phase === GearPhase.constant) return true;
  return axis.timed.phase === TimedPhase.run
    ? axis.gear.phase === GearPhase.idle && isTimedSteady(axis)
    : !isMoving(axis);
}

function holdsForAll({ rack }: Model4000, fields: readonly Field[], test: (axis: Axis) => boolean): boolean {
  for (let i = 0; i < fields.length; i++) if (!test(rack.axes[fields[i].index])) return false;
  return true;
}

function moving(waits: boolean): Command {
  return modelled((compiler, scanner) => {
    const fields = readFields(compiler, scanner, MOVE_FORM);
    const stops = fields.filter(({ word }) => STOPS.includes(word));
    const starts = fields.filter(({ word }) => !STOPS.includes(word));
    for (const { index } of starts) compiler.use('axes', index);
    if (starts.some(({ word }) => word.startsWith('HOME')))
      compiler.notice('the model has no home switch, so home is where the axis stood at power-up');
    compiler.emit(
      (context, { memo }) => {
        memo[0] = 0;
        applyFields(context, stops, stop);
      },
      (context, { memo }) => {
        if (memo[0] === 0) {
          let ready = true;
          for (const field of starts) ready = makeReady(context, field) && ready;
          if (!ready) return false;
          memo[0] = 1;
          startAll(context, starts);
          if (isWaitErrorDue(context)) return false;
        }
        return !waits || holdsForAll(context, fields, isSettled);
      },
    );
  });
}

const shift: Apply = needingMaster((column, { word }, value) => {
  const { axis, settings, following } = column;
  if (STOPS.includes(word)) {
    if (following.shifting) stopShift(axis, word === 'KILL' ? Number.POSITIVE_INFINITY : stopRateOf(settings));
    return;
  }
  const [speed, rates] = [settings.velocity, ratesOf(settings)];
  const timed = axis.timed.phase !== TimedPhase.idle;
  const otherMove = axis.gear.phase === GearPhase.chase || axis.ending !== null || (timed && !following.shifting);
  if (rates.acceleration === 0 || otherMove || !axis.drive.enabled) fail(MESSAGES.shift);
  if (word === '' && (timed || speed === 0)) fail(MESSAGES.shift);
  const counts = word === '' ? signedSteps(value, settings.units.position, MESSAGES.shift) : 0;
  clearShiftIfDue(column);
  // The kernel counts timed travel as shift only in this mode. The next MOVE puts the mode right.
  axis.following = true;
  following.shifting = true;
  if (word === '') startMove(axis, { kind: 'move', to: { counts }, speed, rates, superimposed: true });
  else startMove(axis, { kind: 'run', velocity: word === 'CW' ? speed : 0 - speed, rates, superimposed: true });
});

export const MOVES: Commands = {
  MOVE: moving(true),
  MOVI: moving(false),
  'FOL SHIFT': modelled((compiler, scanner) => {
    const fields = readFields(compiler, scanner, { value: true, words: ['CW', 'CCW', ...STOPS] });
    compiler.emit(
      (context) => applyFields(context, fields, shift),
      (context) => holdsForAll(context, fields, isTimedSteady),
    );
  }),
};
