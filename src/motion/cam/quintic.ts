/**
 * Fifth-order segments through a cam's points.
 *
 * A segment is fixed by the position, slope and curvature at its ends, and neighbours share those, so velocity and
 * acceleration are continuous. Whatever the table leaves free is chosen for the least squared jerk over the cycle.
 * Estimates from neighbouring rows would be simpler, but their errors show in the jerk about tenfold.
 */
import { addToBand, createBand, solveBand } from './band.js';

interface Derivatives {
  slopes: number[];
  curvatures: number[];
}

/** A slope typed as 0.333 still means the straight line of 1 in 3. */
const STRAIGHT_WITHIN = 2e-3;

/** Writes a segment's coefficients, lowest power first, for a variable that goes from 0 to 1 across it. */
export function quinticTerms(
  { masters, followers, slopes, curvatures }: Derivatives & { masters: number[]; followers: number[] },
  segment: number,
  terms: Float64Array | number[],
): void {
  const width = masters[segment + 1] - masters[segment];
  const rise = followers[segment + 1] - followers[segment];
  // Measured from the chord, so that a straight segment has no higher terms at all.
  const chord = rise / width;
  const slopeIn = (slopes[segment] - chord) * width;
  const slopeOut = (slopes[segment + 1] - chord) * width;
  const bendIn = (curvatures[segment] * width * width) / 2;
  const bendOut = (curvatures[segment + 1] * width * width) / 2;
  terms[0] = followers[segment];
  terms[1] = rise + slopeIn;
  terms[2] = bendIn;
  terms[3] = -6 * slopeIn - 4 * slopeOut - 3 * bendIn + bendOut;
  terms[4] = 8 * slopeIn + 7 * slopeOut + 3 * bendIn - 2 * bendOut;
  terms[5] = -3 * slopeIn - 3 * slopeOut - bendIn + bendOut;
}

/** `masters` rise. `given` has a slope or `null` for each point, or is empty. */
export function fitQuintic(
  masters: number[],
  followers: number[],
  given: (number | null)[],
  periodic: boolean,
): Derivatives {
  const last = masters.length - 1;
  const points = periodic ? last : last + 1;
  // Points are numbered alternately from both ends, which keeps the seam of a periodic table within a narrow band.
  const slopeOf = (point: number): number => {
    const own = point % points;
    return own * 2 < points ? 4 * own : 4 * (points - own) - 2;
  };
  const stated: (number | null)[] = Array.from({ length: 2 * points }, () => null);
  for (let point = 0; point <= last; point++) stated[slopeOf(point)] ??= given[point] ?? null;

  const fixed = [...stated];
  for (const end of periodic ? [] : [0, last]) {
    fixed[slopeOf(end)] ??= 0;
    fixed[slopeOf(end) + 1] = 0;
  }
  const chordOf = (segment: number): number =>
    (followers[segment + 1] - followers[segment]) / (masters[segment + 1] - masters[segment]);
  for (let segment = 0; segment < last; segment++) {
    const chord = chordOf(segment);
    const ends = [slopeOf(segment), slopeOf(segment + 1)];
    if (ends.some((end) => Math.abs((stated[end] ?? 0) - chord) > Math.abs(chord) * STRAIGHT_WITHIN)) continue;
    for (const end of ends) [fixed[end], fixed[end + 1]] = [chord, 0];
  }

  const band = createBand(2 * points, 5);
  const right = fixed.map((value) => value ?? 0);
  for (let segment = 0; segment < last; segment++) {
    const unknowns = [slopeOf(segment), slopeOf(segment) + 1, slopeOf(segment + 1), slopeOf(segment + 1) + 1];
    // The integral of squared jerk over the segment, as a quadratic form in its end slopes and curvatures.
    const a = 1 / (masters[segment + 1] - masters[segment]);
    const [b, c] = [a * a, a * a * a];
    const form = [
      [192 * c, 36 * b, 168 * c, -24 * b],
      [36 * b, 9 * a, 24 * b, -3 * a],
      [168 * c, 24 * b, 192 * c, -36 * b],
      [-24 * b, -3 * a, -36 * b, 9 * a],
    ];
    unknowns.forEach((row, i) => {
      if (fixed[row] !== null) return;
      right[row] += (form[i][0] + form[i][2]) * chordOf(segment);
      unknowns.forEach((column, j) => {
        const known = fixed[column];
        if (known === null) addToBand(band, row, column, form[i][j]);
        else right[row] -= form[i][j] * known;
      });
    });
  }
  fixed.forEach((known, row) => {
    if (known !== null) addToBand(band, row, row, 1);
  });
  const solved = solveBand(band, right);
  return {
    slopes: masters.map((_, point) => solved[slopeOf(point)] + 0),
    curvatures: masters.map((_, point) => solved[slopeOf(point) + 1] + 0),
  };
}
