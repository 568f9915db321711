/** The functions that programs call, built like those of portable-math.ts from operations that round the same everywhere. */
import { exponential } from './portable-math.js';

/** π/2 in three parts, the first two short enough that a whole multiple of them is exact. */
const QUARTER_TURN = [1.5707963267341256, 6.077100506303966e-11, 2.0222662487959506e-21];

/** The sine of `radians` plus so many quarter turns. */
function shiftedSine(radians: number, shift: number): number {
  const quarters = Math.round(radians / (Math.PI / 2));
  const x = radians - quarters * QUARTER_TURN[0] - quarters * QUARTER_TURN[1] - quarters * QUARTER_TURN[2];
  const quadrant = (((quarters + shift) % 4) + 4) % 4;
  const odd = quadrant % 2;
  let sum = 1;
  for (let n = 20 - odd; n > 0; n -= 2) sum = 1 - (sum * x * x) / (n * (n + 1));
  return (quadrant < 2 ? 1 : -1) * (odd ? sum : x * sum) + 0;
}

/** Within 1e-15 up to a million radians. */
export function sine(radians: number): number {
  return shiftedSine(radians, 0);
}

export function cosine(radians: number): number {
  return shiftedSine(radians, 1);
}

export function arcTangent(x: number): number {
  if (Math.abs(x) > 1) return (Math.sign(x) * Math.PI) / 2 - arcTangent(1 / x);
  // The half angle's tangent is under 0.42, where the series is short.
  const half = x / (1 + Math.sqrt(1 + x * x));
  let sum = 0;
  for (let n = 45; n > 0; n -= 2) sum = 1 / n - sum * half * half;
  return 2 * half * sum;
}

/** The angle of the point (x, y), from -π to π. */
export function angleOf(y: number, x: number): number {
  if (x === 0) return (Math.sign(y) * Math.PI) / 2;
  return arcTangent(y / x) + (x > 0 ? 0 : y < 0 ? -Math.PI : Math.PI);
}

/** The natural logarithm; NaN unless x is finite and above 0. */
export function logarithm(x: number): number {
  if (!(x > 0 && Number.isFinite(x))) return Number.NaN;
  let [rest, doublings] = [x, 0];
  for (; rest > Math.SQRT2; doublings++) rest /= 2;
  for (; rest < Math.SQRT1_2; doublings--) rest *= 2;
  const z = (rest - 1) / (rest + 1);
  let sum = 0;
  for (let n = 25; n > 0; n -= 2) sum = 1 / n + sum * z * z;
  return doublings * Math.LN2 + 2 * z * sum;
}

/** `exponential`, but infinite where that one saturates. */
export function naturalPower(x: number): number {
  return x > 700 ? Number.POSITIVE_INFINITY : exponential(x);
}

/** A whole exponent is done by multiplying, so that 10 to the 3 is exactly 1000. */
export function power(base: number, exponent: number): number {
  if (exponent < 0) return 1 / power(base, -exponent);
  const fraction = exponent % 1;
  let result = 1;
  if (fraction === 0.5 || (fraction > 0 && base === 0)) result = Math.sqrt(base);
  else if (fraction > 0) result = naturalPower(fraction * logarithm(base));
  for (let n = Math.floor(exponent), square = base; n > 0; n = Math.floor(n / 2), square *= square)
    if (n % 2 === 1) result *= square;
  return result;
}
