/** Reads past ticks out of a journal that is still being written, a slice at a time. */
import { Replay } from '../../journal/replay.js';
import { JournalDamage, type JournalStore } from '../../journal/store.js';
import { secondsAt } from '../../motion/time.js';
import { sampleTick } from '../../twin/observe.js';
import type { Tick } from '../../twin/tick.js';

export interface PastTick {
  tick: Tick;
  /** As it was when the tick was run. */
  startMilliseconds: number;
}

/** The live clock gets a turn after this many ticks on the way from a checkpoint. */
const SEEK_TICKS = 250;

export class PastTicks {
  private replay: Replay | undefined;

  constructor(private readonly store: JournalStore) {}

  /**
   * Up to `count` ticks in order from `first`, or from the oldest that retention has left, and none after `last`.
   * It throws if the journal cannot be read, and may then be called again.
   */
  async read(first: number, count: number, last: number): Promise<PastTick[]> {
    try {
      return await this.play(first, count, last);
    } catch (error) {
      await this.close();
      throw error;
    }
  }

  async close(): Promise<void> {
    const { replay } = this;
    this.replay = undefined;
    await replay?.close();
  }

  private async play(first: number, count: number, last: number): Promise<PastTick[]> {
    // A replay sees the journal as it was on opening.
    if (this.replay && (this.replay.finished || this.replay.simulation.tick >= first)) await this.close();
    this.replay ??= await Replay.open(this.store, first - 1);
    const { replay } = this;
    const { simulation } = replay;
    while (simulation.tick < first - 1 && !replay.finished) {
      await replay.run({ through: Math.min(first - 1, simulation.tick + SEEK_TICKS) });
    }
    const ticks: PastTick[] = [];
    const record = (): void => {
      const tick = { ...sampleTick(simulation), events: [...replay.recordedEvents] };
      ticks.push({ tick, startMilliseconds: replay.header.startMilliseconds });
    };
    await replay.run({ through: Math.min(last, simulation.tick + count), recorders: [{ record }] });
    if (replay.divergence) {
      const { tick, reason } = replay.divergence;
      throw new JournalDamage(`it does not replay as recorded: at ${secondsAt(tick)} s ${reason}`);
    }
    if (ticks.length === 0 && replay.damage) throw replay.damage;
    return ticks;
  }
}
