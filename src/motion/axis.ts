/**
 * One axis's state. Its profile is a sum of layers:
 *
 *   gear      follows the master: ramps, constant ratios, preset moves, cams
 *   advance   a preset move on top of the gear, also over a master distance
 *   carrier   a frame that rides on the master, within which the other layers move
 *   timed     moves in time: on its own, or as a shift on top of the others
 *
 * The limiter turns the profile into the command, and the drive turns the command into the load's position.
 * All of these are machine positions. A program's own coordinates are `offset` further on.
 */
import type { CamRun } from './cam/run.js';
import { createDrive, type Drive } from './drive.js';
import { createGear, type Gear, GearPhase, gearVelocity, isAtRatio, isRatioChanging } from './gear.js';
import { createLimiter, type Limiter } from './limiter.js';
import { type CycleMark, createCycle, type MasterCycle } from './master-cycle.js';
import { createMeasurement, type Measurement } from './measurement.js';
import { wholeCounts } from './portable-math.js';
import type { Ratio } from './ratio.js';
import { createStepOutput, type StepOutput } from './step-output.js';
import { createTimedMove, type Rates, type TimedMove, TimedPhase } from './timed-move.js';

/** A distance from wherever the move starts, or with `absolute` a position in the program's coordinates. */
export interface Destination {
  counts: number;
  absolute?: boolean;
}

/** Where a geared move ends, braking in time so as to stop exactly there. */
export interface Ending extends Destination {
  deceleration: number;
}

/** Counts and seconds throughout. A ratio's sign is the direction. */
export type Move =
  | { kind: 'ramp'; ratio: Ratio; masterCounts: number; ending?: Ending }
  | { kind: 'chase'; ratio: Ratio; rates: Rates; ending?: Ending; superimposed?: boolean }
  | { kind: 'preset'; to: Destination; mostRatio: Ratio; masterCounts: number }
  | { kind: 'advance'; counts: number; mostRatio: Ratio; masterCounts: number }
  | { kind: 'move'; to: Destination; speed: number; rates: Rates; superimposed?: boolean }
  | { kind: 'run'; velocity: number; rates: Rates; superimposed?: boolean };

export type StartCondition =
  | { kind: 'cycle'; counts: number; mark: CycleMark }
  | { kind: 'trigger'; input: number }
  /** The master position that a trigger latched, which a trailing follower has yet to see. */
  | { kind: 'master'; position: number; direction: number }
  /** Left to the language, which calls `releaseHeldMove`. */
  | { kind: 'program' };

/** The ends of travel. Positions of `null` do not exist. */
export interface Travel {
  /** Where the switches are, as machine positions. */
  negativeAt: number | null;
  positiveAt: number | null;
  /** A switch held on from outside. */
  negativeForced: boolean;
  positiveForced: boolean;
  /** Whether the controller heeds each switch. */
  negativeHeeded: boolean;
  positiveHeeded: boolean;
  /** Limits that the program set, in its own coordinates. */
  softNegativeAt: number | null;
  softPositiveAt: number | null;
  /** The braking rates at a switch and at a soft limit; 0 stops on the spot. */
  deceleration: number;
  softDeceleration: number;
}

/** Why the kernel itself stopped the axis. It stands until the next move starts. */
export type Trip =
  | ''
  | 'negative-limit'
  | 'positive-limit'
  | 'negative-soft-limit'
  | 'positive-soft-limit'
  | 'drive-fault'
  | 'position-error';

export interface Axis {
  /** From 1. */
  number: number;
  /** Whether it is stepped at all. */
  used: boolean;
  /** Whether commands are whole counts. */
  whole: boolean;
  /** Following mode: the limiter applies and timed motion counts as shift. */
  following: boolean;
  /** Whether a drive fault leaves the geared profile running, with the lost travel counted as shift. */
  ridesThroughFaults: boolean;

  master: Measurement;
  cycle: MasterCycle;
  gear: Gear;
  /** The cam that drives the gear layer, or that last did. */
  cam: CamRun | null;
  advance: Gear;
  carrier: Gear;
  timed: TimedMove;
  limiter: Limiter;
  output: StepOutput;
  drive: Drive;
  travel: Travel;

  held: { move: Move; when: StartCondition } | null;
  ending: { position: number; direction: number; deceleration: number } | null;
  trip: Trip;
  /** The tick of the last trip, so that a language can act on it once. */
  tripTick: number;

  /** What the layers are added to. */
  base: number;
  offset: number;
  /** Net timed travel in following mode. */
  shift: number;
  profile: number;
  previousCommand: number;
  command: number;
}

export function createAxis(number: number): Axis {
  return {
    number,
    used: false,
    whole: true,
    following: false,
    ridesThroughFaults: false,
    master: createMeasurement(),
    cycle: createCycle(),
    gear: createGear(),
    cam: null,
    advance: createGear(),
    carrier: createGear(),
    timed: createTimedMove(),
    limiter: createLimiter(),
    output: createStepOutput(),
    drive: createDrive(),
    travel: {
      negativeAt: null,
      positiveAt: null,
      negativeForced: false,
      positiveForced: false,
      negativeHeeded: true,
      positiveHeeded: true,
      softNegativeAt: null,
      softPositiveAt: null,
      deceleration: 0,
      softDeceleration: 0,
    },
    held: null,
    ending: null,
    trip: '',
    tripTick: -1,
    base: 0,
    offset: 0,
    shift: 0,
    profile: 0,
    previousCommand: 0,
    command: 0,
  };
}

export function sumOfLayers(axis: Axis): number {
  return axis.base + axis.gear.position + axis.advance.position + axis.carrier.position + axis.timed.position;
}

export function quantised(axis: Axis, position: number): number {
  return axis.whole ? wholeCounts(position) : position;
}

export function isGeared(axis: Axis): boolean {
  return axis.gear.phase !== GearPhase.idle || axis.advance.phase !== GearPhase.idle;
}

/** Whether a move is under way, even if its master stands still. Riding on the carrier is not a move. */
export function isMoving(axis: Axis): boolean {
  return axis.timed.phase !== TimedPhase.idle || isGeared(axis) || axis.limiter.lag !== 0;
}

/** The profile's velocity within the carrier's frame, in counts a second. */
export function frameVelocity(axis: Axis): number {
  const { velocity } = axis.master;
  return axis.timed.velocity + gearVelocity(axis.gear, velocity) + axis.advance.ratio * velocity;
}

/** Counts a second, free of the roughness of whole counts. */
export function commandVelocity(axis: Axis): number {
  if (!axis.drive.enabled) return 0;
  if (axis.limiter.lag !== 0) return axis.limiter.velocity;
  return frameVelocity(axis) + axis.carrier.ratio * axis.master.velocity + 0;
}

export function totalRatio(axis: Axis): number {
  return axis.gear.ratio + axis.advance.ratio + axis.carrier.ratio + 0;
}

/** The command and the feedback in the program's coordinates. */
export function commandedPosition(axis: Axis): number {
  return axis.command + axis.offset;
}

export function actualPosition(axis: Axis): number {
  return quantised(axis, axis.drive.position) + axis.offset;
}

/** Where the profile wants the axis, less where it is. */
export function followingError(axis: Axis): number {
  return quantised(axis, axis.profile) - quantised(axis, axis.drive.position);
}

/** Gives the present command a new name in the program's coordinates. Nothing moves. */
export function definePosition(axis: Axis, counts: number): void {
  axis.offset = counts - axis.command;
}

/** Whether the switch at that end of travel is on. */
export function isOnLimitSwitch({ travel, drive }: Axis, direction: number): boolean {
  if (direction > 0) return travel.positiveForced || (travel.positiveAt !== null && drive.position > travel.positiveAt);
  return travel.negativeForced || (travel.negativeAt !== null && drive.position < travel.negativeAt);
}

/** The bits of a tick's `status`. They mean the same in every language. */
export const AXIS_STATUS = {
  moving: 1,
  following: 2,
  ramping: 4,
  atRatio: 8,
  shifting: 16,
  waiting: 32,
  limited: 64,
  driveOff: 128,
  tripped: 256,
} as const;

export function axisStatus(axis: Axis): number {
  const geared = isGeared(axis) || axis.carrier.phase !== GearPhase.idle;
  const superimposed = axis.advance.phase !== GearPhase.idle || (geared && axis.timed.phase !== TimedPhase.idle);
  return (
    (geared || isMoving(axis) ? AXIS_STATUS.moving : 0) |
    (geared ? AXIS_STATUS.following : 0) |
    (isRatioChanging(axis.gear) ? AXIS_STATUS.ramping : 0) |
    (isAtRatio(axis.gear) || isAtRatio(axis.carrier) ? AXIS_STATUS.atRatio : 0) |
    (superimposed ? AXIS_STATUS.shifting : 0) |
    (axis.held ? AXIS_STATUS.waiting : 0) |
    (axis.limiter.binding || axis.drive.saturated ? AXIS_STATUS.limited : 0) |
    (axis.drive.enabled ? 0 : AXIS_STATUS.driveOff) |
    (axis.trip ? AXIS_STATUS.tripped : 0)
  );
}
