/** Rebuilds a stretch of the past from a journal, as it happened or as it would have. */
import { Analytics } from '../../analytics/figures/analytics.js';
import { readJournal } from '../../journal/reader.js';
import { Replay } from '../../journal/replay.js';
import { openFork, playTo } from '../../journal/seek.js';
import type { JournalStore } from '../../journal/store.js';
import { secondsAt } from '../../motion/time.js';
import { InputError } from '../../text/input-error.js';
import type { Figures, Frame, Stretch, TwinEvent, WhatIf } from '../protocol.js';
import { frameOf, Sampler, withParts } from './observe.js';

const MOST_FRAMES = 600;
const MOST_EVENTS = 10_000;
/** How far back the parts before a stretch are looked for: ten minutes. */
const LOOK_BACK_TICKS = 300_000;

async function partsBefore(store: JournalStore, tick: number): Promise<TwinEvent[]> {
  let parts: TwinEvent[] = [];
  for await (const entry of readJournal(store, Math.max(0, tick - LOOK_BACK_TICKS))) {
    if (entry.type === 'span')
      parts = withParts(
        parts,
        entry.span.events.filter((event) => event.tick < tick),
      );
    if (entry.tick >= tick) break;
  }
  return parts;
}

/** It closes the replay. */
async function play(
  replay: Replay,
  from: number,
  to: number,
  before: TwinEvent[],
): Promise<Stretch & { figures: Figures }> {
  try {
    const { simulation } = replay;
    // At the journal's very beginning there is no tick before, and the checkpoint itself is the first instant.
    const isAtStart = simulation.tick === from;
    if (!isAtStart) await playTo(replay, from - 1);
    const analytics = new Analytics(simulation);
    const frameTicks = Math.max(1, Math.ceil((to - from) / (MOST_FRAMES - 1)));
    const frames: Frame[] = [];
    const events: TwinEvent[] = [];
    let recentParts = before;
    let sampler: Sampler | undefined;
    const record = (): void => {
      sampler ??= new Sampler(simulation);
      sampler.record(simulation);
      if (events.push(...simulation.events) > MOST_EVENTS)
        throw new InputError(`this stretch has more than ${MOST_EVENTS} events: ask for a shorter one`);
      recentParts = withParts(recentParts, simulation.events);
      if ((simulation.tick - from) % frameTicks === 0 || simulation.tick === to)
        frames.push(frameOf(simulation, recentParts));
    };
    if (isAtStart) record();
    await playTo(replay, to, [analytics, { record }]);
    const { divergence } = replay;
    if (divergence)
      throw new InputError(
        `the replay parts from the journal at ${secondsAt(divergence.tick)} s: ${divergence.reason}`,
      );
    return { samples: (sampler ?? new Sampler(simulation)).samples, events, frames, figures: analytics.figures() };
  } finally {
    await replay.close();
  }
}

const openBefore = (store: JournalStore, tick: number): Promise<Replay> => Replay.open(store, Math.max(0, tick - 1));

/** From `from`, or the journal's beginning if that is later, through `to`, which the journal must hold. */
export async function stretchOf(store: JournalStore, from: number, to: number): Promise<Stretch> {
  const before = await partsBefore(store, from);
  const replay = await openBefore(store, from);
  const first = Math.min(to, Math.max(from, replay.simulation.tick));
  const { figures: _, ...stretch } = await play(replay, first, to, before);
  return stretch;
}

export async function whatIfOf(
  store: JournalStore,
  from: number,
  to: number,
  set: Record<string, number>,
): Promise<WhatIf> {
  const before = await partsBefore(store, from);
  const forked = await play(await openFork(store, { tick: from, set }), from, to, before);
  return { happened: await play(await openBefore(store, from), from, to, before), forked };
}
