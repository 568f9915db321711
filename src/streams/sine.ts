import { SINE_COUNTS_PER_TURN, sinePosition, turnSine } from '../masters/sine.js';
import { createVirtualCount, stepVirtualCount } from '../masters/virtual-count.js';
import { counting, type MasterSource } from './master.js';
import { atLeast, between, finite, knownKeys } from './options.js';

export interface SineOptions {
  /** From the centre to a peak. */
  amplitudeCounts: number;
  /** Negative turns the angle backwards. */
  hertz: number;
  /** The angle at the start; 270 starts at rest, at the bottom. Default 0. */
  phaseDegrees?: number;
}

/** Faster than this, a 2 ms tick leaves too few samples in a period. */
const MOST_HERTZ = 40;

/** A master that swings about 0. As in a controller, its angle moves in whole tenths of a degree. */
export function sine(options: SineOptions): MasterSource {
  knownKeys('sine', options, ['amplitudeCounts', 'hertz', 'phaseDegrees']);
  const amplitudeCounts = atLeast('sine: amplitudeCounts', options.amplitudeCounts, 0);
  const hertz = between('sine: hertz', options.hertz, -MOST_HERTZ, MOST_HERTZ);
  const phaseDegrees = finite('sine: phaseDegrees', options.phaseDegrees ?? 0);
  return counting('sine', () => {
    const angle = createVirtualCount(hertz * SINE_COUNTS_PER_TURN);
    const wave = { amplitudeCounts, angle: 0, running: true };
    turnSine(wave, Math.round((phaseDegrees / 360) * SINE_COUNTS_PER_TURN));
    return {
      initial: sinePosition(wave),
      countAt: () => {
        const before = angle.count;
        stepVirtualCount(angle);
        turnSine(wave, angle.count - before);
        return sinePosition(wave);
      },
    };
  });
}
