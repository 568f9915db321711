/** Whether what the user asks for is the run that a journal holds. */
import { isDeepStrictEqual } from 'node:util';
import type { JournalHeader } from '../journal/checkpoint.js';
import { fromExactJson, toExactJson } from '../journal/exact-json.js';
import type { Definition } from '../twin/definition.js';
import type { Feed, FeedSample, FeedStart } from '../twin/feed.js';
import type { Simulation } from '../twin/simulation.js';

const WIND_TICKS = 2048;

const isSame = (a: unknown, b: unknown): boolean =>
  isDeepStrictEqual(fromExactJson(toExactJson([a])), fromExactJson(toExactJson([b])));

/** A feed from a running line. It cannot be wound on, and goes on from wherever a resumed twin stands. */
export interface LiveFeed extends Feed {
  resumeFrom(simulation: Simulation): void;
}

export function isLive(feed: Feed | undefined): feed is LiveFeed {
  return feed !== undefined && 'resumeFrom' in feed;
}

/** The first thing that differs, in words. Where the files lie, and how their YAML is laid out, make no difference. */
export function differenceFrom(
  { definition: recorded, feed: recordedFeed }: JournalHeader,
  asked: Definition,
  feed: Feed | undefined,
): string | undefined {
  const program = ({ program: { dialect, text, files } }: Definition): unknown => [dialect, text, files];
  if (!isSame(recorded.twin.data, asked.twin.data)) return 'its twin is not this one';
  if (!isSame(program(recorded), program(asked))) return 'its program is not this one';
  if (!isSame(recorded.scenario?.data, asked.scenario?.data)) return 'its scenario is not this one';
  for (const [name, value] of Object.entries(recorded.parameters))
    if (asked.parameters[name] !== value) return `it started with ${name} at ${value}, not ${asked.parameters[name]}`;
  if (recorded.seed !== asked.seed) return `its seed is ${recorded.seed}, not ${asked.seed}`;
  // A running line has moved on since the run began.
  const wiring = (start?: FeedStart): unknown => (isLive(feed) ? [start?.signals, start?.inputs] : start);
  return isSame(wiring(recordedFeed), wiring(feed?.start))
    ? undefined
    : 'its ports were not driven from outside as these are';
}

/** Reads a recording up to the simulation's tick. False if its positions there are not the simulation's. */
export async function windTo(feed: Feed, { tick, outside }: Simulation): Promise<boolean> {
  const sample: FeedSample = { positions: [...feed.start.positions], edges: [] };
  const last = Math.min(tick, feed.ticks ?? tick);
  for (let next = 1; next <= last; ) {
    const through = Math.min(last, next + WIND_TICKS);
    await feed.ready(through);
    for (; next <= through; next++) feed.read(next, sample);
    sample.edges = [];
  }
  return sample.positions.every((position, index) => position === outside.positions[index]);
}
