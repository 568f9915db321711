/** What a journal says happened. Nothing is simulated, so this is history as recorded, whichever release reads it. */
import type { Outcome } from '../motion/events.js';
import { INPUT_PORTS } from '../motion/ports.js';
import { secondsAt, TICK_MILLISECONDS } from '../motion/time.js';
import { readJournal } from './reader.js';
import type { Span } from './span.js';
import type { JournalStore } from './store.js';

const HISTORY_KINDS = ['part', 'fault', 'error', 'message', 'note', 'command', 'input'] as const;

export interface HistoryEvent extends Omit<Outcome, 'kind'> {
  kind: (typeof HISTORY_KINDS)[number];
  tick: number;
  /** Simulated seconds. An input's is that of its edge, between ticks. */
  time: number;
  /** Wall-clock milliseconds since 1970. */
  timestamp: number;
}

export interface HistoryFilter {
  fromTick?: number;
  throughTick?: number;
  /** Keeps an event whose kind, type or reason is any of these. `reject` stands for a part that is not good. */
  only?: readonly string[];
}

function eventsOf({ edges, commands, events }: Span, startMilliseconds: number): HistoryEvent[] {
  const all: Omit<HistoryEvent, 'timestamp'>[] = [
    ...edges.map(({ tick, input, level, fraction }) => ({
      tick,
      time: Number(secondsAt(tick - 1 + fraction).toFixed(9)),
      kind: 'input' as const,
      type: INPUT_PORTS[input],
      message: `${INPUT_PORTS[input]} turns ${level ? 'on' : 'off'}`,
    })),
    ...commands.map(({ tick, command }) => ({
      tick,
      time: secondsAt(tick),
      kind: 'command' as const,
      type: Object.keys(command)[0],
      message: JSON.stringify(command),
      command,
    })),
    ...events,
  ];
  return all
    .sort((a, b) => a.tick - b.tick)
    .map((event) => ({ ...event, timestamp: startMilliseconds + TICK_MILLISECONDS * event.tick }));
}

function isWanted({ kind, type, reason, good }: HistoryEvent, only: readonly string[]): boolean {
  return only.length === 0 || only.some((word) => [kind, type, reason, good === false && 'reject'].includes(word));
}

/** Outcomes, commands and input edges, in order. Throws `JournalDamage` after the last that can be read. */
export async function* readHistory(store: JournalStore, filter: HistoryFilter = {}): AsyncGenerator<HistoryEvent> {
  const { fromTick = 0, throughTick = Number.POSITIVE_INFINITY, only = [] } = filter;
  let startMilliseconds = 0;
  for await (const entry of readJournal(store, Math.max(0, fromTick - 1))) {
    if (entry.type === 'checkpoint') startMilliseconds = entry.checkpoint.header.startMilliseconds;
    else
      for (const event of eventsOf(entry.span, startMilliseconds))
        if (event.tick >= fromTick && event.tick <= throughTick && isWanted(event, only)) yield event;
    if (entry.tick >= throughTick) return;
  }
}
