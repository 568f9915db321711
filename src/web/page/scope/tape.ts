/** Every tick of some two minutes, in memory that never grows. A tick overwrites the one a whole lap away. */
import type { Samples, TwinEvent } from '../../protocol.js';
import type { Channel } from './channels.js';

const LAP_TICKS = 65_536;
const MOST_EVENTS = 10_000;

/** Both ends are included. */
export interface Range {
  from: number;
  to: number;
}

export class Tape {
  private readonly ticks = new Float64Array(LAP_TICKS).fill(Number.NaN);
  private readonly columns: Map<Channel, Float64Array>;
  private events = new Map<number, TwinEvent>();

  constructor(channels: Channel[]) {
    this.columns = new Map(channels.map((channel) => [channel, new Float64Array(LAP_TICKS)]));
  }

  write(samples: Samples | undefined, events: TwinEvent[]): void {
    for (const event of events) this.events.set(event.sequence, event);
    for (const [sequence, { tick }] of this.events) {
      if (this.events.size <= MOST_EVENTS) break;
      this.events.delete(sequence);
      // So that the tick is asked for again, with its events, when it is next looked at.
      if (this.has(tick)) this.ticks[tick % LAP_TICKS] = Number.NaN;
    }
    if (!samples) return;
    const { firstTick, line } = samples;
    for (let i = 0; i < line.length; i++) this.ticks[(firstTick + i) % LAP_TICKS] = firstTick + i;
    for (const [channel, column] of this.columns)
      for (let i = 0; i < line.length; i++)
        column[(firstTick + i) % LAP_TICKS] = channel.read(samples, i) ?? Number.NaN;
  }

  copy(other: Tape): void {
    this.ticks.set(other.ticks);
    for (const [channel, column] of other.columns) this.columns.get(channel)?.set(column);
    this.events = new Map(other.events);
  }

  clear(): void {
    this.ticks.fill(Number.NaN);
    this.events.clear();
  }

  has(tick: number): boolean {
    return tick >= 0 && this.ticks[tick % LAP_TICKS] === tick;
  }

  /** A channel's value by tick: NaN where it is not known. */
  reader(channel: Channel): (tick: number) => number {
    const column = this.columns.get(channel);
    return (tick) => (column && this.has(tick) ? column[tick % LAP_TICKS] : Number.NaN);
  }

  eventsIn({ from, to }: Range): TwinEvent[] {
    const within = [...this.events.values()].filter(({ tick }) => tick >= from && tick <= to);
    return within.sort((one, other) => one.sequence - other.sequence);
  }

  /** From the first tick that it lacks to the last. */
  missing({ from, to }: Range): Range | null {
    while (from <= to && this.has(from)) from++;
    while (to >= from && this.has(to)) to--;
    return from <= to ? { from, to } : null;
  }
}
