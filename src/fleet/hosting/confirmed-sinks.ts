/**
 * Holds each tick back until JetStream has it. A worker that is cut off cannot know whether another has its twin, so
 * only the journal's fence can say that a tick is this worker's to publish.
 */
import type { JournalWriter } from '../../journal/writer.js';
import { secondsAt } from '../../motion/time.js';
import { closeAll } from '../../twin/run.js';
import type { Sink } from '../../twin/sink.js';
import type { Tick } from '../../twin/tick.js';

/** The journal is written this often, which is how long a tick waits. */
const FLUSH_TICKS = 50;
const MOST_HELD_TICKS = 15_000;
/** With each new tick, so that a backlog does not flood the sinks' own queues. */
const MOST_RELEASED_TICKS = 10;
const LAST_WAIT_MILLISECONDS = 5000;

export class ConfirmedSinks implements Sink {
  private readonly sinks: Sink[] = [];
  private readonly held: Tick[] = [];

  constructor(
    private readonly writer: Pick<JournalWriter, 'storedTick' | 'flush'>,
    /** Aborted once the twin is another worker's. */
    private readonly lost: AbortSignal,
    private readonly onNotice: (message: string) => void,
  ) {}

  get isBehind(): boolean {
    return this.held.length > 0;
  }

  add(sink: Sink): void {
    this.sinks.push(sink);
  }

  ready(): undefined {
    return undefined;
  }

  write(tick: Tick): void {
    const { held } = this;
    if (held.length >= MOST_HELD_TICKS) {
      const dropped = held.splice(0, MOST_HELD_TICKS / 2);
      const span = `${secondsAt(dropped[0].tick)} s to ${secondsAt(held[0].tick - 1)} s`;
      this.onNotice(`ticks from ${span} are not published on MQTT or NATS, because the journal has not confirmed them`);
    }
    held.push(tick);
    if (tick.tick % FLUSH_TICKS === 0) this.writer.flush();
    this.release(MOST_RELEASED_TICKS);
  }

  async close(): Promise<void> {
    const limit = performance.now() + LAST_WAIT_MILLISECONDS;
    try {
      while (this.held.length > 0 && !this.lost.aborted && performance.now() < limit) {
        this.release(FLUSH_TICKS);
        await new Promise((resolve) => setTimeout(resolve, 1));
      }
    } finally {
      await closeAll(this.sinks);
    }
  }

  private release(mostTicks: number): void {
    const { held, writer } = this;
    if (this.lost.aborted || held[0].tick > writer.storedTick) return;
    for (const tick of held.splice(0, Math.min(mostTicks, writer.storedTick - held[0].tick + 1)))
      for (const sink of this.sinks) sink.write(tick);
  }
}
