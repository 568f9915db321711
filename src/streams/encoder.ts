import { createLine, type Roughness, stepLine } from '../masters/line.js';
import { eachTick, type MasterSample, type MasterSource } from './master.js';
import { atLeast, between, knownKeys, positive, whole } from './options.js';
import { SPEED_PROFILE_KEYS, type SpeedProfile, speedProfile } from './speed-profile.js';

/** Counts and seconds. */
export interface EncoderOptions extends SpeedProfile {
  /** The count at the start. Default 0. */
  start?: number;
  /** The part of the travel that the wheel misses: a mean, and a deviation drawn anew every `stretchCounts`. */
  slip?: { mean?: number; deviation?: number; stretchCounts?: number };
  /** An error that repeats with each turn of the wheel. */
  eccentricity?: { amplitudeCounts: number; circumferenceCounts: number };
  vibration?: { amplitudeCounts: number; hertz: number };
  /** Each sample is taken early or late by up to this much. */
  jitterSeconds?: number;
  /** The same seed gives the same slip and jitter. Default 1. */
  seed?: number;
}

export interface EncoderSample extends MasterSample {
  /** How far the material has truly gone, in counts with their fraction. */
  travel: number;
  /** The material's true counts a second. */
  velocity: number;
}

function roughnessOf({ slip, eccentricity, vibration, jitterSeconds = 0, seed = 1 }: EncoderOptions): Roughness {
  const roughness: Roughness = {
    seed: whole('encoder: seed', seed),
    jitterSeconds: atLeast('encoder: jitterSeconds', jitterSeconds, 0),
  };
  if (slip !== undefined) {
    knownKeys('encoder: slip', slip, ['mean', 'deviation', 'stretchCounts']);
    roughness.slip = {
      mean: between('encoder: slip.mean', slip.mean ?? 0, -1, 1),
      deviation: between('encoder: slip.deviation', slip.deviation ?? 0, 0, 1),
      stretchCounts: positive('encoder: slip.stretchCounts', slip.stretchCounts ?? 1000),
    };
  }
  if (eccentricity !== undefined) {
    knownKeys('encoder: eccentricity', eccentricity, ['amplitudeCounts', 'circumferenceCounts']);
    roughness.eccentricity = {
      amplitudeCounts: atLeast('encoder: eccentricity.amplitudeCounts', eccentricity.amplitudeCounts, 0),
      circumferenceCounts: positive('encoder: eccentricity.circumferenceCounts', eccentricity.circumferenceCounts),
    };
  }
  if (vibration !== undefined) {
    knownKeys('encoder: vibration', vibration, ['amplitudeCounts', 'hertz']);
    roughness.vibration = {
      amplitudeCounts: atLeast('encoder: vibration.amplitudeCounts', vibration.amplitudeCounts, 0),
      hertz: positive('encoder: vibration.hertz', vibration.hertz),
    };
  }
  return roughness;
}

/** An encoder on a simulated line, which is already at `velocity` when the stream begins. It reads whole counts. */
export function encoder(options: EncoderOptions = {}): MasterSource<EncoderSample> {
  const keys = [...SPEED_PROFILE_KEYS, 'start', 'slip', 'eccentricity', 'vibration', 'jitterSeconds', 'seed'];
  knownKeys('encoder', options, keys);
  const profile = speedProfile('encoder', options);
  const roughness = roughnessOf(options);
  const { velocity = 0, start = 0 } = options;
  whole('encoder: start', start);
  return eachTick<number, EncoderSample>(
    'encoder',
    (tick) => tick,
    () => {
      const line = createLine(velocity, start);
      const steer = profile();
      return (tick) => {
        const before = line.count;
        steer(line.motion, tick);
        stepLine(line, roughness, tick);
        return {
          tick,
          position: line.count,
          step: line.count - before,
          travel: line.travelCounts,
          velocity: line.velocity,
        };
      };
    },
  );
}
