/** Turns the queues of a feed's channels into ticks. */
import { INPUT_PORTS, POSITION_PORTS } from '../motion/ports.js';
import { TICK_NANOSECONDS } from '../traces/grid.js';
import type { FeedSample, FeedStart } from '../twin/feed.js';
import { FedPosition } from './fed-position.js';
import type { FeedCounts } from './health.js';
import { SampleQueue } from './sample-queue.js';
import type { Wire } from './wiring.js';

interface FedInput {
  wire: Wire;
  index: number;
  queue: SampleQueue;
  level: 0 | 1;
}

export class SampleGrid {
  readonly positions: FedPosition[];
  readonly inputs: FedInput[];
  /** The time of every sample, with its message's number in the sequence or NaN. */
  readonly heard = new SampleQueue();
  /** Inputs may be sent only when they change, so it is the positions that must keep coming. */
  private readonly vital: SampleQueue[];
  private hasSlipped = false;

  constructor(
    wires: readonly Wire[],
    private readonly longestGapNanoseconds: number,
    private readonly counts: FeedCounts,
  ) {
    this.positions = wires.filter(({ isInput }) => !isInput).map((wire) => new FedPosition(wire));
    this.inputs = wires
      .filter(({ isInput }) => isInput)
      .map((wire) => ({ wire, index: INPUT_PORTS.indexOf(wire.port), queue: new SampleQueue(), level: 0 }));
    this.vital = this.positions.length > 0 ? this.positions.map(({ queue }) => queue) : [this.heard];
  }

  /** The time up to which every position has come. */
  get reachNanoseconds(): number {
    return Math.min(...this.vital.map((queue) => queue.newestNanoseconds));
  }

  /** Call it once the first samples are queued. */
  start(): FeedStart {
    for (const position of this.positions) position.start();
    for (const input of this.inputs) input.level = input.queue.value ? 1 : 0;
    return {
      signals: this.positions.map(({ wire }) => POSITION_PORTS.indexOf(wire.port)),
      positions: this.positions.map(({ counts }) => counts),
      inputs: this.inputs.map(({ index }) => index),
      levels: this.inputs.map(({ level }) => level),
    };
  }

  /** Fills in the tick at this time, and says whether it is stale. */
  read(now: number, sample: FeedSample): boolean {
    const { positions } = this;
    const before = now - TICK_NANOSECONDS;
    let isStale = this.passLosses(now);
    const changes = this.changesUpTo(now);
    let hasSlipped = false;
    for (const position of positions) {
      if (this.covers(position.queue, now)) hasSlipped = position.follow(now) || hasSlipped;
      else position.coast();
      isStale ||= position.isMadeUp;
    }
    if (hasSlipped && !this.hasSlipped) this.counts.slips++;
    for (const { time, input, level } of changes) {
      // An edge that came late has missed its place.
      isStale ||= time <= before && before > 0;
      const fraction = Math.max(1, time - before) / TICK_NANOSECONDS;
      sample.edges.push({ input, level, fraction, positions: positions.map((each) => each.countsAt(time)) });
    }
    for (let i = 0; i < positions.length; i++) sample.positions[i] = positions[i].endTick(now);
    isStale ||= positions.length === 0 && !this.covers(this.heard, now);
    this.hasSlipped = isStale && (this.hasSlipped || hasSlipped);
    return isStale;
  }

  private covers(queue: SampleQueue, now: number): boolean {
    return queue.gapAt(now) <= this.longestGapNanoseconds;
  }

  /** Whether this tick touches the place of a message that is missing from the sequence. */
  private passLosses(now: number): boolean {
    const { heard } = this;
    let isTouched = false;
    for (;;) {
      const missing = heard.nanoseconds < now ? heard.nextValue - heard.value - 1 : 0;
      isTouched ||= missing > 0;
      if (!heard.step(now)) return isTouched;
      if (missing > 0) this.counts.lost += missing;
    }
  }

  private changesUpTo(now: number): { time: number; input: number; level: 0 | 1 }[] {
    const changes = [];
    for (const input of this.inputs) {
      while (input.queue.step(now)) {
        if (input.queue.value === input.level) continue;
        input.level = input.level ? 0 : 1;
        changes.push({ time: input.queue.nanoseconds, input: input.index, level: input.level });
      }
    }
    return changes.sort((a, b) => a.time - b.time);
  }
}
