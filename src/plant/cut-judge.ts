/** Turns cuts into parts. Places are distances along the stock from its leading edge. */
import { z } from 'zod';
import type { Outcome } from '../motion/events.js';
import { type Quality, shown } from './part.js';
import { type Judged, remember, withdrawLatest } from './verdict.js';

export const lengthSettings = {
  length: z.number().positive().describe('The length that a part should have.'),
  tolerance: z.number().positive().describe('A part that is further off than this is a reject.'),
};

/** A cut made while the tool slid along the stock is not square: it reaches from `least` to `most`. */
export interface Cut {
  least: number;
  most: number;
  /** How the tool spoiled the edges, which makes a reject of the part on either side. */
  damage?: string;
}

/** Stock that has been cut off, between the middles of two cuts. A trim is `unjudged`. */
export interface Piece extends Judged {
  from: number;
  to: number;
  /** As it was judged; none for a trim or for scrap. */
  length: number | null;
}

export interface CutHistory {
  last: Cut | null;
  /** The length ordered for the part behind the last cut. */
  orderedLength: number;
  /** Whether that part has already been counted as a reject, before its end was cut. */
  scrapped: boolean;
  /** Why, while that verdict stands. */
  scrapReason?: string | null;
  /** The latest, oldest first. */
  pieces?: Piece[];
}

export function createCutHistory(orderedLength: number): CutHistory {
  return { last: null, orderedLength, scrapped: false };
}

/** Stock that runs on this many lengths with no cut is scrap, so that a tool that has stopped does not look flawless. */
const OVERRUN_LENGTHS = 4.5;

export function scrapPart(history: CutHistory, reason: string, message: string, outcomes: Outcome[]): void {
  if (history.scrapped) return;
  outcomes.push({ kind: 'part', type: 'cut', good: false, reason, message });
  history.scrapped = true;
  history.scrapReason = reason;
}

export function withdrawCutVerdict(history: CutHistory): void {
  if (history.scrapped) history.scrapReason = null;
  else withdrawLatest(history.pieces);
}

/** `place` is where the tool is on the stock. */
export function watchOverrun(history: CutHistory, place: number, outcomes: Outcome[]): void {
  if (history.scrapped || place - (history.last?.most ?? 0) <= OVERRUN_LENGTHS * history.orderedLength) return;
  scrapPart(history, 'not cut', 'more than four lengths of stock have passed with no cut', outcomes);
}

export function lengthQuality(tolerance: number, unit: string): Quality {
  return { name: 'length', unit, lowerLimit: -tolerance, upperLimit: tolerance };
}

/** Keeps a part that is exactly on the tolerance from failing on a rounding. */
const SLACK = 1e-9;

const middleOf = ({ least, most }: Cut): number => (least + most) / 2;

/** The first cut only trims the stock's end. A part's length is taken where it is furthest from the order. */
function measureCut(history: CutHistory, cut: Cut, nextLength: number, tolerance: number, unit: string): Outcome {
  const { last, orderedLength, scrapped } = history;
  history.scrapped = false;
  history.last = cut;
  history.orderedLength = nextLength;
  if (scrapped) return { kind: 'note', type: 'scrap', message: 'cut off the spoiled stock' };
  if (!last) {
    const value = middleOf(cut);
    return { kind: 'note', type: 'trim', value, message: `trimmed ${shown(value)} ${unit} from the end of the stock` };
  }
  const [shortest, longest] = [cut.least - last.most, cut.most - last.least];
  const value = longest - orderedLength >= orderedLength - shortest ? longest : shortest;
  const error = value - orderedLength;
  const size = `${shown(value)} ${unit}`;
  const damage = last.damage ?? cut.damage;
  if (!damage && Math.abs(error) <= tolerance + SLACK)
    return { kind: 'part', type: 'cut', good: true, value, error, message: `cut ${size}` };
  const skewed = longest - shortest > Math.abs(error);
  const reason = damage ?? (skewed ? 'not square' : error > 0 ? 'too long' : 'too short');
  return {
    kind: 'part',
    type: 'cut',
    good: false,
    reason,
    value,
    error,
    message: `cut ${size} for ${shown(orderedLength)}: ${reason}`,
  };
}

export function judgeCut(history: CutHistory, cut: Cut, nextLength: number, tolerance: number, unit: string): Outcome {
  const from = history.last ? middleOf(history.last) : 0;
  const outcome = measureCut(history, cut, nextLength, tolerance, unit);
  const reason = outcome.reason ?? history.scrapReason ?? null;
  const verdict = reason ? 'reject' : outcome.good ? 'good' : 'unjudged';
  const length = outcome.kind === 'part' ? (outcome.value ?? null) : null;
  history.pieces = remember<Piece>(history.pieces, { from, to: middleOf(cut), length, verdict, reason });
  history.scrapReason = null;
  return outcome;
}
