/** Which other parameter would raise the limit most, if it changed by a tenth. */
import { InputError } from '../../text/input-error.js';
import { narrow, type RowAt, resolutionOf, type SearchRange, snap } from './find-max.js';
import type { SweepRow } from './row.js';

export interface Lever {
  parameter: string;
  from: number;
  /** The better of a tenth more and a tenth less; null if neither helps. */
  to: number | null;
  limit: number;
  gain: number;
  /** The top of the range passed, so the gain may be larger. */
  atLeast: boolean;
}

const CHANGES = [1.1, 0.9];

/** Climbs from the old limit in growing steps until the line fails. */
async function raisedLimit(limit: number, range: SearchRange, rowAt: RowAt): Promise<number> {
  const resolution = resolutionOf(range);
  let passes = limit;
  for (let step = resolution; passes < range.to; step *= 4) {
    const next = Math.min(range.to, snap(passes + step, resolution));
    if (!(await rowAt(next)).passed) return narrow(passes, next, resolution, rowAt);
    passes = next;
  }
  return passes;
}

/** The most helpful first. A parameter that is 0 has no tenth, and a value that the twin refuses is passed over. */
export async function rankLevers(
  values: Readonly<Record<string, number>>,
  range: SearchRange,
  limit: number,
  evaluate: (set: Record<string, number>) => Promise<SweepRow>,
): Promise<Lever[]> {
  const tryValue = async (parameter: string, from: number, to: number): Promise<Lever> => {
    const rowAt: RowAt = (value) => evaluate({ [parameter]: to, [range.name]: value });
    const raised = await raisedLimit(limit, range, rowAt).catch((error: unknown) => {
      if (error instanceof InputError) return limit;
      throw error;
    });
    const gain = snap(raised - limit, resolutionOf(range));
    return { parameter, from, to: gain > 0 ? to : null, limit: raised, gain, atLeast: raised >= range.to };
  };
  const byGain = (a: Lever, b: Lever): number => b.gain - a.gain;
  const best = async ([parameter, from]: [string, number]): Promise<Lever> => {
    const tries = CHANGES.map((change) => tryValue(parameter, from, Number((from * change).toPrecision(12))));
    return (await Promise.all(tries)).sort(byGain)[0];
  };
  const others = Object.entries(values).filter(([name, value]) => name !== range.name && value !== 0);
  return (await Promise.all(others.map(best))).sort(byGain);
}
