/** 95% confidence intervals on a yield. */

const Z = 1.959964;
/** Student's t for 1 to 10 degrees of freedom. */
const T = [12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262, 2.228];

function studentT(freedom: number): number {
  return T[freedom - 1] ?? Z + (Z ** 3 + Z) / (4 * freedom) + (5 * Z ** 5 + 16 * Z ** 3 + 3 * Z) / (96 * freedom ** 2);
}

function wilson(good: number, parts: number): [number, number] {
  const centre = (good + Z ** 2 / 2) / (parts + Z ** 2);
  const half = (Z * Math.sqrt((good * (parts - good)) / parts + Z ** 2 / 4)) / (parts + Z ** 2);
  return [good === 0 ? 0 : centre - half, good === parts ? 1 : centre + half];
}

/**
 * Wilson's interval on all the parts, which still has a width when none was rejected. Rejects come in bunches, which it
 * does not know of, so it is widened to Student's interval on the runs' own yields. Null with no parts.
 */
export function yieldInterval(runs: readonly { good: number; parts: number }[]): [number, number] | null {
  const counted = runs.filter(({ parts }) => parts > 0);
  if (counted.length === 0) return null;
  const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
  const [low, high] = wilson(sum(counted.map(({ good }) => good)), sum(counted.map(({ parts }) => parts)));
  if (counted.length === 1) return [low, high];
  const yields = counted.map(({ good, parts }) => good / parts);
  const mean = sum(yields) / yields.length;
  const variance = sum(yields.map((each) => (each - mean) ** 2)) / (yields.length - 1);
  const half = studentT(yields.length - 1) * Math.sqrt(variance / yields.length);
  return [Math.max(0, Math.min(low, mean - half)), Math.min(1, Math.max(high, mean + half))];
}
