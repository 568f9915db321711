/** One worker's attempt at one point, from the queue's message to its acknowledgement. */
import { randomUUID } from 'node:crypto';
import type { JsMsg } from '@nats-io/jetstream';
import type { PointResult } from '../../analytics/sweep/job.js';
import { ParcelMissing } from './parcel.js';
import {
  BEAT_MILLISECONDS,
  decode,
  encode,
  isUnheard,
  MOST_MISSED_BEATS,
  type News,
  type Order,
  orderSchema,
  senderSubject,
  type Verdict,
} from './protocol.js';
import type { WorkQueue } from './work-queue.js';

export interface Workplace {
  queue: WorkQueue;
  name: string;
  /** Aborted when the worker is to hand its work back. */
  stopping: AbortSignal;
  run(order: Order, cancelled: AbortSignal): Promise<PointResult>;
  notify(message: string): void;
}

/** `gone`: nobody listens for this sweep. `unknown`: no answer came. */
type Answer = Verdict | 'gone' | 'unknown';

async function outcome(place: Workplace, order: Order, cancelled: AbortSignal): Promise<News> {
  try {
    const done: News = { kind: 'done', result: await place.run(order, cancelled) };
    const room = place.queue.server.mostPayloadBytes - 1024;
    if (encode(done).length > room) throw new Error("the result is larger than the server's max_payload");
    return done;
  } catch (error) {
    if (error instanceof ParcelMissing) return { kind: 'unsupplied' };
    if (cancelled.aborted || place.stopping.aborted) return { kind: 'returned' };
    const reason = error instanceof Error ? error.message : String(error);
    place.notify(`a point of sweep ${order.sweep} failed: ${reason}`);
    return { kind: 'failed', reason };
  }
}

/** Dropping a message is always safe, since a sweep that is still there sends it again. */
export async function attempt(place: Workplace, message: JsMsg): Promise<void> {
  const { queue, name: worker, stopping } = place;
  const order = decode(orderSchema, message.data);
  if (!order) {
    place.notify('dropped a message from the queue that is not a point of a sweep');
    return message.ack();
  }
  if (stopping.aborted) return message.nak();
  const about = { number: order.number, worker, attempt: randomUUID() };
  const report = (news: News): Promise<Answer> =>
    queue.connection
      .request(senderSubject(order.sweep), encode({ ...about, news }), { timeout: BEAT_MILLISECONDS })
      .then(
        (answer) => answer.string() as Verdict,
        (error: unknown) => (isUnheard(error) ? 'gone' : 'unknown'),
      );

  const claim = await report({ kind: 'working' });
  if (claim === 'taken') return message.nak(BEAT_MILLISECONDS);
  if (claim === 'over' || claim === 'gone') return message.ack();

  const cancelled = new AbortController();
  const cancel = (): void => cancelled.abort();
  stopping.addEventListener('abort', cancel);
  if (stopping.aborted) cancel();
  const heart = setInterval(async () => {
    message.working();
    if ((await report({ kind: 'working' })) === 'over') cancel();
  }, BEAT_MILLISECONDS);
  const news = await outcome(place, order, cancelled.signal);
  clearInterval(heart);
  stopping.removeEventListener('abort', cancel);

  let answer = await report(news);
  for (let tries = 0; answer === 'unknown' && tries < MOST_MISSED_BEATS && !stopping.aborted; tries++)
    answer = await report(news);
  if (answer === 'over' || answer === 'gone') message.ack();
  else message.nak(news.kind === 'unsupplied' ? BEAT_MILLISECONDS : undefined);
}
