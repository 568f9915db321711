/**
 * Thins ticks to what a screen can show. Each bucket keeps its least and its greatest value, so a spike of one tick
 * survives, and a third point breaks the line if any of its ticks is unknown. Buckets start at multiples of their
 * width, so the picture does not shimmer as it scrolls.
 */
import type { Range } from './tape.js';

export function envelopeTicks({ from, to }: Range, bucketTicks: number): number[] {
  const ticks: number[] = [];
  for (let start = Math.floor(from / bucketTicks) * bucketTicks; start <= to; start += bucketTicks)
    if (bucketTicks === 1) ticks.push(start);
    else ticks.push(start, start + (bucketTicks - 1) / 2, start + bucketTicks - 1);
  return ticks.map((tick) => Math.max(from, Math.min(to, tick)));
}

export function envelope(read: (tick: number) => number, { from, to }: Range, bucketTicks: number): (number | null)[] {
  const points: (number | null)[] = [];
  for (let start = Math.floor(from / bucketTicks) * bucketTicks; start <= to; start += bucketTicks) {
    let least = Number.POSITIVE_INFINITY;
    let most = Number.NEGATIVE_INFINITY;
    let isRising = true;
    let hasGap = false;
    let last = Number.NaN;
    for (let tick = Math.max(from, start); tick < start + bucketTicks && tick <= to; tick++) {
      last = read(tick);
      if (Number.isNaN(last)) hasGap = true;
      if (last < least) isRising = false;
      if (last > most) isRising = true;
      if (last < least) least = last;
      if (last > most) most = last;
    }
    if (bucketTicks === 1) points.push(hasGap ? null : last);
    else if (least > most) points.push(null, null, null);
    else points.push(isRising ? least : most, isRising ? most : least, hasGap ? null : last);
    // The gap may lie at the bucket's start as well as at its end.
    if (hasGap && bucketTicks > 1 && points.length > 3) points[points.length - 4] = null;
  }
  return points;
}
