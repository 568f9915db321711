/**
 * Sine, exponential and noise from the operations that IEEE 754 rounds the same everywhere.
 * `Math.sin` and `Math.exp` differ in their last bit between Node versions, which would break exact replay.
 */

const TURN_RADIANS = 6.283185307179586;

/** The sine of an angle in whole turns, within 1e-15. */
export function sineOfTurns(turns: number): number {
  let part = turns - Math.round(turns);
  if (part > 0.25) part = 0.5 - part;
  else if (part < -0.25) part = -0.5 - part;
  const x = part * TURN_RADIANS;
  const square = x * x;
  let sum = 1;
  for (let n = 20; n > 0; n -= 2) sum = 1 - (sum * square) / (n * (n + 1));
  return x * sum;
}

export function cosineOfTurns(turns: number): number {
  return sineOfTurns(turns + 0.25);
}

/** e to the power x, within a relative 1e-13. */
export function exponential(x: number): number {
  if (x < -700) return 0;
  if (x > 700) return Number.MAX_VALUE;
  const doublings = Math.round(x / Math.LN2);
  const rest = x - doublings * Math.LN2;
  let sum = 1;
  for (let n = 16; n > 0; n--) sum = 1 + (sum * rest) / n;
  for (let n = Math.abs(doublings); n > 0; n--) sum *= doublings > 0 ? 2 : 0.5;
  return sum;
}

/** What is left of a first-order lag's error after `seconds`, at a given bandwidth. */
export function decayAt(hertz: number, seconds: number): number {
  return exponential(-TURN_RADIANS * hertz * seconds);
}

function mix(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x21f0aaad);
  bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
  return bits ^ (bits >>> 15);
}

/** A seed of its own for each named use, so that adding one source of noise does not change another. */
export function deriveSeed(seed: number, name: string): number {
  let bits = mix(seed + 0x9e3779b9);
  for (let i = 0; i < name.length; i++) bits = mix(bits + name.charCodeAt(i));
  return bits;
}

/** Draw number `index` of a seeded sequence, uniform in [0, 1). It has no state, so there is none to snapshot. */
export function uniformNoise(seed: number, index: number): number {
  return (mix(mix(index ^ seed) + seed + Math.floor(index / 0x100000000)) >>> 0) / 0x100000000;
}

/** Bell-shaped noise with mean 0 and standard deviation 1, bounded at ±3.5: the sum of four uniform draws. */
export function bellNoise(seed: number, index: number): number {
  let sum = -2;
  for (let draw = 0; draw < 4; draw++) sum += uniformNoise(seed, index * 4 + draw);
  return sum * Math.sqrt(3);
}

export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(value, most));
}

/** The nearest whole count. Halves go up, so the result does not depend on where zero is, and it is never -0. */
export function wholeCounts(value: number): number {
  return Math.floor(value + 0.5);
}
