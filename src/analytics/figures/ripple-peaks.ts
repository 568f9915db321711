/** Picks the tones out of the spectrum of a master's steps. */
import { TICKS_PER_SECOND } from '../../motion/time.js';

export interface Tone {
  hertz: number;
  /** How far the count swings to each side of steady motion. */
  amplitudeCounts: number;
}

export const MOST_TONES = 5;
/** Rounding to whole counts makes tones of its own, of up to a third of a count. */
const LEAST_AMPLITUDE_COUNTS = 0.5;
/** Noise alone passes 20 times its median power in about one bin in a million. */
const ABOVE_NOISE = 25;
const NOISE_LOBES = 12;

/** A tone in the position shows this much larger in the step from tick to tick. */
export function stepGain(hertz: number): number {
  return 2 * Math.sin((Math.PI * hertz) / TICKS_PER_SECOND);
}

/** `lobe` is the number of bins to each side that one tone spreads over. The largest swing of speed comes first. */
export function findTones(power: Float64Array, lobe: number): Tone[] {
  const around = (bin: number, reach: number): Float64Array => power.slice(Math.max(0, bin - reach), bin + reach + 1);
  const tones: Tone[] = [];
  for (let bin = lobe + 1; bin < power.length; bin++) {
    if (power[bin] <= power[bin - 1] || power[bin] < power[bin + 1]) continue;
    const own = around(bin, lobe);
    if (own.some((other) => other > power[bin])) continue;
    const total = own.reduce((sum, each) => sum + each, 0);
    const centre = own.reduce((sum, each, i) => sum + each * (bin - lobe + i), 0) / total;
    const hertz = (centre * TICKS_PER_SECOND) / (2 * power.length);
    const amplitudeCounts = Math.sqrt(total) / stepGain(hertz);
    if (amplitudeCounts < LEAST_AMPLITUDE_COUNTS) continue;
    const near = around(bin, NOISE_LOBES * lobe).sort();
    if (power[bin] > ABOVE_NOISE * near[near.length >> 1]) tones.push({ hertz, amplitudeCounts });
  }
  return tones.sort((a, b) => b.amplitudeCounts * b.hertz - a.amplitudeCounts * a.hertz).slice(0, MOST_TONES);
}
