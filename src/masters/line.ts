/**
 * Moving material and the encoder on it.
 *
 * In: a speed, or the counts of a recording. Out: `travelCounts`, where the material truly is, and `count`, what the
 * encoder says. They differ by slip, an eccentric wheel, vibration, jitter in the sampling instant, and quantisation.
 */
import { bellNoise, sineOfTurns, uniformNoise } from '../motion/portable-math.js';
import { secondsAt, TICKS_PER_SECOND } from '../motion/time.js';
import { createVirtualCount, stepVirtualCount, type VirtualCount } from './virtual-count.js';

/** Counts and seconds. */
export interface Roughness {
  /** The part of the travel that the wheel misses: its mean, and its deviation from one stretch to the next. */
  slip?: { mean: number; deviation: number; stretchCounts: number };
  /** An error that repeats with each turn of the wheel. */
  eccentricity?: { amplitudeCounts: number; circumferenceCounts: number };
  vibration?: { amplitudeCounts: number; hertz: number };
  /** Each sample is early or late by up to this much. */
  jitterSeconds?: number;
  seed: number;
}

export interface Line {
  motion: VirtualCount;
  travelCounts: number;
  previousTravelCounts: number;
  /** Counts a second. */
  velocity: number;
  slippedCounts: number;
  /** What the encoder read at the start. */
  startCount: number;
  count: number;
}

/** The line is already at speed when the run begins. */
export function createLine(velocity: number, startCount = 0): Line {
  return {
    motion: createVirtualCount(velocity),
    travelCounts: 0,
    previousTravelCounts: 0,
    velocity,
    slippedCounts: 0,
    startCount,
    count: startCount,
  };
}

/** Heads for a new velocity at `acceleration`, or at once with 0. */
export function setLineVelocity(line: Line, velocity: number, acceleration: number): void {
  line.motion.target = velocity;
  line.motion.acceleration = acceleration;
}

function encoderError(
  line: Line,
  { slip, eccentricity, vibration, jitterSeconds, seed }: Roughness,
  tick: number,
): number {
  if (slip) {
    const stretch = Math.floor(line.travelCounts / slip.stretchCounts);
    const share = slip.deviation > 0 ? slip.mean + slip.deviation * bellNoise(seed, stretch) : slip.mean;
    line.slippedCounts += (line.travelCounts - line.previousTravelCounts) * share;
  }
  let error = -line.slippedCounts;
  if (eccentricity)
    error += eccentricity.amplitudeCounts * sineOfTurns((line.travelCounts + error) / eccentricity.circumferenceCounts);
  if (vibration) error += vibration.amplitudeCounts * sineOfTurns(vibration.hertz * secondsAt(tick));
  if (jitterSeconds) error += line.velocity * jitterSeconds * (2 * uniformNoise(~seed, tick) - 1);
  return error;
}

export function stepLine(line: Line, roughness: Roughness | null, tick: number): void {
  const { motion } = line;
  stepVirtualCount(motion);
  line.previousTravelCounts = line.travelCounts;
  line.travelCounts = motion.count + motion.fraction;
  line.velocity = motion.frequency;
  line.count = line.startCount + motion.count;
  if (roughness) line.count += Math.floor(motion.fraction + encoderError(line, roughness, tick) + 1e-7);
}

/** Whole counts make a single tick's velocity rough; the one shown is averaged over about this many ticks. */
const VELOCITY_TICKS = 16;

/** With a recording, the counts are all that is known, so the material is taken to be where they say. */
export function replayLine(line: Line, count: number): void {
  line.velocity += ((count - line.count) * TICKS_PER_SECOND - line.velocity) / VELOCITY_TICKS;
  if (Math.abs(line.velocity) < 1e-6) line.velocity = 0;
  line.count = count;
  line.previousTravelCounts = line.travelCounts;
  line.travelCounts = count - line.startCount;
}
