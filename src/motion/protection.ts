/** What stops an axis without the program asking: the ends of travel, a drive fault, too much following error. */
import { type Axis, commandedPosition, isOnLimitSwitch, type Trip } from './axis.js';
import type { Outcome } from './events.js';
import { GearPhase, releaseGear } from './gear.js';
import { enableDrive, stopAxis } from './moves.js';
import { coast, TimedPhase } from './timed-move.js';

const DESCRIPTIONS: Record<Exclude<Trip, ''>, [type: string, text: string]> = {
  'negative-limit': ['travel-limit', 'ran onto its negative limit switch'],
  'positive-limit': ['travel-limit', 'ran onto its positive limit switch'],
  'negative-soft-limit': ['travel-limit', 'passed its negative software limit'],
  'positive-soft-limit': ['travel-limit', 'passed its positive software limit'],
  'drive-fault': ['drive-fault', 'has a drive fault'],
  'position-error': ['position-error', 'went past its largest allowed following error'],
};

function trip(axis: Axis, cause: Exclude<Trip, ''>, tick: number, outcomes: Outcome[]): void {
  const [type, text] = DESCRIPTIONS[cause];
  axis.trip = cause;
  axis.tripTick = tick;
  outcomes.push({ kind: 'fault', type, axis: axis.number, message: `axis ${axis.number} ${text}` });
}

/** Raises or clears the drive's own fault output. Clearing it does not enable the drive. */
export function setDriveFault(axis: Axis, faulted: boolean, tick: number, outcomes: Outcome[]): void {
  if (axis.drive.faulted === faulted) return;
  axis.drive.faulted = faulted;
  if (!faulted) return;
  enableDrive(axis, false);
  trip(axis, 'drive-fault', tick, outcomes);
}

function limitAhead(axis: Axis, direction: number): Trip {
  const { travel } = axis;
  if (direction > 0) {
    if (travel.positiveHeeded && isOnLimitSwitch(axis, 1)) return 'positive-limit';
    return travel.softPositiveAt !== null && commandedPosition(axis) > travel.softPositiveAt
      ? 'positive-soft-limit'
      : '';
  }
  if (travel.negativeHeeded && isOnLimitSwitch(axis, -1)) return 'negative-limit';
  return travel.softNegativeAt !== null && commandedPosition(axis) < travel.softNegativeAt ? 'negative-soft-limit' : '';
}

/** A gear that engages towards a switch which is already hit has gathered no speed, so there is none to brake from. */
function engagedOnSwitch({ gear, timed, travel, drive }: Axis, cause: Trip): boolean {
  if (gear.phase === GearPhase.idle || timed.phase !== TimedPhase.idle) return false;
  if (cause === 'positive-limit') return travel.positiveAt !== null && drive.previousPosition > travel.positiveAt;
  return cause === 'negative-limit' && travel.negativeAt !== null && drive.previousPosition < travel.negativeAt;
}

/** Takes the drive off if the load is further than this from the command, and answers whether it did. */
export function guardFollowingError(axis: Axis, mostCounts: number, tick: number, outcomes: Outcome[]): boolean {
  if (!axis.drive.enabled || Math.abs(axis.command - axis.drive.position) <= mostCounts) return false;
  enableDrive(axis, false);
  trip(axis, 'position-error', tick, outcomes);
  return true;
}

export function protect(axis: Axis, tick: number, outcomes: Outcome[]): void {
  const { drive, travel } = axis;
  // After that trip the command has been pulled back to the load, which is no motion towards a limit.
  if (drive.mostErrorCounts > 0 && guardFollowingError(axis, drive.mostErrorCounts, tick, outcomes)) return;
  if (axis.command === axis.previousCommand) return;
  const cause = limitAhead(axis, axis.command - axis.previousCommand);
  if (cause === '') return;
  // The axis goes on into the limit while it brakes; that is the same trip.
  if (cause === axis.trip && axis.timed.phase !== TimedPhase.run && axis.carrier.phase === GearPhase.idle) return;
  const rate = cause.includes('soft') ? travel.softDeceleration : travel.deceleration;
  const deceleration = engagedOnSwitch(axis, cause) ? 0 : rate;
  stopAxis(axis, 1);
  coast(axis.timed, axis.carrier.ratio * axis.master.velocity);
  releaseGear(axis.carrier);
  stopAxis(axis, deceleration > 0 ? deceleration : Number.POSITIVE_INFINITY);
  trip(axis, cause, tick, outcomes);
}
