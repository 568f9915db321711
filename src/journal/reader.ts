/** A journal's records, decoded, and checked to follow one another. */
import { z } from 'zod';
import { secondsAt } from '../motion/time.js';
import { type Checkpoint, decodeCheckpoint } from './checkpoint.js';
import type { JournalPosition, JournalRecord } from './record.js';
import { decodeSpan, type Span } from './span.js';
import { JournalDamage, type JournalStore } from './store.js';

export type JournalEntry = JournalPosition &
  ({ type: 'checkpoint'; checkpoint: Checkpoint } | { type: 'span'; span: Span });

export function unreadable(store: JournalStore, { sequence, tick }: JournalPosition, error: unknown): JournalDamage {
  const cause = error instanceof z.ZodError ? `${error.issues[0].path.join('.')} is wrong` : (error as Error).message;
  return new JournalDamage(`record ${sequence}, at ${secondsAt(tick)} s, cannot be used: ${cause}`, {
    file: store.label,
  });
}

function checkTicks({ checks, edges, commands, events }: Span, lastTick: number): void {
  const stray = [...edges, ...commands, ...events].find(
    ({ tick }) => tick > lastTick || tick < lastTick - checks.length,
  );
  if (stray) throw new RangeError(`it lists something at tick ${stray.tick}, which it does not cover`);
}

function decode({ type, sequence, tick, body }: JournalRecord, before: JournalPosition | undefined): JournalEntry {
  if (before && sequence !== before.sequence + 1) throw new RangeError(`it follows record ${before.sequence}`);
  const entry: JournalEntry =
    type === 'span'
      ? { type, sequence, tick, span: decodeSpan(body) }
      : { type, sequence, tick, checkpoint: decodeCheckpoint(body) };
  if (!before && type === 'span') throw new RangeError('no checkpoint comes before it');
  const ticks = entry.type === 'span' ? entry.span.checks.length : 0;
  if (before && tick !== before.tick + ticks) throw new RangeError(`it does not follow tick ${before.tick}`);
  if (entry.type === 'span') checkTicks(entry.span, tick);
  return entry;
}

/** From the last checkpoint at or before `tick`. Throws `JournalDamage` after the last entry that is sound. */
export async function* readJournal(store: JournalStore, tick = 0): AsyncGenerator<JournalEntry, void> {
  let before: JournalEntry | undefined;
  for await (const record of store.read(tick)) {
    try {
      before = decode(record, before);
    } catch (error) {
      throw unreadable(store, record, error);
    }
    yield before;
  }
}
