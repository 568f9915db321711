/** The motion through one cycle and a little of the next, for laying a failing cycle over a good one. */
import { followingError } from '../../motion/axis.js';
import { secondsAt, TICKS_PER_SECOND } from '../../motion/time.js';
import { describeTwin } from '../../twin/observe.js';
import type { Recorder } from '../../twin/run.js';
import type { Simulation } from '../../twin/simulation.js';
import type { CycleMeter } from '../figures/cycle-meter.js';

/** In the twin's unit. Each list has one value for each sample. */
export interface CycleCapture {
  /** The master's travel in one cycle, if the twin has one. */
  cycleLength?: number;
  /** Simulated seconds. */
  time: number[];
  /** The first master's, since the first sample. */
  travel: number[];
  /** A position is from the first sample. An error is the largest since the sample before. */
  axes: { name: string; position: number[]; error: number[] }[];
}

const MOST_SAMPLES = 800;
const CYCLES = 1.3;
/** With no cycle to go by, this much to each side. */
const PLAIN_TICKS = TICKS_PER_SECOND;

const larger = (a: number, b = 0): number => (Math.abs(b) > Math.abs(a) ? b : a);

export class CycleCatcher implements Recorder {
  private samples: { tick: number; travel: number; positions: number[]; errors: number[] }[] = [];
  private stride = 1;
  private isDone = false;

  constructor(
    private readonly simulation: Simulation,
    private readonly cycle: CycleMeter,
    private readonly focusTick: number,
  ) {}

  record({ tick, rig, rack, axes, state }: Simulation): void {
    const { cycle } = rig.twin;
    if (this.isDone || (!cycle && tick < this.focusTick - PLAIN_TICKS)) return;
    if (cycle && tick <= this.focusTick && tick === this.cycle.startTick) [this.samples, this.stride] = [[], 1];
    const [first, last] = [this.samples[0], this.samples.at(-1)];
    const errors = axes.map((index) => followingError(rack.axes[index]));
    if (last && tick - last.tick < this.stride) {
      last.errors = last.errors.map((error, i) => larger(error, errors[i]));
      return;
    }
    const travel = (state.world.lines[0]?.travelCounts ?? 0) / (rig.masters[0]?.countsPerUnit ?? 1);
    this.samples.push({ tick, travel, positions: axes.map((index) => rack.axes[index].drive.position), errors });
    if (this.samples.length > MOST_SAMPLES) this.thin();
    if (tick <= this.focusTick || !first) return;
    this.isDone = cycle ? travel - first.travel >= CYCLES * cycle.length : tick >= this.focusTick + PLAIN_TICKS;
  }

  capture(): CycleCapture {
    const { samples } = this;
    const short = (value: number): number => Number(value.toFixed(6));
    return {
      cycleLength: this.simulation.rig.twin.cycle?.length,
      time: samples.map(({ tick }) => secondsAt(tick)),
      travel: samples.map(({ travel }) => short(travel - samples[0].travel)),
      axes: describeTwin(this.simulation).axes.map(({ name, countsPerUnit }, i) => ({
        name,
        position: samples.map(({ positions }) => short((positions[i] - samples[0].positions[i]) / countsPerUnit)),
        error: samples.map(({ errors }) => short(errors[i] / countsPerUnit)),
      })),
    };
  }

  private thin(): void {
    this.stride *= 2;
    this.samples = this.samples.flatMap((sample, at, all) =>
      at % 2 === 0 ? { ...sample, errors: sample.errors.map((error, i) => larger(error, all[at + 1]?.errors[i])) } : [],
    );
  }
}
