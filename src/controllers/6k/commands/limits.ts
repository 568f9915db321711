/** What protects an axis: the ends of travel, caps on a follower's rates, and what a fault does. */
import { isMoving } from '../../../motion/axis.js';
import { enableDrive } from '../../../motion/moves.js';
import type { Command, Commands } from '../command.js';
import { MOST_COUNTS, wholeWithin, within } from '../errors.js';
import { axisBits, axisValues } from '../fields.js';
import type { SixK, State } from '../state.js';
import { isStoppedBySwitch } from '../status-tables.js';
import { accelerationScale, distanceScale, type Scale, softLimitRateOf, velocityScale } from '../units.js';
import { flag, MOST_RATE_COUNTS, positionCounts, rateCounts } from './settings.js';

/** The bits of an LH or LS value. */
const [NEGATIVE_END, POSITIVE_END] = [1, 2];

function brakingRate(state: State, index: number, value: number): number {
  return within(rateCounts(state, index, value), Number.MIN_VALUE, MOST_RATE_COUNTS);
}

function softLimit(name: 'ends' | 'negativeAt' | 'positiveAt' | 'deceleration', read: typeof rateCounts): Command {
  return axisValues('sets-up', ({ rack, state }, index, value) => {
    const settings = state.axes[index];
    const { softLimits } = settings;
    softLimits[name] = read(state, index, value);
    const { travel } = rack.axes[index];
    travel.softNegativeAt = softLimits.ends & NEGATIVE_END ? softLimits.negativeAt : null;
    travel.softPositiveAt = softLimits.ends & POSITIVE_END ? softLimits.positiveAt : null;
    travel.softDeceleration = softLimitRateOf(settings);
  });
}

function cap(word: string, name: 'mostVelocity' | 'mostAcceleration', scale: Scale): Command {
  return axisValues('sets-up', ({ rack, state }, index, value) => {
    const counts = within(value * scale(state, index), 0, MOST_RATE_COUNTS);
    const { limiter, number } = rack.axes[index];
    const message = `axis ${number} is a servo, so ${word} has no effect`;
    if (!state.axes[index].servo) limiter[name] = counts;
    else if (counts > 0) rack.outcomes.push({ kind: 'note', type: 'stepper-only', axis: number, message });
  });
}

function switchDrive({ rack, state }: SixK, index: number, on: boolean): void {
  const [axis, settings] = [rack.axes[index], state.axes[index]];
  enableDrive(axis, on);
  // A fault that the scan has yet to see must still reach it.
  const recovered = axis.drive.enabled && !axis.trip.endsWith('limit') && settings.tripTick === axis.tripTick;
  if (recovered) axis.trip = '';
}

export const LIMITS: Commands = {
  LH: axisValues('sets-up', ({ rack }, index, value) => {
    const axis = rack.axes[index];
    const { travel } = axis;
    if (wholeWithin(value, 0, 3) === 0 && isStoppedBySwitch(axis) && !isMoving(axis)) axis.trip = '';
    travel.negativeHeeded = (value & NEGATIVE_END) !== 0;
    travel.positiveHeeded = (value & POSITIVE_END) !== 0;
  }),
  LHAD: axisValues('sets-up', ({ rack, state }, index, value) => {
    const rate = brakingRate(state, index, value);
    state.axes[index].killDeceleration = rate;
    rack.axes[index].travel.deceleration = rate;
  }),
  LS: softLimit('ends', (_, __, value) => wholeWithin(value, 0, 3)),
  LSNEG: softLimit('negativeAt', positionCounts),
  LSPOS: softLimit('positiveAt', positionCounts),
  LSAD: softLimit('deceleration', brakingRate),
  COMEXL: flag('continuesAfterLimit'),

  FMAXV: cap('FMAXV', 'mostVelocity', velocityScale),
  FMAXA: cap('FMAXA', 'mostAcceleration', accelerationScale),

  DRIVE: axisBits('sets-up', switchDrive),
  KDRIVE: flag('killsDrive'),
  SMPER: axisValues('sets-up', ({ state }, index, value) => {
    state.axes[index].mostErrorCounts = within(value * distanceScale(state, index), 0, MOST_COUNTS);
  }),
  FOLK: axisBits('sets-up', ({ rack }, index, on) => {
    rack.axes[index].ridesThroughFaults = on;
  }),
};
