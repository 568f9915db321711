/** A cam: a table, how often it repeats, and what lies beyond each end. Cams name each other by index in one list. */
import type { CamTable } from './table.js';

export const ENDLESS = -1;
const NO_CAM = -1;

/** `cycles`, `next` and `previous` can be set at any time. They are read when a cycle ends. */
export interface Cam {
  /** Replace it whole, at any time. An axis that is on it takes the new one from the start of its present cycle. */
  table: CamTable | null;
  /** 1 or more, or `ENDLESS`. */
  cycles: number;
  next: number;
  previous: number;
  /**
   * Cycles count from the first row to the last, and `next` lies past the last, even where the master column falls.
   * A link is then taken only once the master is past the end. Without it, forwards is a rising master.
   */
  followsRows?: boolean;
}

/** The way in which the master moves to run the cam forwards. */
export function forwardSign({ followsRows, table }: Cam): 1 | -1 {
  return followsRows && table?.reversed ? -1 : 1;
}

export function createCam(table: CamTable | null = null, cycles = 1): Cam {
  return { table, cycles, next: NO_CAM, previous: NO_CAM };
}
