import type { Feed } from '../dist/index.js';

/** An encoder on enc3 at 6 in/s, with 2% of ripple and up to 4 counts of noise in each sample. */
export function roughEncoder(): Feed {
  let noise = 1;
  return {
    start: { signals: [2], positions: [0], inputs: [], levels: [] },
    ticks: undefined,
    ready: () => undefined,
    read(tick, sample) {
      noise = (noise * 48_271) % 2_147_483_647;
      sample.positions[0] = Math.round(96 * tick + 96 * Math.sin(tick / 50)) + (noise % 9) - 4;
    },
    close: async () => {},
  };
}
