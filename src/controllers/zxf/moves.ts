/** Turns the ZXF's settings into the kernel's moves, and keeps track of the one in progress. */
import { type Axis, definePosition, isMoving, quantised, sumOfLayers } from '../../motion/axis.js';
import { followMaster, GearPhase, isRatioChanging } from '../../motion/gear.js';
import { positionFor } from '../../motion/measurement.js';
import { startMove, stopAxis } from '../../motion/moves.js';
import { type Ratio, ratioOf } from '../../motion/ratio.js';
import { countsAtSlope, rewindGear } from '../../motion/ratio-slope.js';
import { type Rates, TimedPhase } from '../../motion/timed-move.js';
import { ControllerError } from '../machine/task.js';
import { programReading } from './primary.js';
import { type ActiveMove, motorOf, type State, type Zxf } from './state.js';

/** From revolutions a second squared. A deceleration of 0 is the acceleration. */
export function ratesOf({ settings }: State, acceleration: number, deceleration: number): Rates {
  return { acceleration: acceleration * settings.CMR, deceleration: (deceleration || acceleration) * settings.CMR };
}

/** Whether a timed ramp from a steady ratio would lose under half a step, so that the count can be kept exactly. */
function isTooSmallToRamp({ gear, master }: Axis, ratio: Ratio, { acceleration, deceleration }: Rates): boolean {
  const change = (ratio.numerator / ratio.denominator - gear.ratio) * master.velocity;
  return gear.phase === GearPhase.constant && change * change < Math.min(acceleration, deceleration);
}

function follow(motor: Axis, { settings, sync }: State, move: ActiveMove, reading: number): void {
  const percent = Math.max(0, move.speed + (move.cause === 'go' ? sync.correction : 0));
  const ratio = ratioOf(move.direction * settings.FOR * percent, 100);
  const { rates, end } = move;
  const ending = end
    ? { counts: end.position + motor.offset, absolute: true, deceleration: rates.deceleration }
    : undefined;
  if (move.ramp === 'timed' && !isTooSmallToRamp(motor, ratio, rates)) {
    startMove(motor, { kind: 'chase', ratio, rates, ending });
  } else {
    const origin = rewindGear(motor.gear, positionFor(motor.master, reading), motor.master.position);
    const slope = (settings.FOR * settings.FAC) / (100 * settings.FEN);
    const masterCounts = move.ramp === 'sloped' ? countsAtSlope(motor.gear, ratio, slope) : 0;
    startMove(motor, { kind: 'ramp', ratio, masterCounts, ending }, origin);
    // A later statement of this tick, such as STOP, must find the gear as it is now.
    followMaster(motor.gear, motor.master.position);
  }
  // The end of a short registration move can be behind the motor already.
  if (end && motor.ending) motor.ending.direction = end.direction;
}

/** Where the profile stands. After a change at a breakpoint, the command does not show that until the next tick. */
const profilePosition = (motor: Axis): number => quantised(motor, sumOfLayers(motor));

function positionAtBreakpoint(context: Zxf): number {
  const motor = motorOf(context);
  const { gear, master } = motor;
  rewindGear(gear, positionFor(master, programReading(context)), master.position);
  const position = profilePosition(motor);
  followMaster(gear, master.position);
  return position;
}

export function setPosition(context: Zxf, counts: number): void {
  const motor = motorOf(context);
  definePosition(motor, counts + motor.command - profilePosition(motor));
}

/** Makes `move` the move in progress. A following one begins where the encoder read `reading`. */
export function launch(context: Zxf, move: ActiveMove, reading: number = programReading(context)): void {
  const { state } = context;
  const motor = motorOf(context);
  const { rates, end } = move;
  const speed = move.speed * state.settings.CMR;
  state.move = move;
  if (move.following) follow(motor, state, move, reading);
  else if (end && speed > 0)
    startMove(motor, { kind: 'move', to: { counts: end.position + motor.offset, absolute: true }, speed, rates });
  else startMove(motor, { kind: 'run', velocity: move.direction * speed, rates });
}

/** Takes the move in progress to its present speed, unless it has begun its last braking. */
export function steer(context: Zxf, reading?: number): void {
  const { move } = context.state;
  if (!move || move.stopping || move.cause === 'registration') return;
  if (move.following && motorOf(context).timed.phase !== TimedPhase.idle) return;
  launch(context, move, reading);
}

function rampOf({ modes, continuous }: State): ActiveMove['ramp'] {
  if (modes.FSF) return 'sloped';
  return modes.FSA && continuous ? 'instant' : 'timed';
}

export function go(context: Zxf): void {
  const { state } = context;
  const { settings, modes } = state;
  const motor = motorOf(context);
  if (!motor.drive.enabled) throw new ControllerError('G is ignored: the drive is off');
  let { direction } = state;
  let end: ActiveMove['end'] = null;
  if (!state.continuous) {
    if (modes.FSI && modes.FSP) throw new ControllerError('G is ignored: a preset following move needs FSP0');
    const from = modes.FSI && modes.FSF ? positionAtBreakpoint(context) : profilePosition(motor);
    const distance = state.absolute ? settings.D - motor.offset - from : direction * Math.abs(settings.D);
    if (distance === 0) return;
    direction = Math.sign(distance);
    end = { position: from + distance, direction };
  }
  launch(context, {
    cause: 'go',
    following: modes.FSI,
    direction,
    speed: modes.FSI ? settings.FOL : settings.V,
    ramp: rampOf(state),
    rates: ratesOf(state, settings.A, settings.AD),
    end,
    stopping: false,
  });
  settle(context);
}

/** Whether a move is under way that ends by itself. */
export function isFinishing({ state: { move } }: Zxf): boolean {
  return move !== null && (move.end !== null || move.stopping);
}

export function isChangingSpeed(context: Zxf): boolean {
  const { gear, timed } = motorOf(context);
  return isRatioChanging(gear) || timed.acceleration !== 0;
}

/** Puts the spacing that self-learning last measured into FC. */
export function keepLearnt({ sync, settings }: State): void {
  settings.FC = sync.learntCounts ?? settings.FC;
  sync.learntCounts = null;
}

/** Forgets the move in progress if it is over. */
export function settle(context: Zxf): void {
  const { state } = context;
  const { move } = state;
  const motor = motorOf(context);
  if (!move || isMoving(motor)) return;
  const over = move.end
    ? (move.end.position - profilePosition(motor)) * move.end.direction <= 0
    : !move.following && !state.profiling;
  if (!over && !move.stopping) return;
  state.move = null;
  state.sync.markReading = null;
  state.sync.correction = 0;
  keepLearnt(state);
}

/** Brakes at the move's own rate; a kill stops on the spot. */
export function stop(context: Zxf, kills = false): void {
  const { state } = context;
  const { move, settings } = state;
  if (!move) return;
  const { deceleration } = move.cause === 'go' ? ratesOf(state, settings.A, settings.AD) : move.rates;
  move.stopping = true;
  stopAxis(motorOf(context), kills ? Number.POSITIVE_INFINITY : deceleration);
  settle(context);
}
