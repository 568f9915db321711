/** A feed from a running line, over MQTT or NATS. */
import { setTimeout as sleep } from 'node:timers/promises';
import type { AccessOptions } from '../publish/server-address.js';
import type { Pacemaker } from '../streams/paced-clock.js';
import type { Feed, FeedSample, FeedStart } from '../twin/feed.js';
import type { Simulation } from '../twin/simulation.js';
import { DeliveryError } from '../twin/sink.js';
import type { FeedHealth } from './health.js';
import { JitterBuffer, type JitterOptions } from './jitter-buffer.js';
import { type Link, openLink, type Place } from './link.js';

export interface ShadowOptions extends JitterOptions, AccessOptions {
  /** Told once it is subscribed, with the topic and the server. */
  onListening?(label: string): void;
  /** How long it waits for the first sample. Without it, until the signal. */
  patienceMilliseconds?: number;
  signal?: AbortSignal;
}

const LOOK_MILLISECONDS = 5;
/** Ticks this overdue mean that the process was held up, and that messages may be waiting unread. */
const STALL_MILLISECONDS = 20;
const LONGEST_GRACE_MILLISECONDS = 1000;

export class ShadowFeed implements Feed, Pacemaker {
  readonly ticks = undefined;
  readonly start: FeedStart;
  readonly label: string;
  private nextTick = 1;
  private wasStale = false;
  private closing: Promise<void> | undefined;

  private constructor(
    private readonly link: Link,
    private readonly buffer: JitterBuffer,
  ) {
    this.start = buffer.begin();
    this.label = link.label;
  }

  /** Resolves once the first messages have shown which ports it drives, and where they stand. */
  static async open(place: Place, options: ShadowOptions): Promise<ShadowFeed> {
    const { signal, patienceMilliseconds = Number.POSITIVE_INFINITY } = options;
    const buffer = new JitterBuffer({ ...options, onNotice: (text) => options.onNotice?.(`${place.topic}: ${text}`) });
    const link = await openLink(place, { ...options, onMessage: (data) => buffer.receive(data, performance.now()) });
    try {
      options.onListening?.(link.label);
      const limit = performance.now() + patienceMilliseconds;
      while (performance.now() < (buffer.beginsAt ?? limit) && !signal?.aborted) await sleep(LOOK_MILLISECONDS);
      if (buffer.beginsAt === undefined) throw new DeliveryError(`no sample came from ${link.label}`);
      return new ShadowFeed(link, buffer);
    } catch (error) {
      await link.close();
      throw error;
    }
  }

  resumeFrom(simulation: Simulation): void {
    this.buffer.resumeFrom(simulation);
    this.nextTick = simulation.tick + 1;
  }

  dueAt(tick: number): number {
    return this.buffer.dueAt(tick);
  }

  /** A silent sender never holds the clock. But a stall of our own must not be taken for its silence. */
  ready(throughTick: number): Promise<void> | undefined {
    const hasStalled = performance.now() - this.dueAt(this.nextTick) > STALL_MILLISECONDS;
    return hasStalled && !this.wasStale && !this.buffer.reaches(throughTick) ? this.readOn(throughTick) : undefined;
  }

  read(tick: number, sample: FeedSample): void {
    this.buffer.read(tick, sample);
    this.nextTick = tick + 1;
    this.wasStale = sample.stale === true;
  }

  health(): FeedHealth {
    return this.buffer.health(performance.now());
  }

  close(): Promise<void> {
    this.closing ??= this.link.close();
    return this.closing;
  }

  private async readOn(throughTick: number): Promise<void> {
    const limit = performance.now() + LONGEST_GRACE_MILLISECONDS;
    for (let quiet = 0; quiet < STALL_MILLISECONDS && !this.buffer.reaches(throughTick); ) {
      const { messages } = this.health();
      await sleep(LOOK_MILLISECONDS);
      quiet = this.health().messages > messages && performance.now() < limit ? 0 : quiet + LOOK_MILLISECONDS;
    }
  }
}
