/** Follower counts per master count, as a fraction, so that no rounding can build up. The denominator is positive. */
export interface Ratio {
  numerator: number;
  denominator: number;
}

const MOST_DECIMALS = 9;
const LARGEST_TERM = 1e14;
/** No master travels far enough to earn a count at less, and a distance divided by far less is infinite. */
const SMALLEST_RATIO = 1e-30;
/** Adding ratios multiplies their denominators, which must never reach infinity or 0. */
const MOST_POWERS_OF_TEN = 60;

const isWhole = (value: number): boolean => Math.abs(value - Math.round(value)) <= Math.abs(value) * 1e-14;

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}

/**
 * The lowest whole terms for two decimal numbers: 0.5 to 0.3 gives 5 to 3.
 * Terms with no short decimal form are kept as they are.
 */
export function ratioOf(follower: number, master: number): Ratio {
  if (Math.abs(follower / master) < SMALLEST_RATIO) return { numerator: 0, denominator: 1 };
  const sign = master < 0 ? -1 : 1;
  for (let decimals = 0, scale = sign; decimals <= MOST_DECIMALS; decimals++, scale *= 10) {
    const [above, below] = [follower * scale, master * scale];
    if (Math.abs(above) > LARGEST_TERM || below > LARGEST_TERM) break;
    if (!isWhole(above) || !isWhole(below)) continue;
    const divisor = greatestCommonDivisor(Math.abs(Math.round(above)), Math.round(below));
    return { numerator: Math.round(above) / divisor + 0, denominator: Math.round(below) / divisor };
  }
  if (Math.abs(Math.log10(master * sign)) > MOST_POWERS_OF_TEN) return { numerator: follower / master, denominator: 1 };
  return { numerator: follower * sign, denominator: master * sign };
}

/**
 * User units as whole counts, with the fraction cut off as the controllers do.
 * The nudge keeps 4.1 × 1000, which is a hair under 4100 in binary, from losing a count.
 */
export function scaleToCounts(units: number, countsPerUnit: number): number {
  return Math.trunc(units * countsPerUnit * (1 + 1e-14) + Math.sign(units) * 1e-7) + 0;
}
