/** One tick of one axis: measure the master, evaluate the layers, limit, drive, protect. */
import { type Axis, commandVelocity, frameVelocity, isGeared, quantised, sumOfLayers } from './axis.js';
import type { Cam } from './cam/cam.js';
import { stepCam } from './cam/engage.js';
import { stepDrive } from './drive.js';
import type { Outcome } from './events.js';
import { chaseMaster, followMaster, GearPhase } from './gear.js';
import { limit } from './limiter.js';
import { countCycle, markedOrigin } from './master-cycle.js';
import { countedPosition, measure } from './measurement.js';
import { forfeitTravel, leaveMaster, releaseHeldMove } from './moves.js';
import { carryFrame } from './moving-frame.js';
import { protect } from './protection.js';
import { stepMotor } from './step-motor.js';
import { holdReversal } from './step-output.js';
import { TICK_SECONDS, TICKS_PER_SECOND } from './time.js';
import { planMove, planStop, stepTimedMove, TimedPhase } from './timed-move.js';

const NO_CAMS: readonly Cam[] = [];

/** Starts a held move whose master position has come. A timed move has no use for the tracked position. */
export function releaseAtMasterPosition(axis: Axis): void {
  if (!axis.held) return;
  const { move, when } = axis.held;
  const isTimed = move.kind === 'move' || move.kind === 'run';
  const master = isTimed ? axis.master.position : axis.master.tracked;
  if (when.kind === 'cycle') {
    const position = markedOrigin(axis.cycle, when.mark.origin, when.mark.restarts) + when.counts;
    if (master >= position && (isTimed || countedPosition(axis.master) >= position)) releaseHeldMove(axis, position);
  } else if (when.kind === 'master' && (master - when.position) * when.direction >= 0) {
    releaseHeldMove(axis, when.position);
  }
}

/** Hands a geared move over to a timed stop on the last tick from which it can brake to its end. */
function brakeForEnding(axis: Axis, { position, direction, deceleration }: NonNullable<Axis['ending']>): void {
  const left = (position - sumOfLayers(axis)) * direction;
  const speed = Math.max(0, frameVelocity(axis) * direction);
  if (left > (speed * speed) / (2 * deceleration) + speed * TICK_SECONDS) return;
  leaveMaster(axis);
  const distance = position - sumOfLayers(axis);
  if (left <= 0 || axis.timed.velocity * direction <= 0) {
    planStop(axis.timed, Number.POSITIVE_INFINITY);
    axis.base += distance;
    return;
  }
  const rate = Math.max(deceleration, (speed * speed) / (2 * left));
  planMove(axis.timed, distance, speed, { acceleration: rate, deceleration: rate });
}

function stepGeared(axis: Axis, reading: number, cams: readonly Cam[], outcomes: Outcome[]): void {
  const { master, gear } = axis;
  measure(master, reading);
  countCycle(axis.cycle, master.position);
  if (axis.carrier.phase !== GearPhase.idle) carryFrame(axis);
  if (gear.phase === GearPhase.chase) chaseMaster(gear, master.tracked, master.velocity);
  else if (gear.phase === GearPhase.cam && axis.cam) stepCam(axis, axis.cam, cams, outcomes);
  if (axis.held) releaseAtMasterPosition(axis);
  const counted = countedPosition(master);
  followMaster(gear, master.tracked, counted);
  if (axis.advance.phase !== GearPhase.idle) followMaster(axis.advance, master.tracked, counted);
  if (!axis.ending) return;
  if (isGeared(axis)) brakeForEnding(axis, axis.ending);
  else axis.ending = null;
}

function applyLimiter(axis: Axis, profileStep: number, tick: number, outcomes: Outcome[]): void {
  const { limiter } = axis;
  limit(limiter, profileStep);
  if (limiter.binding === '') return;
  // A rough master can touch a limit on every other tick; that is one episode.
  if (tick - limiter.boundTick >= TICKS_PER_SECOND) {
    const message = `axis ${axis.number} is held back by its ${limiter.binding} limit`;
    outcomes.push({ kind: 'note', type: `${limiter.binding}-limit`, axis: axis.number, message });
  }
  limiter.boundTick = tick;
}

function commandFor(axis: Axis, position: number): number {
  const { output } = axis;
  const lead = output.leadSeconds > 0 ? commandVelocity(axis) * output.leadSeconds : 0;
  const command = quantised(axis, position + lead);
  if (!output.holdsReversals) return command;
  if (isGeared(axis) || axis.carrier.phase !== GearPhase.idle)
    return holdReversal(output, axis.previousCommand, command);
  output.direction = 0;
  return command;
}

/** `reading` is the count of the axis's master signal at this tick. */
export function stepAxis(axis: Axis, reading: number, tick: number, outcomes: Outcome[], cams = NO_CAMS): void {
  const { timed, limiter } = axis;
  // A stop keeps its own rate: capped, it would overshoot and come back.
  const stopping = timed.phase === TimedPhase.stop && !isGeared(axis);
  if (timed.phase !== TimedPhase.idle) {
    const before = timed.position;
    stepTimedMove(timed);
    if (axis.following) axis.shift += timed.position - before;
  }
  if (axis.master.signal >= 0) stepGeared(axis, reading, cams, outcomes);

  axis.previousCommand = axis.command;
  if (axis.drive.enabled) {
    const profile = sumOfLayers(axis);
    const capped = axis.following && !stopping && (limiter.mostVelocity > 0 || limiter.mostAcceleration > 0);
    if (capped || limiter.lag !== 0) {
      applyLimiter(axis, profile - axis.profile, tick, outcomes);
    } else {
      limiter.velocity = stopping ? commandVelocity(axis) : (profile - axis.profile) * TICKS_PER_SECOND;
      limiter.binding = '';
    }
    axis.profile = profile;
    axis.command = commandFor(axis, profile - limiter.lag);
  } else {
    forfeitTravel(axis);
  }
  if (axis.drive.motor) stepMotor(axis, axis.drive.motor, tick, outcomes);
  else stepDrive(axis.drive, axis.previousCommand, axis.command);
  protect(axis, tick, outcomes);
}
