/** What a cam asks of its follower at a steady master speed, in the table's own units and seconds. */
import {
  CAM_SHAPES,
  type CamPoints,
  type CamShape,
  type CamTable,
  camLength,
  camRise,
  createCamTable,
  segmentAt,
} from '../../motion/cam/table.js';
import { TICK_SECONDS } from '../../motion/time.js';
import { knownKeys, oneOf, positive } from '../../streams/options.js';
import { type Extreme, peakDerivative, sharpestCorner } from './peaks.js';
import { tickedPeak, tickedTopSpeed } from './ticked.js';

export const CAM_QUANTITIES = ['velocity', 'acceleration', 'jerk'] as const;
export type CamQuantity = (typeof CAM_QUANTITIES)[number];
export type CamLimits = Partial<Record<CamQuantity, number>>;

export interface CamAnalysisOptions {
  /** Master units a second. Default: the top speed if a limit sets one, else 1. */
  speed?: number;
  /** Default linear. */
  shape?: CamShape;
  /** Whether the end runs into the start. Default true. Otherwise the follower is at rest before and after. */
  cycling?: boolean;
  limits?: CamLimits;
}

export interface CamPeak {
  /** Signed, for a master that counts up. */
  value: number;
  master: number;
  /** The row it is on, or the two that it lies between, from 1 and in the order given. */
  rows: number[];
}

export interface CamAnalysis {
  shape: CamShape;
  cycling: boolean;
  rows: number;
  /** The master's travel and the follower's net travel in one cycle. */
  length: number;
  rise: number;
  speed: number;
  cycleSeconds: number;
  /** Acceleration and jerk are `null` where the table has corners, at which they are unbounded. */
  peaks: { velocity: CamPeak; acceleration: CamPeak | null; jerk: CamPeak | null };
  /** For a table with corners: the largest step in velocity, and the worst that commands a tick apart show. */
  corners: { velocityStep: CamPeak; acceleration: CamPeak; jerk: CamPeak } | null;
  /** For each limit given: the master speed that reaches it, or `null` if none does. */
  limits: { quantity: CamQuantity; limit: number; topSpeed: number | null; exceeded: boolean }[];
  top: { speed: number; cyclesPerMinute: number; boundBy: CamQuantity } | null;
  notes: string[];
}

/** Its cube is still finite. A follower that needs more to reach a limit stands still, but for rounding. */
const FASTEST_SPEED = 1e60;
const FEWEST_TICKS = 10;
const FEWEST_SAMPLED_ROWS = 12;

function placed(table: CamTable, { value, master }: Extreme, factor = 1): CamPeak {
  const { masters, reversed } = table;
  const segment = segmentAt(table, master);
  const near = (masters[segment + 1] - masters[segment]) * 1e-9;
  const on = [segment, segment + 1].filter((point) => Math.abs(masters[point] - master) <= near);
  const rows = (on.length > 0 ? on : [segment, segment + 1]).map((i) => (reversed ? masters.length - i : i + 1));
  return { value: value * factor + 0, master, rows: rows.sort((a, b) => a - b) };
}

/** Rows that are off by half a digit, up and down in turn, are a wave whose jerk is π³ ÷ 2 digits per width cubed. */
function roundingNote(table: CamTable, jerk: Extreme): string[] {
  const { masters, followers } = table;
  if (masters.length < FEWEST_SAMPLED_ROWS || jerk.value === 0) return [];
  const decimals = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9].find((n) => followers.every((y) => Number(y.toFixed(n)) === y));
  if (decimals === undefined) return [];
  const segment = segmentAt(table, jerk.master);
  const noise = (Math.PI ** 3 / 2) * 10 ** -decimals * (masters[segment + 1] - masters[segment]) ** -3;
  if (noise < Math.abs(jerk.value) / 5) return [];
  return [
    `the rows are close for their ${decimals} decimals, so much of the jerk and some of the acceleration may be their rounding; give more decimals or fewer rows`,
  ];
}

/** Throws a `RangeError` that names a bad option or row. */
export function analyseCam(points: CamPoints, options: CamAnalysisOptions = {}): CamAnalysis {
  knownKeys('analyseCam', options, ['speed', 'shape', 'cycling', 'limits']);
  knownKeys('analyseCam: limits', options.limits ?? {}, CAM_QUANTITIES);
  const shape = oneOf('analyseCam: shape', options.shape ?? 'linear', CAM_SHAPES);
  const cycling = oneOf('analyseCam: cycling', options.cycling ?? true, [true, false]);
  const table = createCamTable(points, { shape, periodic: cycling });
  const length = camLength(table);
  const corner = sharpestCorner(table, cycling);
  const extremes = [1, 2, 3].map((order) => peakDerivative(table, order));

  const reached = CAM_QUANTITIES.flatMap((quantity, index) => {
    const given = options.limits?.[quantity];
    if (given === undefined) return [];
    const limit = positive(`analyseCam: limits.${quantity}`, given);
    const order = index + 1;
    const topSpeed =
      corner && order > 1
        ? tickedTopSpeed(table, cycling, order as 2 | 3, corner.value, limit)
        : (limit / Math.abs(extremes[index].value)) ** (1 / order);
    return [{ quantity, limit, topSpeed: topSpeed !== null && topSpeed <= FASTEST_SPEED ? topSpeed : null }];
  });
  let top: CamAnalysis['top'] = null;
  for (const { quantity, topSpeed } of reached) {
    if (topSpeed !== null && (top === null || topSpeed < top.speed))
      top = { speed: topSpeed, cyclesPerMinute: (60 * topSpeed) / length, boundBy: quantity };
  }

  const speed = positive('analyseCam: speed', options.speed ?? top?.speed ?? 1);
  const [velocity, acceleration, jerk] = extremes.map((extreme, index) => placed(table, extreme, speed ** (index + 1)));
  const corners = corner && {
    velocityStep: placed(table, corner, speed),
    acceleration: placed(table, tickedPeak(table, cycling, 2, speed)),
    jerk: placed(table, tickedPeak(table, cycling, 3, speed)),
  };
  const judged = { velocity, acceleration, jerk, ...corners };

  const notes = roundingNote(table, extremes[2]);
  if (shape === 'linear' && points.slopes?.some((slope) => slope !== null))
    notes.push('the slopes have no effect on linear segments');
  if (length / Math.max(speed, top?.speed ?? 0) < FEWEST_TICKS * TICK_SECONDS) {
    const which = speed >= (top?.speed ?? 0) ? 'this' : 'the top';
    notes.push(
      `at ${which} speed a cycle takes under ${FEWEST_TICKS} ticks, too few for the command to trace the table`,
    );
  }
  return {
    shape,
    cycling,
    rows: table.masters.length,
    length,
    rise: camRise(table),
    speed,
    cycleSeconds: length / speed,
    peaks: corner ? { velocity, acceleration: null, jerk: null } : { velocity, acceleration, jerk },
    corners,
    limits: reached.map((each) => ({
      ...each,
      exceeded: Math.abs(judged[each.quantity].value) > each.limit * (1 + 1e-6),
    })),
    top,
    notes,
  };
}
