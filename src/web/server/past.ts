/** Puts questions about the twins' past to a thread of their own, one at a time. */
import type { ServerResponse } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { Piscina } from 'piscina';
import type { LiveTwin } from '../../host/live-twin.js';
import { secondsAt } from '../../motion/time.js';
import { JSON_TYPE, Refusal, send } from './http.js';
import type { Question, Reply } from './past-thread.js';
import { NO_TIMELINE, type TimelineState } from './timeline.js';

export const MOST_TICKS = 30_000;
/** One counts until its answer has been taken, so this also bounds the memory that answers hold. */
export const MOST_QUESTIONS = 8;
const MOST_REPLAY_MILLISECONDS = 20_000;
const MOST_STORING_MILLISECONDS = 3000;
const IDLE_MILLISECONDS = 60_000;
/** Each flush ends a span, and short spans cost bytes. */
const FLUSH_MILLISECONDS = 200;

export class Past {
  private pool: Piscina | undefined;
  private turn: Promise<unknown> = Promise.resolve();
  private questions = 0;
  private isClosed = false;
  private readonly timelines = new Map<LiveTwin, TimelineState>();
  private readonly flushedAt = new Map<LiveTwin, number>();

  timeline(twin: LiveTwin, response: ServerResponse): Promise<void> {
    const to = twin.simulation.tick;
    return this.ask(twin, to, response, () => ({
      kind: 'timeline',
      to,
      before: this.timelines.get(twin) ?? NO_TIMELINE,
    }));
  }

  /** With `set`, it is a what-if. */
  stretch(
    twin: LiveTwin,
    response: ServerResponse,
    from: number,
    last: number,
    set?: Record<string, number>,
  ): Promise<void> {
    const present = twin.simulation.tick;
    if (last < from) throw new Refusal(400, '"to" comes before "from"');
    if (last - from > MOST_TICKS) throw new Refusal(400, `a stretch is at most a minute, which is ${MOST_TICKS} ticks`);
    if (from > present) throw new Refusal(400, `the journal ends at ${secondsAt(present)} s`);
    const to = Math.min(last, present);
    return this.ask(twin, to, response, () =>
      set ? { kind: 'what-if', from, to, set } : { kind: 'stretch', from, to },
    );
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.pool?.destroy();
  }

  private async ask(twin: LiveTwin, tick: number, response: ServerResponse, question: () => Question): Promise<void> {
    if (this.questions >= MOST_QUESTIONS) throw new Refusal(503, 'the server is busy with other replays: try again');
    this.questions++;
    const taken = new Promise((resolve) => (response.destroyed ? resolve(undefined) : response.on('close', resolve)));
    const answered = this.stored(twin, tick).then(() => {
      const mine = this.turn.then(() => this.answer(twin, response, question()));
      this.turn = mine.catch(() => {});
      return mine;
    });
    void Promise.allSettled([taken, answered]).then(() => this.questions--);
    await answered;
  }

  private async stored(twin: LiveTwin, tick: number): Promise<void> {
    const deadline = performance.now() + MOST_STORING_MILLISECONDS;
    while (twin.writer.storedTick < tick) {
      const now = performance.now();
      if (now > deadline || this.isClosed) throw new Refusal(503, 'the journal has not stored these ticks yet');
      if (now - (this.flushedAt.get(twin) ?? -FLUSH_MILLISECONDS) >= FLUSH_MILLISECONDS) {
        this.flushedAt.set(twin, now);
        twin.writer.flush();
      } else await sleep(10);
    }
  }

  private async answer(twin: LiveTwin, response: ServerResponse, question: Question): Promise<void> {
    // Someone who scrubs gives most questions up before their turn comes.
    if (response.destroyed || this.isClosed) return;
    this.pool ??= new Piscina({
      filename: new URL('./past-thread.js', import.meta.url).href,
      minThreads: 0,
      maxThreads: 1,
      idleTimeout: IDLE_MILLISECONDS,
      atomics: 'disabled',
    });
    const signal = AbortSignal.timeout(MOST_REPLAY_MILLISECONDS);
    const reply: Reply = await this.pool.run({ ...question, folder: twin.store.label }, { signal }).catch((error) => {
      throw signal.aborted ? new Refusal(503, `the replay took more than ${MOST_REPLAY_MILLISECONDS / 1000} s`) : error;
    });
    if ('refused' in reply) throw new Refusal(400, reply.refused);
    if (reply.timeline) this.timelines.set(twin, reply.timeline);
    send(response, 200, JSON_TYPE, reply.json);
  }
}
