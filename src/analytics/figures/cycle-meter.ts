/**
 * The line's cycle, and the time to spare in it.
 *
 * A cycle begins when the twin's `cycle.axis` sets off forwards. The axis is busy until the last time that it comes to
 * rest before it sets off again. What is left of the cycle's length is to spare, and is negative after an overrun.
 */

import type { Line } from '../../masters/line.js';
import { type Axis, totalRatio } from '../../motion/axis.js';
import { secondsAt } from '../../motion/time.js';
import type { Rig } from '../../twin/rig.js';
import type { Simulation } from '../../twin/simulation.js';

export interface CycleFigures {
  axis: string;
  /** Master travel, in the twin's unit. */
  length: number;
  count: number;
  /** Seconds at the speed with which the cycle began, and the same as a share of the cycle. */
  leastSpare: number;
  meanSpare: number;
  leastSpareShare: number;
  overruns: number;
  /** When the first cycle that overran was due to end, and the line that the program was on then. */
  firstOverrun: { time: number; line: number } | null;
}

/** A program needs up to this long, after its axis has come to rest, to be ready for the next start. */
const READY_SECONDS = secondsAt(3);
/** An axis that sets off this far through its cycle has let a start go by. */
const MISSED_TURN = 1.5;

export class CycleMeter {
  /** The share of the cycle that has passed: -1 if unknown, and past 1 while the next is overdue. */
  turn = -1;
  /** The tick at which this cycle began. */
  startTick = 0;
  private rig: Rig | undefined;
  private line: Line | undefined;
  private axis: Axis | undefined;
  private lengthCounts = 0;
  private direction: number | undefined;
  /** Of this cycle. A length that is set during it holds from the next. */
  private startCounts = Number.NaN;
  private startVelocity = 0;
  private ownLengthCounts = 0;
  private restCounts = 0;
  private dueAt: CycleFigures['firstOverrun'] = null;
  private readonly totals = {
    count: 0,
    sum: 0,
    least: Number.POSITIVE_INFINITY,
    share: Number.POSITIVE_INFINITY,
    overruns: 0,
  };
  private firstOverrun: CycleFigures['firstOverrun'] = null;

  record(simulation: Simulation): void {
    if (simulation.rig !== this.rig) this.fit(simulation);
    const { line, axis } = this;
    if (!line) return;
    if (!axis) {
      const turns = line.travelCounts / this.lengthCounts;
      const turn = turns - Math.floor(turns);
      if (turn < this.turn - 0.5) this.startTick = simulation.tick;
      this.turn = turn;
      return;
    }
    // By the ratio and not the speed, so that an axis geared to a line that stands is not at rest.
    const drift = totalRatio(axis) || axis.timed.velocity;
    const direction = drift > 0 ? 1 : drift < 0 ? -1 : 0;
    if (direction !== this.direction) this.turnTo(direction, line, simulation.tick);
    if (Number.isNaN(this.startCounts)) return;
    this.turn = (line.travelCounts - this.startCounts) / this.ownLengthCounts;
    if (this.turn > 1) this.dueAt ??= { time: secondsAt(simulation.tick), line: simulation.machine.line };
  }

  /** For a tick that is left out. The cycle that it falls in is not counted. */
  skip(): void {
    this.turn = -1;
    this.direction = undefined;
    this.startCounts = Number.NaN;
    this.startVelocity = 0;
  }

  /** Master travel since the cycle began, in the twin's unit; null if that is not known. */
  position(): number | null {
    const length = this.rig?.twin.cycle?.length;
    if (this.turn < 0 || length === undefined) return null;
    return (this.turn * length * (this.axis ? this.ownLengthCounts : this.lengthCounts)) / this.lengthCounts;
  }

  figures(): CycleFigures | null {
    const { count, sum, least, share, overruns } = this.totals;
    const cycle = this.rig?.twin.cycle;
    if (count === 0 || !cycle?.axis) return null;
    const spare = { leastSpare: least, meanSpare: sum / count, leastSpareShare: share };
    return { axis: cycle.axis, length: cycle.length, count, ...spare, overruns, firstOverrun: this.firstOverrun };
  }

  private fit({ rig, rack, state }: Simulation): void {
    this.rig = rig;
    const { cycle } = rig.twin;
    if (!cycle) return;
    const master = Math.max(
      0,
      rig.masters.findIndex(({ name }) => name === cycle.master),
    );
    this.line = state.world.lines[master];
    this.lengthCounts = cycle.length * rig.masters[master].countsPerUnit;
    this.axis = rack.axes[(rig.axes.find(({ name }) => name === cycle.axis)?.number ?? 0) - 1];
  }

  private turnTo(direction: number, line: Line, tick: number): void {
    const before = this.direction;
    this.direction = direction;
    // The change came at some time within the tick.
    const counts = (line.travelCounts + line.previousTravelCounts) / 2;
    if (direction === 0 || before !== 0) this.restCounts = counts;
    if (direction <= 0 || before === undefined) return;
    if (this.startVelocity > 0) this.count(this.ownLengthCounts - (this.restCounts - this.startCounts));
    this.startTick = tick;
    this.startCounts = counts;
    this.startVelocity = line.velocity;
    this.ownLengthCounts = this.lengthCounts;
    this.dueAt = null;
  }

  private count(spareCounts: number): void {
    const { totals } = this;
    const seconds = spareCounts / this.startVelocity;
    totals.count++;
    totals.sum += seconds;
    totals.least = Math.min(totals.least, seconds);
    totals.share = Math.min(totals.share, spareCounts / this.ownLengthCounts);
    const justMissed = seconds < READY_SECONDS && this.turn > MISSED_TURN;
    // An axis that never rests has nothing to spare, give or take the tick that it is timed to.
    if (seconds >= -secondsAt(1.5) && !justMissed) return;
    totals.overruns++;
    this.firstOverrun ??= this.dueAt;
  }
}
