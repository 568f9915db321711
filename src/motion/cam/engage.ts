/**
 * A cam on an axis. It drives the gear layer, so whatever stops, limits or adds to a gear does the same to a cam.
 * Each call acts at the present tick's instant and shows from the next tick.
 */
import type { Axis } from '../axis.js';
import type { Outcome } from '../events.js';
import { GearPhase } from '../gear.js';
import { presentOrigin } from '../measurement.js';
import { startMove, stopAxis } from '../moves.js';
import { clamp } from '../portable-math.js';
import type { Ratio } from '../ratio.js';
import { TICK_SECONDS } from '../time.js';
import { stepTimedMove, TimedPhase } from '../timed-move.js';
import { type Cam, forwardSign } from './cam.js';
import { type CamEnd, type CamRun, inputAt, seekCam, travelOf } from './run.js';
import { type CamTable, camLength, readSegment, segmentAt } from './table.js';

export interface CamStart {
  /** The index of the first cam. */
  cam: number;
  /** Where in its master column to start. Default: at its lowest value. */
  offset?: number;
  /** Table units per master count. Negative runs the table backwards. Default 1. */
  ratio?: Ratio;
  /** Follower counts per table unit. Default 1. */
  scale?: number;
  /** For the stop after running off an end, in counts and seconds. Default 0: on the spot. */
  deceleration?: number;
}

const ONE_TO_ONE: Ratio = { numerator: 1, denominator: 1 };

export function isCamming(axis: Axis): boolean {
  return axis.gear.phase === GearPhase.cam;
}

/** Why `startCam` would refuse, or `null`. */
export function camStartFault(cams: readonly Cam[], { cam, offset }: CamStart): string | null {
  const masters = cams[cam]?.table?.masters;
  if (!masters) return 'the cam has no table';
  const [low, high] = [masters[0], masters[masters.length - 1]];
  if (offset === undefined || (offset >= low && offset <= high)) return null;
  return `the start offset ${offset} is outside the table's master range, ${low} to ${high}`;
}

function showRatio({ gear }: Axis, run: CamRun): void {
  gear.ratio = (run.slope * run.scale * run.ratio.numerator) / run.ratio.denominator + 0;
}

/** Engages a cam where the follower stands, with the master at `origin`. It replaces a gear or another cam. */
export function startCam(
  axis: Axis,
  cams: readonly Cam[],
  start: CamStart,
  origin: number = presentOrigin(axis.master),
): void {
  const fault = camStartFault(cams, start);
  if (fault) throw new RangeError(fault);
  const table = cams[start.cam].table as CamTable;
  const { cam, offset = table.masters[0], ratio = ONE_TO_ONE, scale = 1, deceleration = 0 } = start;
  startMove(axis, { kind: 'ramp', ratio: { numerator: 0, denominator: 1 }, masterCounts: 0 }, origin);
  const run: CamRun = {
    cam,
    cycle: 0,
    segment: segmentAt(table, offset),
    master: offset,
    follower: 0,
    slope: 0,
    ranOff: '',
    deceleration,
    ratio: { ...ratio },
    scale,
    originMaster: origin,
    originInput: offset - table.masters[0],
    originPosition: axis.gear.position,
    originTravel: 0,
    tallies: [],
    bankedInput: 0,
    bankedTravel: 0,
    cycleInput: 0,
    cycleTravel: 0,
  };
  readSegment(table, run.segment, offset, run);
  run.originTravel = travelOf(run, table);
  axis.cam = run;
  axis.ending = null;
  axis.gear.phase = GearPhase.cam;
  showRatio(axis, run);
}

/** Changes the ratio on the master from here on. The follower's velocity steps; its position does not. */
export function setCamRatio(axis: Axis, ratio: Ratio): void {
  const run = axis.cam;
  if (!run || !isCamming(axis)) return;
  const origin = presentOrigin(axis.master);
  run.originInput = inputAt(run, origin);
  run.originMaster = origin;
  run.ratio = { ...ratio };
  showRatio(axis, run);
}

/** The last row, from 1 and in the order given, that the table position has reached. 0 before any cam. */
export function camRow({ cam: run }: Axis, cams: readonly Cam[]): number {
  const table = run && cams[run.cam].table;
  if (!run || !table) return 0;
  const { masters } = table;
  const segment = segmentAt(table, run.master, run.segment);
  if (table.reversed) return masters.length - (run.master > masters[segment] ? segment + 1 : segment);
  return run.master < masters[segment + 1] ? segment + 1 : segment + 2;
}

/** How far a master position lies past an end of the present cycle, in table units. */
function beyond(run: CamRun, table: CamTable, master: number, end: CamEnd): number {
  const along = inputAt(run, master) - run.cycleInput;
  return end === 'start' ? -along : along - camLength(table);
}

/** Brakes from the instant at which the table ended, `lateTicks` ago, so the stop does not depend on the tick. */
function runOff(axis: Axis, run: CamRun, end: CamEnd, lateTicks: number, outcomes: Outcome[]): void {
  const { timed } = axis;
  axis.base -= timed.velocity * lateTicks * TICK_SECONDS;
  stopAxis(axis, run.deceleration > 0 ? run.deceleration : Number.POSITIVE_INFINITY);
  if (timed.phase !== TimedPhase.idle) {
    timed.ticks = lateTicks - 1;
    stepTimedMove(timed);
  }
  run.ranOff = end;
  const overrun = end === 'overrun';
  const what = overrun ? 'crossed more cam links in one tick than it can follow' : `ran off the ${end} of its cam`;
  const message = `axis ${axis.number} ${what}`;
  outcomes.push({ kind: overrun ? 'fault' : 'note', type: 'cam-end', axis: axis.number, message });
}

/** One tick of an engaged cam. */
export function stepCam(axis: Axis, run: CamRun, cams: readonly Cam[], outcomes: Outcome[]): void {
  const { master, gear } = axis;
  const end = seekCam(run, cams, master.tracked);
  const { table } = cams[run.cam];
  if (!table || end === 'overrun') {
    runOff(axis, run, end, 1, outcomes);
    return;
  }
  gear.position = run.originPosition + (travelOf(run, table) - run.originTravel) * run.scale;
  showRatio(axis, run);
  if (end === '') return;
  // Prediction overshoots a master that stops on the end. Only the master itself can run off.
  if (beyond(run, table, presentOrigin(master), end) <= 0) {
    gear.ratio = 0;
    return;
  }
  const step = Math.abs((master.velocity * TICK_SECONDS * run.ratio.numerator) / run.ratio.denominator);
  const named = forwardSign(cams[run.cam]) > 0 ? end : end === 'end' ? 'start' : 'end';
  runOff(axis, run, named, clamp(beyond(run, table, master.tracked, end) / step, 0, 1), outcomes);
}
