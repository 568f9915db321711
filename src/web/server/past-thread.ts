/** What the replay thread does. It also makes the JSON, which for a minute of ticks is too much for the clock's thread. */
import { move, transferableSymbol, valueSymbol } from 'piscina';
import { FileStore } from '../../journal/files/file-store.js';
import { InputError } from '../../text/input-error.js';
import { stretchOf, whatIfOf } from './stretch.js';
import { extendTimeline, type TimelineState } from './timeline.js';

export type Question =
  | { kind: 'timeline'; before: TimelineState; to: number }
  | { kind: 'stretch'; from: number; to: number }
  | { kind: 'what-if'; from: number; to: number; set: Record<string, number> };

export type Reply = { refused: string } | { json: Uint8Array; timeline?: TimelineState };

/** The bytes are handed to the other thread, not copied. */
function reply(value: object, timeline?: TimelineState): unknown {
  const json = new TextEncoder().encode(JSON.stringify(value));
  return move({ [transferableSymbol]: [json.buffer], [valueSymbol]: { json, timeline } satisfies Reply } as never);
}

/** What arrives is a `Reply`. */
export default async function answer({ folder, ...question }: Question & { folder: string }): Promise<unknown> {
  const store = new FileStore(folder);
  try {
    if (question.kind === 'stretch') return reply(await stretchOf(store, question.from, question.to));
    if (question.kind === 'what-if') return reply(await whatIfOf(store, question.from, question.to, question.set));
    const timeline = await extendTimeline(store, question.before, question.to);
    const { firstTick, lastTick, marks, markedTick } = timeline;
    return reply({ firstTick, lastTick, marks, markedTick: markedTick < lastTick ? markedTick : undefined }, timeline);
  } catch (error) {
    if (error instanceof InputError) return { refused: error.reason };
    throw error;
  } finally {
    await store.close();
  }
}
