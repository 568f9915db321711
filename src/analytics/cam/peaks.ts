/** The extremes of a cam's derivatives with respect to the master, found exactly, segment by segment. */
import { quinticTerms } from '../../motion/cam/quintic.js';
import type { CamTable } from '../../motion/cam/table.js';

export interface Extreme {
  /** Signed. */
  value: number;
  master: number;
}

/** Of peaks that are equal but for rounding, the first is reported. */
const TIE = 1 + 1e-9;
/** A change of slope below this part of the steepest one is the rounding of binary arithmetic. */
const FLAT = 1e-10;

export function larger(best: Extreme, value: number, master: number): Extreme {
  return Math.abs(value) > Math.abs(best.value) * TIE ? { value, master } : best;
}

const derive = (terms: number[]): number[] => terms.slice(1).map((term, power) => term * (power + 1));
const valueAt = (terms: number[], t: number): number => terms.reduceRight((sum, term) => sum * t + term, 0);

/** 0, 1 and the turning points between them. The slope is monotonic between its own, so bisection misses none. */
function turningPoints(terms: number[]): number[] {
  if (terms.length <= 2) return [0, 1];
  const slope = derive(terms);
  const bounds = turningPoints(slope);
  const found = [0];
  for (let i = 1; i < bounds.length; i++) {
    let [low, high] = [bounds[i - 1], bounds[i]];
    const sign = Math.sign(valueAt(slope, low));
    if (sign === 0) found.push(low);
    if (sign * valueAt(slope, high) >= 0) continue;
    for (let step = 0; step < 44; step++) {
      const middle = (low + high) / 2;
      if (valueAt(slope, middle) * sign > 0) low = middle;
      else high = middle;
    }
    found.push(low);
  }
  return [...found, 1];
}

/** A segment's derivative of some order, as a polynomial in a variable that goes from 0 to 1 across it. */
function derivative(table: CamTable, segment: number, order: number): number[] {
  const { masters, followers } = table;
  const width = masters[segment + 1] - masters[segment];
  let terms = [followers[segment], followers[segment + 1] - followers[segment]];
  if (table.slopes.length > 0) quinticTerms(table, segment, terms);
  for (let i = 0; i < order; i++) terms = derive(terms).map((term) => term / width);
  return terms;
}

export function derivativeAt(table: CamTable, segment: number, order: number, master: number): number {
  const { masters } = table;
  return valueAt(
    derivative(table, segment, order),
    (master - masters[segment]) / (masters[segment + 1] - masters[segment]),
  );
}

/** The largest derivative within any segment. Corners between segments are left to `sharpestCorner`. */
export function peakDerivative(table: CamTable, order: number): Extreme {
  const { masters } = table;
  const noise = order > 1 ? Math.abs(peakDerivative(table, 1).value) * FLAT : 0;
  let best: Extreme = { value: 0, master: masters[0] };
  for (let segment = 0; segment < masters.length - 1; segment++) {
    const width = masters[segment + 1] - masters[segment];
    const terms = derivative(table, segment, order);
    for (const t of turningPoints(terms)) {
      const value = valueAt(terms, t);
      if (Math.abs(value) * width ** (order - 1) > noise) best = larger(best, value, masters[segment] + t * width);
    }
  }
  return best;
}

/** The largest step in a linear table's slope, if it has one. A cam that does not cycle starts and ends at rest. */
export function sharpestCorner(table: CamTable, cycling: boolean): Extreme | null {
  if (table.slopes.length > 0) return null;
  const chords = table.masters.slice(1).map((_, segment) => derivative(table, segment, 1)[0]);
  const slopes = cycling ? [chords[chords.length - 1], ...chords] : [0, ...chords, 0];
  let best: Extreme = { value: 0, master: 0 };
  for (let i = 1; i < slopes.length; i++) best = larger(best, slopes[i] - slopes[i - 1], table.masters[i - 1]);
  return Math.abs(best.value) > Math.abs(peakDerivative(table, 1).value) * FLAT ? best : null;
}
