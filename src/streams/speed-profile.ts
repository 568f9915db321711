/** A velocity that changes at set times, for the masters that are driven by one. */
import type { VirtualCount } from '../masters/virtual-count.js';
import { ticksCovering } from '../motion/time.js';
import { atLeast, finite, knownKeys } from './options.js';

export interface SpeedChange {
  /** Simulated seconds; a time between ticks is moved to the next one. */
  atSeconds: number;
  /** Counts a second; negative runs backwards. */
  velocity: number;
  /** Counts a second squared. Without it the change is instant. */
  acceleration?: number;
}

export interface SpeedProfile {
  /** Counts a second at the start. Default 0. */
  velocity?: number;
  changes?: readonly SpeedChange[];
}

export const SPEED_PROFILE_KEYS = ['velocity', 'changes'] as const;

/** Call it before stepping `count` to `tick`. */
export type Steer = (count: VirtualCount, tick: number) => void;

/** Checks the profile now, and gives each subscription its own place in it. */
export function speedProfile(name: string, { velocity = 0, changes = [] }: SpeedProfile): () => Steer {
  finite(`${name}: velocity`, velocity);
  const schedule = changes
    .map((change, i) => {
      const label = `${name}: changes[${i}]`;
      knownKeys(label, change, ['atSeconds', 'velocity', 'acceleration']);
      return {
        tick: ticksCovering(1000 * atLeast(`${label}.atSeconds`, change.atSeconds, 0)),
        velocity: finite(`${label}.velocity`, change.velocity),
        acceleration: atLeast(`${label}.acceleration`, change.acceleration ?? 0, 0),
      };
    })
    .sort((a, b) => a.tick - b.tick);
  return () => {
    let next = 0;
    return (count, tick) => {
      for (; next < schedule.length && schedule[next].tick < tick; next++) {
        count.target = schedule[next].velocity;
        count.acceleration = schedule[next].acceleration;
      }
    };
  };
}
