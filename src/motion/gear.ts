/**
 * Follower travel as a function of master position.
 *
 * Each segment is anchored at a master and a follower position and is evaluated from there in closed form, so the
 * result does not depend on the master's speed or path, and nothing is integrated.
 */
import { wholeCounts } from './portable-math.js';
import type { Ratio } from './ratio.js';
import { TICK_SECONDS } from './time.js';

export const GearPhase = {
  idle: 0,
  /** The ratio changes in a straight line over a master distance, in whichever direction the master goes. */
  ramp: 1,
  constant: 2,
  /** A whole move over a master distance: up, level, down. Backing up stops at its start. */
  preset: 3,
  /** The one timed phase: it accelerates until it matches the ratio, and then locks on. */
  chase: 4,
  /** A cam sets the position and the ratio: see `cam/engage.ts`. */
  cam: 5,
} as const;

export interface Gear {
  phase: number;
  position: number;
  /** The ratio at this instant. */
  ratio: number;
  /** Drops the fraction of a count at each segment's end, as some controllers do. Otherwise it is carried. */
  roundsSegments: boolean;

  originMaster: number;
  originPosition: number;
  /** The ratio aimed for; in a preset move, the peak. */
  numerator: number;
  denominator: number;
  fromRatio: number;
  /** Master counts of one ramp, and of a whole preset move. */
  rampCounts: number;
  lengthCounts: number;
  distance: number;
  /** The signed master travel of the ramp that ended at the anchor, or 0 if none did. */
  endedRampCounts: number;
  /** Whether a preset move is between its ramps. */
  level: boolean;
  /** A chase's own velocity and rates, in counts and seconds. */
  velocity: number;
  acceleration: number;
  deceleration: number;
}

/** Past this much travel the anchor moves up by whole periods of the ratio, which keeps the products exact. */
const CARRY_COUNTS = 1 << 20;

export function createGear(): Gear {
  return {
    phase: GearPhase.idle,
    position: 0,
    ratio: 0,
    roundsSegments: false,
    originMaster: 0,
    originPosition: 0,
    numerator: 0,
    denominator: 1,
    fromRatio: 0,
    rampCounts: 0,
    lengthCounts: 0,
    distance: 0,
    endedRampCounts: 0,
    level: false,
    velocity: 0,
    acceleration: 0,
    deceleration: 0,
  };
}

function anchor(gear: Gear, master: number): void {
  if (gear.roundsSegments) gear.position = wholeCounts(gear.position);
  gear.originMaster = master;
  gear.originPosition = gear.position;
  gear.endedRampCounts = 0;
}

/** Leaves the gear where it is. */
export function releaseGear(gear: Gear): void {
  gear.phase = GearPhase.idle;
  gear.ratio = 0;
  gear.endedRampCounts = 0;
}

function lockOn(gear: Gear, master: number): void {
  anchor(gear, master);
  gear.ratio = gear.numerator / gear.denominator;
  gear.phase = gear.numerator === 0 ? GearPhase.idle : GearPhase.constant;
}

function followConstant(gear: Gear, master: number): void {
  let travel = master - gear.originMaster;
  if (travel > CARRY_COUNTS || travel < -CARRY_COUNTS) {
    const periods = Number.isInteger(gear.numerator) ? Math.trunc(travel / gear.denominator) : 0;
    gear.originMaster += periods * gear.denominator;
    gear.originPosition += periods * gear.numerator;
    gear.endedRampCounts = 0;
    travel = master - gear.originMaster;
  }
  gear.position = gear.originPosition + (travel * gear.numerator) / gear.denominator;
}

function followRamp(gear: Gear, master: number, counted: number): void {
  const travel = master - gear.originMaster;
  const target = gear.numerator / gear.denominator;
  if (Math.abs(travel) < gear.rampCounts) {
    gear.ratio = gear.fromRatio + ((target - gear.fromRatio) * Math.abs(travel)) / gear.rampCounts;
    gear.position = gear.originPosition + (travel * (gear.fromRatio + gear.ratio)) / 2;
    return;
  }
  const whole = travel < 0 ? -gear.rampCounts : gear.rampCounts;
  gear.position = gear.originPosition + (whole * (gear.fromRatio + target)) / 2;
  if ((counted - gear.originMaster - whole) * whole < 0) {
    gear.ratio = target;
    gear.position += (travel - whole) * target;
    return;
  }
  lockOn(gear, gear.originMaster + whole);
  gear.endedRampCounts = whole;
  followConstant(gear, master);
}

function followPreset(gear: Gear, master: number, counted: number): void {
  const travel = master - gear.originMaster;
  const left = gear.lengthCounts - travel;
  const peak = gear.numerator / gear.denominator;
  gear.level = travel >= gear.rampCounts && left > gear.rampCounts;
  if (left <= 0) {
    gear.position = gear.originPosition + gear.distance;
    gear.ratio = 0;
    if (counted - gear.originMaster >= gear.lengthCounts) releaseGear(gear);
  } else if (travel < 0) {
    gear.ratio = 0;
    gear.position = gear.originPosition;
  } else if (gear.level) {
    gear.ratio = peak;
    gear.position = gear.originPosition + peak * (travel - gear.rampCounts / 2);
  } else if (travel < gear.rampCounts) {
    gear.ratio = (peak * travel) / gear.rampCounts;
    gear.position = gear.originPosition + (gear.ratio * travel) / 2;
  } else {
    gear.ratio = (peak * left) / gear.rampCounts;
    gear.position = gear.originPosition + gear.distance - (gear.ratio * left) / 2;
  }
}

/**
 * Brings the gear to a master position. It can be called for several positions within one tick.
 * If that position is a prediction, a ramp or a preset move is over only once the `counted` one is past its end too.
 */
export function followMaster(gear: Gear, master: number, counted: number = master): void {
  if (gear.phase === GearPhase.constant) followConstant(gear, master);
  else if (gear.phase === GearPhase.ramp) followRamp(gear, master, counted);
  else if (gear.phase === GearPhase.preset) followPreset(gear, master, counted);
}

/** One tick of a chase. */
export function chaseMaster(gear: Gear, master: number, masterVelocity: number): void {
  const target = (masterVelocity * gear.numerator) / gear.denominator;
  const change = target - gear.velocity;
  const rate = change * gear.velocity < 0 ? gear.deceleration : gear.acceleration;
  const seconds = Math.min(TICK_SECONDS, Math.abs(change) / rate);
  const reached = gear.velocity + Math.sign(change) * rate * seconds;
  gear.position += ((gear.velocity + reached) / 2) * seconds + reached * (TICK_SECONDS - seconds);
  gear.velocity = reached;
  if (seconds < TICK_SECONDS) lockOn(gear, master);
  else gear.ratio = masterVelocity === 0 ? 0 : reached / masterVelocity;
}

export function gearVelocity(gear: Gear, masterVelocity: number): number {
  return gear.phase === GearPhase.chase ? gear.velocity : gear.ratio * masterVelocity;
}

/** Ramps from the ratio at master position `origin` to a new one. A ramp to ratio 0 ends the move. */
export function startRamp(gear: Gear, origin: number, ratio: Ratio, masterCounts: number): void {
  followMaster(gear, origin);
  anchor(gear, origin);
  gear.fromRatio = gear.ratio;
  gear.numerator = ratio.numerator;
  gear.denominator = ratio.denominator;
  gear.rampCounts = masterCounts;
  gear.phase = GearPhase.ramp;
  if (masterCounts === 0) lockOn(gear, origin);
}

export function startChase(
  gear: Gear,
  velocity: number,
  ratio: Ratio,
  acceleration: number,
  deceleration: number,
): void {
  gear.phase = GearPhase.chase;
  gear.velocity = velocity;
  gear.numerator = ratio.numerator;
  gear.denominator = ratio.denominator;
  gear.acceleration = acceleration;
  gear.deceleration = deceleration;
}

/** Whether a distance can be covered within a master distance without passing a ratio. */
export function presetFits(distance: number, mostRatio: Ratio, masterCounts: number): boolean {
  const most = Math.abs(mostRatio.numerator);
  return most > 0 && masterCounts > 0 && Math.abs(distance) * mostRatio.denominator <= masterCounts * most;
}

/** A trapezoid that reaches `mostRatio`, or a triangle when half that ratio on average is already enough. */
export function startPreset(
  gear: Gear,
  origin: number,
  distance: number,
  mostRatio: Ratio,
  masterCounts: number,
): void {
  followMaster(gear, origin);
  anchor(gear, origin);
  const countsAtRatio = Math.abs((distance * mostRatio.denominator) / mostRatio.numerator);
  gear.rampCounts = Math.max(0, Math.min(masterCounts - countsAtRatio, masterCounts / 2));
  gear.numerator = distance;
  gear.denominator = masterCounts - gear.rampCounts;
  gear.lengthCounts = masterCounts;
  gear.distance = distance;
  gear.phase = GearPhase.preset;
  followPreset(gear, origin, origin);
}

/** Whether a master position lies at or past the end of the ramp or preset move under way. */
export function isPastEnd({ phase, originMaster, rampCounts, lengthCounts }: Gear, master: number): boolean {
  if (phase === GearPhase.ramp) return Math.abs(master - originMaster) >= rampCounts;
  return phase === GearPhase.preset && master - originMaster >= lengthCounts;
}

export function isRatioChanging(gear: Gear): boolean {
  return gear.phase === GearPhase.preset
    ? !gear.level
    : gear.phase === GearPhase.ramp || gear.phase === GearPhase.chase;
}

export function isAtRatio(gear: Gear): boolean {
  return gear.phase === GearPhase.preset ? gear.level : gear.phase === GearPhase.constant;
}
