/**
 * One axis's way through its cams.
 *
 * In: the master position. Out: the follower's travel and ratio. The start of the present cycle is worked out from the
 * whole cycles counted on each table, and the table is read from there. Nothing is added up tick by tick or cycle by
 * cycle, so there is no creep, and a master that comes back finds the follower where it was.
 */
import { clamp } from '../portable-math.js';
import type { Ratio } from '../ratio.js';
import { type Cam, ENDLESS, forwardSign } from './cam.js';
import { type CamReading, type CamTable, camLength, camRise, readSegment, segmentAt } from './table.js';

/** The net number of whole cycles run on a cam, while its table had this length and rise. */
interface Tally {
  cam: number;
  length: number;
  rise: number;
  cycles: number;
}

/** Why a cam let go by itself. `overrun`: the master crossed more links in a tick than can be followed. */
export type CamEnd = '' | 'end' | 'start' | 'overrun';

/** `follower` and `slope` are the table's own, at `master`. */
export interface CamRun extends CamReading {
  /** The index of the present cam. */
  cam: number;
  /** Its cycles completed, from 0. It counts down when the table runs backwards, and below 0 on an endless cam. */
  cycle: number;
  segment: number;
  /** The present position in the table's master column. */
  master: number;
  ranOff: CamEnd;
  /** For the stop after running off, in counts and seconds; 0 stops on the spot. */
  deceleration: number;

  /** Table units per master count. */
  ratio: Ratio;
  /** Follower counts per table unit. */
  scale: number;
  /** The input is the master in table units. It was `originInput` with the master at `originMaster`. */
  originMaster: number;
  originInput: number;
  /** The follower's position and its travel in table units when the cam was engaged. */
  originPosition: number;
  originTravel: number;
  tallies: Tally[];
  /** Cycles run on tables that have since been replaced. */
  bankedInput: number;
  bankedTravel: number;
  /** Where the present cycle starts. */
  cycleInput: number;
  cycleTravel: number;
}

const MOST_LINKS_A_TICK = 10_000;
/** Relative. A master that stands on a seam must not cross it back and forth on rounding alone. */
const SEAM_WIDTH = 1e-15;

export function inputAt({ originInput, originMaster, ratio }: CamRun, master: number): number {
  return originInput + ((master - originMaster) * ratio.numerator) / ratio.denominator;
}

function countCycles(run: CamRun, table: CamTable, cycles: number): void {
  const [length, rise] = [camLength(table), camRise(table)];
  let tally = run.tallies.find(({ cam }) => cam === run.cam);
  if (!tally) {
    tally = { cam: run.cam, length, rise, cycles: 0 };
    run.tallies.push(tally);
  } else if (tally.length !== length || tally.rise !== rise) {
    run.bankedInput += tally.cycles * tally.length;
    run.bankedTravel += tally.cycles * tally.rise;
    Object.assign(tally, { length, rise, cycles: 0 });
  }
  tally.cycles += cycles;
  run.cycleInput = run.bankedInput;
  run.cycleTravel = run.bankedTravel;
  for (const each of run.tallies) {
    run.cycleInput += each.cycles * each.length;
    run.cycleTravel += each.cycles * each.rise;
  }
}

/** Moves on by up to `wanted` cycles, negative for a falling master, or over one link. False with no way on. */
function cross(run: CamRun, cams: readonly Cam[], table: CamTable, wanted: number, mayLink: boolean): boolean {
  const cam = cams[run.cam];
  const sign = forwardSign(cam);
  let within = wanted * sign;
  if (cam.cycles !== ENDLESS) {
    // A count that was cut short while the cam ran makes this cycle the last.
    run.cycle = clamp(run.cycle, 0, cam.cycles - 1);
    within = clamp(within, -run.cycle, cam.cycles - 1 - run.cycle);
  }
  if (within !== 0) {
    run.cycle += within;
    countCycles(run, table, within * sign);
    return true;
  }
  const link = wanted * sign > 0 ? cam.next : cam.previous;
  const linked = link < 0 ? undefined : cams[link];
  if (!linked?.table || !mayLink) return false;
  if (wanted > 0) countCycles(run, table, 1);
  run.cam = link;
  run.cycle = wanted * forwardSign(linked) > 0 || linked.cycles === ENDLESS ? 0 : linked.cycles - 1;
  if (wanted < 0) countCycles(run, linked.table, -1);
  return true;
}

/** Reads the tables at a master position. Beyond an end it reads that end, and answers which it is. */
export function seekCam(run: CamRun, cams: readonly Cam[], master: number): CamEnd {
  const input = inputAt(run, master);
  for (let links = 0; links < MOST_LINKS_A_TICK; links++) {
    const cam = cams[run.cam];
    const { table } = cam;
    if (!table) return 'end';
    const length = camLength(table);
    const along = input - run.cycleInput;
    const seam = (Math.abs(input) + length) * SEAM_WIDTH;
    let end: CamEnd = '';
    if (along >= length - seam) {
      const past = along > length + 4 * seam;
      const wanted = Math.max(1, Math.floor(along / length));
      // A master that stands on a falling cam's first row has not backed out of it.
      if ((past || forwardSign(cam) > 0) && cross(run, cams, table, wanted, past || !cam.followsRows)) continue;
      if (past) end = 'end';
    } else if (along < -4 * seam) {
      if (cross(run, cams, table, Math.min(-1, Math.ceil(along / length)), true)) continue;
      end = 'start';
    }
    run.master = table.masters[0] + clamp(along, 0, length);
    run.segment = segmentAt(table, run.master, run.segment);
    readSegment(table, run.segment, run.master, run);
    return end;
  }
  return 'overrun';
}

/** The follower's travel from the start of the first cycle, in table units. */
export function travelOf(run: CamRun, table: CamTable): number {
  return run.cycleTravel + (run.follower - table.followers[0]);
}
