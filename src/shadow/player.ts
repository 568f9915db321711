/** Plays a recording as a gateway would send it, over a network as bad as is asked for. */
import { setTimeout as sleep } from 'node:timers/promises';
import { uniformNoise } from '../motion/portable-math.js';
import { INPUT_PORTS, POSITION_PORTS } from '../motion/ports.js';
import { TICK_MILLISECONDS } from '../motion/time.js';
import { TICK_NANOSECONDS } from '../traces/grid.js';
import type { Feed, FeedSample } from '../twin/feed.js';
import type { Link } from './link.js';

export interface PlayOptions {
  batchTicks: number;
  /** The last tick. Without one, it is the recording's. */
  through?: number;
  /** Each message is held back by up to this long, so one can overtake another. */
  jitterMilliseconds?: number;
  /** The part of the messages that is left out, and the part that is sent twice. */
  loss?: number;
  repeat?: number;
  seed?: number;
}

export interface Outgoing {
  /** From the start of playing. */
  dueMilliseconds: number;
  text: string;
}

/** A sample at every tick and at every edge holds all that a twin takes from the file, so nothing is lost by resampling. */
async function* batches(feed: Feed, { batchTicks, through = feed.ticks }: PlayOptions): AsyncGenerator<Outgoing> {
  const { start } = feed;
  const levels = [...start.levels];
  const row = (time: number, positions: readonly number[]): object => ({
    time,
    ...Object.fromEntries(start.signals.map((signal, i) => [POSITION_PORTS[signal], positions[i]])),
    ...Object.fromEntries(start.inputs.map((input, i) => [INPUT_PORTS[input], levels[i]])),
  });
  const sample: FeedSample = { positions: [...start.positions], edges: [] };
  let samples = [row(0, start.positions)];
  for (let tick = 1, sequence = 0; tick <= (through ?? tick); tick++) {
    await feed.ready(tick);
    sample.edges = [];
    feed.read(tick, sample);
    for (const { input, level, fraction, positions } of sample.edges) {
      levels[start.inputs.indexOf(input)] = level;
      samples.push(row(Math.round((tick - 1 + fraction) * TICK_NANOSECONDS) / 1e6, positions));
    }
    samples.push(row(tick * TICK_MILLISECONDS, sample.positions));
    if (tick % batchTicks !== 0 && tick !== through) continue;
    yield { dueMilliseconds: tick * TICK_MILLISECONDS, text: JSON.stringify({ sequence: sequence++, samples }) };
    samples = [];
  }
}

/** The messages in the order of sending. */
export async function* schedule(feed: Feed, options: PlayOptions): AsyncGenerator<Outgoing> {
  const { jitterMilliseconds = 0, loss = 0, repeat = 0, seed = 1 } = options;
  let draws = 0;
  const random = (): number => uniformNoise(seed, draws++);
  const held: Outgoing[] = [];
  for await (const { dueMilliseconds, text } of batches(feed, options)) {
    const copies = random() < loss ? 0 : random() < repeat ? 2 : 1;
    for (let i = 0; i < copies; i++)
      held.push({ dueMilliseconds: dueMilliseconds + random() * jitterMilliseconds, text });
    held.sort((a, b) => a.dueMilliseconds - b.dueMilliseconds);
    while (held.length > 0 && held[0].dueMilliseconds <= dueMilliseconds) yield held.shift() as Outgoing;
  }
  yield* held;
}

const PARTING_MILLISECONDS = 3000;

/** In real time. Gives how many messages were sent, and how many of those the server did not confirm. */
export async function play(
  feed: Feed,
  link: Link,
  options: PlayOptions,
  signal?: AbortSignal,
): Promise<{ messages: number; undelivered: number }> {
  const start = performance.now();
  let [messages, delivered, answered] = [0, 0, 0];
  for await (const { dueMilliseconds, text } of schedule(feed, options)) {
    const wait = start + dueMilliseconds - performance.now();
    if (wait > 0) await sleep(wait, undefined, { signal }).catch(() => {});
    if (signal?.aborted) break;
    messages++;
    void link.publish(text).then((went) => {
      answered++;
      if (went) delivered++;
    });
  }
  const limit = performance.now() + PARTING_MILLISECONDS;
  while (answered < messages && performance.now() < limit) await sleep(5);
  return { messages, undelivered: messages - delivered };
}
