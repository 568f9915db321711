/** What the tick makes of a linear table's corners: the differences of positions one tick apart, at their worst. */
import { type CamTable, camLength, camRise, readSegment, segmentAt } from '../../motion/cam/table.js';
import { clamp } from '../../motion/portable-math.js';
import { TICK_SECONDS } from '../../motion/time.js';
import { type Extreme, larger } from './peaks.js';

const WEIGHTS = { 2: [1, -2, 1], 3: [-1, 3, -3, 1] };
const SEARCH_FACTOR = 1.1;

/**
 * The largest second or third difference, per second squared or cubed, wherever the ticks fall. As they slide along
 * the table a difference changes linearly, so it is largest when one of them is on a row.
 */
export function tickedPeak(table: CamTable, cycling: boolean, order: 2 | 3, speed: number): Extreme {
  const { masters } = table;
  const [length, rise, step] = [camLength(table), camRise(table), speed * TICK_SECONDS];
  const weights = WEIGHTS[order];
  const reading = { follower: 0, slope: 0 };
  const segments = Array.from({ length: 2 * order + 1 }, () => 0);
  const around = segments.map(() => 0);
  let best: Extreme = { value: 0, master: masters[0] };
  for (const row of masters) {
    for (let i = 0; i < around.length; i++) {
      const along = row - masters[0] + (i - order) * step;
      const cycles = cycling ? Math.floor(along / length) : 0;
      const master = masters[0] + clamp(along - cycles * length, 0, length);
      segments[i] = segmentAt(table, master, segments[i]);
      readSegment(table, segments[i], master, reading);
      around[i] = reading.follower + cycles * rise;
    }
    // The middle placings come first, so that a lone corner is reported at its own row and with its own sign.
    for (const first of order === 2 ? [1, 0, 2] : [2, 1, 0, 3]) {
      let sum = 0;
      for (let i = 0; i <= order; i++) sum += weights[i] * around[first + i];
      best = larger(best, sum, row);
    }
  }
  return { value: best.value / TICK_SECONDS ** order, master: best.master };
}

/**
 * The lowest speed at which that difference reaches a limit, or `null` if a cycle is down to two ticks before then.
 * `corner` is the largest step in slope.
 */
export function tickedTopSpeed(
  table: CamTable,
  cycling: boolean,
  order: 2 | 3,
  corner: number,
  limit: number,
): number | null {
  const { masters } = table;
  const narrowest = masters.slice(1).reduce((least, master, i) => Math.min(least, master - masters[i]), Infinity);
  // Up to this speed no difference spans two corners, and the answer has a closed form.
  let low = narrowest / (order * TICK_SECONDS);
  const lone = (limit * TICK_SECONDS ** (order - 1)) / Math.abs(corner);
  if (lone <= low) return lone;
  const exceeds = (speed: number): boolean => Math.abs(tickedPeak(table, cycling, order, speed).value) > limit;
  while (!exceeds(low * SEARCH_FACTOR)) {
    low *= SEARCH_FACTOR;
    if (low * 2 * TICK_SECONDS > camLength(table)) return null;
  }
  let high = low * SEARCH_FACTOR;
  for (let step = 0; step < 30; step++) {
    const middle = (low + high) / 2;
    if (exceeds(middle)) high = middle;
    else low = middle;
  }
  return low;
}
