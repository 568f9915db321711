/** What the replay thread does. It also makes the JSON, which for a minute of ticks is too much for the clock's thread. */
import { FileStore } from '../../journal/files/file-store.js';
import { InputError } from '../../text/input-error.js';
import { stretchOf, whatIfOf } from './stretch.js';
import { extendTimeline, type TimelineState } from './timeline.js';

export type Question =
  | { kind: 'timeline'; before: TimelineState; to: number }
  | { kind: 'stretch'; from: number; to: number }
  | { kind: 'what-if'; from: number; to: number; set: Record<string, number> };

export type Reply = { refused: string } | { json: Uint8Array; timeline?: TimelineState };

/** Shared memory reaches the other thread without being copied. */
function encode(value: object): Uint8Array {
  const text = JSON.stringify(value);
  const bytes = new Uint8Array(new SharedArrayBuffer(Buffer.byteLength(text)));
  Buffer.from(bytes.buffer).write(text);
  return bytes;
}

export default async function answer({ folder, ...question }: Question & { folder: string }): Promise<Reply> {
  const store = new FileStore(folder);
  try {
    if (question.kind === 'stretch') return { json: encode(await stretchOf(store, question.from, question.to)) };
    if (question.kind === 'what-if')
      return { json: encode(await whatIfOf(store, question.from, question.to, question.set)) };
    const timeline = await extendTimeline(store, question.before, question.to);
    const { firstTick, lastTick, marks, markedTick } = timeline;
    return {
      json: encode({ firstTick, lastTick, marks, markedTick: markedTick < lastTick ? markedTick : undefined }),
      timeline,
    };
  } catch (error) {
    if (error instanceof InputError) return { refused: error.reason };
    throw error;
  } finally {
    await store.close();
  }
}
