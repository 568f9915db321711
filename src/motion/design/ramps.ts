/**
 * Ramps, in which the ratio changes in a straight line over master travel.
 *
 * A ratio compares speeds along the line, so at 1 the follower keeps pace. `scale` is the follower's counts for one
 * master count at that ratio. `countsPerRatio` is the master travel that changes the ratio by 1.
 */
import { checked } from './checks.js';

export interface Resolutions {
  masterCountsPerUnit: number;
  followerCountsPerUnit: number;
}

export function countScale(resolutions: Resolutions): number {
  const figures = checked(resolutions, { masterCountsPerUnit: 'positive', followerCountsPerUnit: 'positive' });
  return figures.followerCountsPerUnit / figures.masterCountsPerUnit;
}

export interface RampLimits {
  /** The master's top speed, in its counts a second. */
  masterSpeed: number;
  /** The most that the follower can do, in its counts a second squared. */
  followerAcceleration: number;
  ratioChange?: number;
  scale?: number;
}

/** The least master travel for a change of ratio that keeps the follower within its acceleration. */
export function shortestRamp(limits: RampLimits): number {
  const { masterSpeed, followerAcceleration, ratioChange, scale } = checked(
    limits,
    { masterSpeed: 'positive', followerAcceleration: 'positive', ratioChange: 'positive', scale: 'positive' },
    { ratioChange: 1, scale: 1 },
  );
  return (masterSpeed * masterSpeed * scale * ratioChange) / followerAcceleration;
}

export interface RampWanted {
  masterSpeed: number;
  /** The master travel over which the ratio changes by `ratioChange`. */
  masterCounts: number;
  /** How often the controller reads the master. */
  sampleSeconds: number;
  ratioChange?: number;
}

export interface RampParameters {
  /** The ratio moves by `ratioStep` for every `stepCounts` of the master, which is one sample at top speed. */
  stepCounts: number;
  ratioStep: number;
  countsPerRatio: number;
}

export function rampParameters(wanted: RampWanted): RampParameters {
  const { masterSpeed, masterCounts, sampleSeconds, ratioChange } = checked(
    wanted,
    { masterSpeed: 'positive', masterCounts: 'positive', sampleSeconds: 'positive', ratioChange: 'positive' },
    { ratioChange: 1 },
  );
  const stepCounts = masterSpeed * sampleSeconds;
  const countsPerRatio = masterCounts / ratioChange;
  return { stepCounts, ratioStep: stepCounts / countsPerRatio, countsPerRatio };
}

export interface Ramp {
  fromRatio: number;
  toRatio: number;
  countsPerRatio: number;
  scale?: number;
}

export interface Travel {
  masterCounts: number;
  followerCounts: number;
}

/** How far each goes during a ramp, up or down. */
export function rampTravel(ramp: Ramp): Travel {
  const { fromRatio, toRatio, countsPerRatio, scale } = checked(
    ramp,
    { fromRatio: 'notNegative', toRatio: 'notNegative', countsPerRatio: 'positive', scale: 'positive' },
    { scale: 1 },
  );
  const masterCounts = Math.abs(toRatio - fromRatio) * countsPerRatio;
  return { masterCounts, followerCounts: (scale * masterCounts * (fromRatio + toRatio)) / 2 };
}

export interface Level {
  masterCounts: number;
  ratio: number;
  scale?: number;
}

/** The follower's counts at a steady ratio. */
export function levelTravel(level: Level): number {
  const { masterCounts, ratio, scale } = checked(
    level,
    { masterCounts: 'notNegative', ratio: 'notNegative', scale: 'positive' },
    { scale: 1 },
  );
  return masterCounts * ratio * scale;
}

export interface Braking {
  speed: number;
  distance: number;
}

/** The deceleration of a timed stop, in the unit of its figures. */
export function brakingRate(braking: Braking): number {
  const { speed, distance } = checked(braking, { speed: 'positive', distance: 'positive' });
  return (speed * speed) / (2 * distance);
}
