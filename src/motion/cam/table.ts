/** A cam table: follower position against master position, checked once and then read by segment. */
import { fitQuintic, quinticTerms } from './quintic.js';

export const MOST_CAM_ROWS = 20_000;
/** Past 2^53 a position no longer holds whole counts. */
const LARGEST_VALUE = 1e15;
const SMALLEST_STEP = 1e-9;

export const CAM_SHAPES = ['linear', 'quintic'] as const;
export type CamShape = (typeof CAM_SHAPES)[number];

/** The rows as the user gave them. Master positions rise or fall throughout, at any spacing. */
export interface CamPoints {
  masters: readonly number[];
  followers: readonly number[];
  /** Follower units per master unit at each row, or `null` to leave it free. Only a quintic table heeds them. */
  slopes?: readonly (number | null)[];
}

export interface CamForm {
  /** Default linear. */
  shape?: CamShape;
  /** Whether a quintic's end runs smoothly into its own start. Otherwise both are at rest, or at a given slope. */
  periodic?: boolean;
}

/** Always in rising order of master position. */
export interface CamTable {
  masters: number[];
  followers: number[];
  /** The first and second derivatives at each point. Empty in a linear table. */
  slopes: number[];
  curvatures: number[];
  /** Whether the rows were given in falling order. */
  reversed: boolean;
}

export interface CamFault {
  /** From 1, or 0 for the table as a whole. */
  row: number;
  reason: string;
}

function valueFault(name: string, value: number): string | null {
  if (Number.isFinite(value) && Math.abs(value) <= LARGEST_VALUE) return null;
  return `the ${name} must be a number within ±1e15, not ${value}`;
}

function rowFault({ masters, followers, slopes }: CamPoints, i: number): string | null {
  const fault =
    valueFault('master position', masters[i]) ??
    valueFault('follower position', followers[i]) ??
    valueFault('slope', slopes?.[i] ?? 0);
  if (fault || i === 0) return fault;
  const step = masters[i] - masters[i - 1];
  const rising = masters[1] > masters[0];
  const rule = 'the table must be monotonic';
  if (Math.abs(step) < SMALLEST_STEP) return `master position ${masters[i]} repeats the row before; ${rule}`;
  if (step > 0 === rising) return null;
  return `master position ${masters[i]} turns back from ${masters[i - 1]} in a ${rising ? 'rising' : 'falling'} table; ${rule}`;
}

/** The first thing wrong with the rows, if anything is. */
export function camFault(points: CamPoints, { shape, periodic }: CamForm = {}): CamFault | null {
  const { masters, followers, slopes } = points;
  const rows = masters.length;
  if (rows < 2 || rows > MOST_CAM_ROWS)
    return { row: 0, reason: `a cam table has 2 to ${MOST_CAM_ROWS} rows, not ${rows}` };
  if (followers.length !== rows || (slopes && slopes.length !== rows))
    return { row: 0, reason: 'the columns of a cam table must be equally long' };
  for (let i = 0; i < rows; i++) {
    const reason = rowFault(points, i);
    if (reason) return { row: i + 1, reason };
  }
  const [first, last] = [slopes?.[0] ?? null, slopes?.[rows - 1] ?? null];
  if (shape === 'quintic' && periodic && first !== null && last !== null && first !== last)
    return { row: rows, reason: `a cycling cam must end with the slope that it starts with, ${first}, not ${last}` };
  return null;
}

/** Copies the rows. Throws a `RangeError` that names the row where `camFault` finds one. */
export function createCamTable(points: CamPoints, form: CamForm = {}): CamTable {
  const fault = camFault(points, form);
  if (fault) throw new RangeError(fault.row > 0 ? `cam table row ${fault.row}: ${fault.reason}` : fault.reason);
  const reversed = points.masters[1] < points.masters[0];
  const ordered = <Value>(column: readonly Value[]): Value[] => (reversed ? [...column].reverse() : [...column]);
  const [masters, followers] = [ordered(points.masters), ordered(points.followers)];
  const derivatives =
    form.shape === 'quintic'
      ? fitQuintic(masters, followers, ordered(points.slopes ?? []), form.periodic ?? false)
      : { slopes: [], curvatures: [] };
  return { masters, followers, ...derivatives, reversed };
}

/** The master travel of one cycle. */
export function camLength({ masters }: CamTable): number {
  return masters[masters.length - 1] - masters[0];
}

/** The follower's net travel in one cycle. */
export function camRise({ followers }: CamTable): number {
  return followers[followers.length - 1] - followers[0];
}

/** The segment that holds a master position. `near` and the one after it are tried before a search. */
export function segmentAt({ masters }: CamTable, master: number, near = 0): number {
  let low = 0;
  let high = masters.length - 2;
  if (near <= high && master >= masters[near]) {
    if (near === high || master < masters[near + 1]) return near;
    if (master < masters[near + 2]) return near + 1;
  }
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (master >= masters[middle]) low = middle;
    else high = middle - 1;
  }
  return low;
}

export interface CamReading {
  follower: number;
  slope: number;
}

const terms = new Float64Array(6);

/** Writes the table's value and slope at a master position within a segment. */
export function readSegment(table: CamTable, segment: number, master: number, into: CamReading): void {
  const { masters, followers } = table;
  const width = masters[segment + 1] - masters[segment];
  const along = master - masters[segment];
  if (table.slopes.length === 0) {
    const rise = followers[segment + 1] - followers[segment];
    into.follower = followers[segment] + (along * rise) / width;
    into.slope = rise / width;
    return;
  }
  quinticTerms(table, segment, terms);
  const t = along / width;
  into.follower = terms[0] + t * (terms[1] + t * (terms[2] + t * (terms[3] + t * (terms[4] + t * terms[5]))));
  into.slope = (terms[1] + t * (2 * terms[2] + t * (3 * terms[3] + t * (4 * terms[4] + t * 5 * terms[5])))) / width;
}
