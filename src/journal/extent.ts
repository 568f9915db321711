/** How much of a run a journal holds, found without playing it. */
import { InputError } from '../text/input-error.js';
import type { JournalHeader } from './checkpoint.js';
import { readJournal } from './reader.js';
import { JournalDamage, type JournalStore } from './store.js';

export interface Extent {
  /** Above 0 when retention has removed the start. */
  firstTick: number;
  lastTick: number;
  /** The latest. */
  header: JournalHeader;
  /** False if its writer is still at work, or was killed. */
  closed: boolean;
  /** What is wrong with its end, if anything. */
  damage?: JournalDamage;
}

export async function extentOf(store: JournalStore): Promise<Extent> {
  let extent: Extent | undefined;
  for await (const entry of readJournal(store)) {
    if (entry.type === 'checkpoint')
      extent = { firstTick: entry.tick, lastTick: entry.tick, header: entry.checkpoint.header, closed: false };
    break;
  }
  if (!extent) throw new InputError('the journal holds no checkpoint', { file: store.label });
  for (let from = Number.POSITIVE_INFINITY; ; from = 0) {
    let isReadable = false;
    try {
      for await (const entry of readJournal(store, from)) {
        isReadable = true;
        extent.lastTick = entry.tick;
        extent.closed = entry.type === 'span' && entry.span.closed === true;
        if (entry.type === 'checkpoint') extent.header = entry.checkpoint.header;
      }
    } catch (error) {
      if (!(error instanceof JournalDamage)) throw error;
      extent.damage ??= error;
    }
    // A last checkpoint that is itself damaged says nothing of how far the rest goes.
    if (isReadable || from === 0) return extent;
  }
}
