/** What a language can ask of an axis. Each call acts at the present tick's instant and shows from the next tick. */
import {
  type Axis,
  commandVelocity,
  type Destination,
  type Ending,
  frameVelocity,
  isGeared,
  isMoving,
  type Move,
  quantised,
  type StartCondition,
  sumOfLayers,
} from './axis.js';
import {
  followMaster,
  GearPhase,
  gearVelocity,
  isPastEnd,
  releaseGear,
  startChase,
  startPreset,
  startRamp,
} from './gear.js';
import { markedOrigin } from './master-cycle.js';
import { presentOrigin } from './measurement.js';
import { brakingDistance, coast, planMove, planRun, planStop, TimedPhase } from './timed-move.js';

export function distanceTo(axis: Axis, { counts, absolute }: Destination): number {
  return absolute ? counts - axis.offset - sumOfLayers(axis) : counts;
}

function setEnding(axis: Axis, ending: Ending | undefined): void {
  if (!ending) return;
  const distance = distanceTo(axis, ending);
  axis.ending = {
    position: sumOfLayers(axis) + distance,
    direction: distance < 0 ? -1 : 1,
    deceleration: ending.deceleration,
  };
}

/** Lets go of the master and keeps the present velocity. Travel that the limiter still owed is given up. */
export function leaveMaster(axis: Axis): void {
  const { limiter } = axis;
  axis.ending = null;
  if (!isGeared(axis) && limiter.lag === 0) return;
  const carried = axis.carrier.ratio * axis.master.velocity;
  const velocity = limiter.lag === 0 ? frameVelocity(axis) : limiter.velocity - carried;
  axis.base -= limiter.lag;
  axis.profile -= limiter.lag;
  limiter.lag = 0;
  releaseGear(axis.gear);
  releaseGear(axis.advance);
  coast(axis.timed, velocity - axis.timed.velocity);
}

/** Ends a ramp or a preset move that the master's count has finished, though its prediction is still a little short. */
export function finishPassedMoves({ gear, advance, master }: Axis): void {
  const present = presentOrigin(master);
  if (isPastEnd(gear, present)) followMaster(gear, present);
  if (isPastEnd(advance, present)) followMaster(advance, present);
}

/** At rest the layers fold into the base, on the count where the axis stands, so the next move is exact. */
function foldLayers(axis: Axis): void {
  if (isMoving(axis) || axis.carrier.phase !== GearPhase.idle) return;
  // A gear that carries its remainders keeps the fraction of a count for its next segment.
  const carries = axis.timed.position === 0 && !axis.gear.roundsSegments;
  const sum = sumOfLayers(axis);
  axis.base = quantised(axis, sum);
  axis.gear.position = carries ? sum - axis.base : 0;
  axis.advance.position = 0;
  axis.carrier.position = 0;
  axis.timed.position = 0;
  // A held move is released in mid-tick, when the profile has yet to take that tick's step through the limiter.
  axis.profile += sumOfLayers(axis) - sum;
}

/**
 * Starts a move. A geared one is anchored at master position `origin`, which may lie a little in the past.
 * A `ramp` or `chase` with no `ending` keeps the one in force, so the ratio can change on the way.
 */
export function startMove(axis: Axis, move: Move, origin: number = presentOrigin(axis.master)): void {
  // Destinations are measured from where the gear is at the origin, not from where the last tick left it.
  if (move.kind === 'ramp' || move.kind === 'preset') {
    const { gear } = axis;
    if (gear.phase === GearPhase.cam) gear.position += gear.ratio * (origin - axis.master.tracked);
    else followMaster(gear, origin);
  }
  if (!isGeared(axis) || move.kind === 'preset') axis.ending = null;
  foldLayers(axis);
  axis.trip = '';
  switch (move.kind) {
    case 'ramp':
      setEnding(axis, move.ending);
      startRamp(axis.gear, origin, move.ratio, move.masterCounts);
      break;
    case 'chase': {
      setEnding(axis, move.ending);
      const fromTimed = !move.superimposed && axis.gear.phase === GearPhase.idle;
      const velocity = fromTimed ? axis.timed.velocity : gearVelocity(axis.gear, axis.master.velocity);
      if (fromTimed) planStop(axis.timed, Number.POSITIVE_INFINITY);
      startChase(axis.gear, velocity, move.ratio, move.rates.acceleration, move.rates.deceleration);
      break;
    }
    case 'preset':
      startPreset(axis.gear, origin, distanceTo(axis, move.to), move.mostRatio, move.masterCounts);
      break;
    case 'advance':
      startPreset(axis.advance, origin, move.counts, move.mostRatio, move.masterCounts);
      break;
    case 'move':
      if (!move.superimposed) leaveMaster(axis);
      planMove(axis.timed, distanceTo(axis, move.to), move.speed, move.rates);
      break;
    case 'run':
      if (!move.superimposed) leaveMaster(axis);
      planRun(axis.timed, move.velocity, move.rates);
      break;
  }
}

/**
 * Holds a move until its condition. A cycle position that the master has already passed cannot be met exactly:
 * the move then starts where the master is, and the answer is false. A trailing follower that has yet to see the
 * position goes on waiting for it, since starting now would be early.
 */
export function holdMove(axis: Axis, move: Move, when: StartCondition): boolean {
  axis.held = { move, when };
  if (when.kind !== 'cycle') return true;
  const position = markedOrigin(axis.cycle, when.mark.origin, when.mark.restarts) + when.counts;
  if (!(axis.master.position >= position)) return true;
  const geared = move.kind !== 'move' && move.kind !== 'run';
  if (!geared || presentOrigin(axis.master) >= position) releaseHeldMove(axis);
  return false;
}

export function releaseHeldMove(axis: Axis, origin?: number): void {
  if (!axis.held) return;
  const { move } = axis.held;
  axis.held = null;
  startMove(axis, move, origin);
}

/** Stops in time, whatever the axis was doing, and drops a held move. An infinite rate stops on the spot. */
export function stopAxis(axis: Axis, deceleration: number): void {
  axis.held = null;
  leaveMaster(axis);
  if (axis.timed.phase !== TimedPhase.idle) planStop(axis.timed, deceleration);
  // Otherwise the limiter would run on from its old velocity, past the stop and back.
  axis.limiter.velocity = commandVelocity(axis);
}

/** Whether braking from now at this rate would stop the axis no later than a destination. */
export function canStopAt(axis: Axis, to: Destination, deceleration: number): boolean {
  const velocity = commandVelocity(axis);
  const ahead = (distanceTo(axis, to) + axis.limiter.lag) * Math.sign(velocity);
  return brakingDistance(axis.timed, velocity, deceleration) <= ahead * (1 + 1e-9);
}

/**
 * The move that would finish what the axis is doing, from rest, or nothing. `last` is the move that it was given.
 * A geared one takes its whole master distance again. Shifts and advances are left out.
 */
export function remainderOf(axis: Axis, last: Move): Move | null {
  const { gear, timed } = axis;
  const onBy = (counts: number): Destination => ({
    counts: quantised(axis, sumOfLayers(axis) + counts) + axis.offset,
    absolute: true,
  });
  if (gear.phase === GearPhase.preset && last.kind === 'preset')
    return { ...last, to: onBy(gear.originPosition + gear.distance - gear.position) };
  if (gear.phase === GearPhase.ramp || gear.phase === GearPhase.constant) {
    const ratio = { numerator: gear.numerator, denominator: gear.denominator };
    return { kind: 'ramp', ratio, masterCounts: gear.rampCounts };
  }
  if (timed.phase === TimedPhase.move && last.kind === 'move')
    return { ...last, to: onBy(timed.endPosition - timed.position) };
  if (timed.phase === TimedPhase.run && last.kind === 'run') return { ...last, velocity: timed.endVelocity };
  return null;
}

/** Stops a superimposed move and leaves the gearing alone. */
export function stopShift(axis: Axis, deceleration: number): void {
  planStop(axis.timed, deceleration);
}

/**
 * Takes the drive off or puts it on. The load stays where it is and the command goes to it. With
 * `ridesThroughFaults` the geared profile runs on, and what the axis misses of it counts as shift.
 */
export function enableDrive(axis: Axis, enabled: boolean): void {
  const { drive } = axis;
  if (enabled) {
    drive.enabled = !drive.faulted;
    return;
  }
  if (!drive.enabled) return;
  drive.enabled = false;
  drive.saturated = false;
  if (axis.ridesThroughFaults && isGeared(axis)) stopShift(axis, Number.POSITIVE_INFINITY);
  else stopAxis(axis, Number.POSITIVE_INFINITY);
  axis.command = quantised(axis, drive.position);
  forfeitTravel(axis);
}

/** Pulls the profile back to the command, which cannot move. */
export function forfeitTravel(axis: Axis): void {
  // A profile that runs on loses whole counts only, so that a shift can give back exactly what was lost.
  const fraction = isGeared(axis) ? sumOfLayers(axis) - quantised(axis, sumOfLayers(axis)) : 0;
  const missed = sumOfLayers(axis) - fraction - axis.command;
  axis.base -= missed;
  if (axis.following) axis.shift -= missed;
  axis.profile = axis.command + fraction;
  axis.limiter.lag = 0;
  axis.limiter.velocity = 0;
}
