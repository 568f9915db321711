import { createVirtualCount, stepVirtualCount } from '../masters/virtual-count.js';
import { counting, type MasterSource } from './master.js';
import { knownKeys } from './options.js';
import { SPEED_PROFILE_KEYS, type SpeedProfile, speedProfile } from './speed-profile.js';

/** A master with no hardware: a count from 0 at `velocity` counts a second, with its fraction carried. */
export function virtualCount(options: SpeedProfile = {}): MasterSource {
  knownKeys('virtualCount', options, SPEED_PROFILE_KEYS);
  const profile = speedProfile('virtualCount', options);
  const { velocity } = options;
  return counting('virtualCount', () => {
    const source = createVirtualCount(velocity);
    const steer = profile();
    return {
      initial: 0,
      countAt: (tick) => {
        steer(source, tick);
        stepVirtualCount(source);
        return source.count;
      },
    };
  });
}
