/** Sends the twins' updates to every browser, and waits for none. */
import type { ServerResponse } from 'node:http';
import type { LiveTwin } from '../../host/live-twin.js';
import type { Figures, TwinEvent, Update } from '../protocol.js';
import { Refusal } from './http.js';
import { MOST_EVENTS, TwinNews } from './twin-news.js';

export const MOST_STREAMS = 32;
const UPDATE_MILLISECONDS = 50;
const MOST_STALLED_MILLISECONDS = 30_000;

interface Browser {
  response: ServerResponse;
  sampled: LiveTwin | undefined;
  writtenAt: number;
  /** For each twin, the events that it has yet to get and the figures that it got last. */
  twins: { missed: TwinEvent[]; figures?: Figures }[];
}

export class Broadcast {
  private readonly news: TwinNews[];
  private readonly browsers = new Set<Browser>();
  private timer: NodeJS.Timeout | undefined;

  constructor(twins: readonly LiveTwin[]) {
    this.news = twins.map((twin) => new TwinNews(twin));
  }

  add(response: ServerResponse, sampled: LiveTwin | undefined): void {
    if (this.browsers.size >= MOST_STREAMS) throw new Refusal(503, `the view serves ${MOST_STREAMS} browsers at once`);
    const browser = { response, sampled, writtenAt: performance.now(), twins: this.news.map(() => ({ missed: [] })) };
    response.writeHead(200, { 'content-type': 'text/event-stream', 'x-accel-buffering': 'no' }).flushHeaders();
    response.on('close', () => {
      this.browsers.delete(browser);
      this.adjust();
    });
    this.browsers.add(browser);
    this.adjust();
  }

  close(): void {
    if (this.browsers.size > 0) this.send();
    for (const { response } of this.browsers) response.end();
    this.browsers.clear();
    this.adjust();
  }

  private adjust(): void {
    const browsers = [...this.browsers];
    for (const news of this.news)
      news.watch(
        browsers.length > 0,
        browsers.some(({ sampled }) => sampled === news.twin),
      );
    if (browsers.length > 0) this.timer ??= setInterval(() => this.send(), UPDATE_MILLISECONDS).unref();
    else {
      clearInterval(this.timer);
      this.timer = undefined;
    }
  }

  private send(): void {
    const now = performance.now();
    const updates = this.news.map((news) => news.take());
    // The large parts are made into text once, for all the browsers.
    const shared = updates.map(({ events: _, samples, ...common }) => ({
      common: JSON.stringify(common).slice(1, -1),
      samples: samples ? `,"samples":${JSON.stringify(samples)}` : '',
    }));
    for (const browser of this.browsers) {
      const { response, twins, sampled } = browser;
      for (const [i, { events }] of updates.entries())
        if (events.length > 0) twins[i].missed = [...twins[i].missed, ...events].slice(-MOST_EVENTS);
      if (response.writableNeedDrain) {
        if (now - browser.writtenAt > MOST_STALLED_MILLISECONDS) response.destroy();
        continue;
      }
      browser.writtenAt = now;
      for (const [i, news] of this.news.entries()) {
        const figures = news.figures();
        const own: Partial<Update> = {
          events: twins[i].missed,
          figures: figures === twins[i].figures ? undefined : figures,
        };
        twins[i] = { missed: [], figures };
        const { common, samples } = shared[i];
        response.write(`data: {${common}${sampled === news.twin ? samples : ''},${JSON.stringify(own).slice(1)}\n\n`);
      }
    }
  }
}
