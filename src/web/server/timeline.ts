/** A journal's rejects, faults and commands in slots. Each call reads only what the one before had not. */
import { readJournal } from '../../journal/reader.js';
import type { Span } from '../../journal/span.js';
import type { JournalStore } from '../../journal/store.js';
import type { Timeline } from '../protocol.js';

type Mark = Timeline['marks'][number];

/** Slots count from tick 0 and double in width, so that two always merge into one and nothing is read again. */
export interface TimelineState extends Timeline {
  markedTick: number;
  slotTicks: number;
}

export const NO_TIMELINE: TimelineState = { firstTick: 0, lastTick: 0, marks: [], markedTick: -1, slotTicks: 1 };

const MOST_SLOTS = 1000;
const MOST_MESSAGE_CHARACTERS = 200;
/** A long journal is read in turns, so that the page has an answer and other replays are not kept waiting. */
const TURN_MILLISECONDS = 1000;

function marksOf({ commands, events }: Span): Mark[] {
  const mark = (tick: number, kind: Mark['kind'], message: string): Mark => ({
    tick,
    kind,
    count: 1,
    message: message.slice(0, MOST_MESSAGE_CHARACTERS),
  });
  return [
    ...commands.map(({ tick, command }) => mark(tick, 'command', JSON.stringify(command))),
    ...events
      .filter(({ kind, good }) => kind === 'fault' || kind === 'error' || good === false)
      .map(({ tick, kind, message }) => mark(tick, kind === 'part' ? 'reject' : 'fault', message)),
  ];
}

async function firstTickOf(store: JournalStore): Promise<number> {
  for await (const { tick } of readJournal(store)) return tick;
  return 0;
}

/** `lastTick` must be in the store. */
export async function extendTimeline(
  store: JournalStore,
  before: TimelineState,
  lastTick: number,
  turnMilliseconds = TURN_MILLISECONDS,
): Promise<TimelineState> {
  const firstTick = await firstTickOf(store);
  let { slotTicks } = before;
  const slotOf = (tick: number): number => Math.floor(tick / slotTicks);
  // Where retention has cut into a slot, what is left of that slot is counted afresh.
  const isCut = firstTick > before.firstTick;
  const recountThrough = isCut ? Math.min(before.markedTick, (slotOf(firstTick) + 1) * slotTicks - 1) : -1;
  const kept = before.marks.filter(({ tick }) => tick > recountThrough);
  while (slotOf(lastTick) - slotOf(firstTick) >= MOST_SLOTS) slotTicks *= 2;

  const slots = new Map<string, Mark>();
  const add = (mark: Mark): void => {
    const key = `${slotOf(mark.tick)} ${mark.kind}`;
    const first = slots.get(key);
    slots.set(key, first ? { ...first, count: first.count + mark.count } : mark);
  };
  const read = async (after: number, through: number, deadline: number): Promise<number> => {
    if (after >= through) return after;
    for await (const entry of readJournal(store, Math.max(0, after))) {
      if (entry.type === 'span' && entry.tick > after)
        for (const mark of marksOf(entry.span)) if (mark.tick > after && mark.tick <= through) add(mark);
      if (entry.tick >= through) break;
      if (entry.tick > after && performance.now() > deadline) return entry.tick;
    }
    return through;
  };
  await read(firstTick, recountThrough, Number.POSITIVE_INFINITY);
  for (const mark of kept) add(mark);
  const markedTick = await read(before.markedTick, lastTick, performance.now() + turnMilliseconds);
  const marks = [...slots.values()].sort((a, b) => a.tick - b.tick);
  return { firstTick, lastTick: Math.max(lastTick, markedTick), marks, markedTick, slotTicks };
}
