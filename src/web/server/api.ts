/** The routes under /api/, which protocol.ts describes. */
import type { IncomingMessage, ServerResponse } from 'node:http';
import { z } from 'zod';
import type { LiveTwin } from '../../host/live-twin.js';
import { Broadcast } from './broadcast.js';
import { needMethod, Refusal, readJson, sendJson } from './http.js';
import { viewOf } from './observe.js';
import { MOST_TICKS, Past } from './past.js';

const whatIfSchema = z.strictObject({
  tick: z.int().min(0),
  set: z.record(z.string(), z.number()),
  ticks: z.int().min(1).max(MOST_TICKS),
});

function tickIn(query: URLSearchParams, key: string): number {
  const text = query.get(key) ?? '';
  if (/^\d{1,15}$/.test(text)) return Number(text);
  throw new Refusal(400, `"${key}" needs a tick: a whole number from 0`);
}

export class Api {
  private readonly broadcast: Broadcast;
  private readonly past = new Past();

  constructor(
    private readonly twins: readonly LiveTwin[],
    private readonly commandable: boolean,
  ) {
    this.broadcast = new Broadcast(twins);
  }

  async handle(
    request: IncomingMessage,
    response: ServerResponse,
    path: string,
    query: URLSearchParams,
  ): Promise<void> {
    const [, name, leaf] = /^\/api\/twins\/([^/]+)\/(command|timeline|stretch|what-if)$/.exec(path) ?? [];
    if (!leaf && path !== '/api/twins' && path !== '/api/stream')
      throw new Refusal(404, 'there is nothing at this address');
    needMethod(request, response, leaf === 'command' || leaf === 'what-if' ? 'POST' : 'GET');
    if (path === '/api/twins')
      return sendJson(
        response,
        this.twins.map((twin) => viewOf(twin, this.commandable)),
      );
    if (path === '/api/stream') {
      const sampled = query.get('twin');
      return this.broadcast.add(response, sampled ? this.find(encodeURIComponent(sampled)) : undefined);
    }
    const twin = this.find(name);
    if (leaf === 'timeline') return this.past.timeline(twin, response);
    if (leaf === 'stretch') return this.past.stretch(twin, response, tickIn(query, 'from'), tickIn(query, 'to'));
    const body = await readJson(request);
    if (leaf === 'what-if') return this.whatIf(twin, response, body);
    if (!this.commandable) throw new Refusal(403, 'this view is read-only');
    sendJson(response, await twin.desk.submit(JSON.stringify(body)));
  }

  close(): Promise<void> {
    this.broadcast.close();
    return this.past.close();
  }

  private find(encodedName: string): LiveTwin {
    const twin = this.twins.find(({ name }) => encodeURIComponent(name) === encodedName);
    if (twin) return twin;
    throw new Refusal(404, `there is no such twin (of ${this.twins.map(({ name }) => name).join(', ')})`);
  }

  private whatIf(twin: LiveTwin, response: ServerResponse, body: unknown): Promise<void> {
    const { data } = whatIfSchema.safeParse(body);
    if (!data)
      throw new Refusal(
        400,
        `a what-if is like {"tick": 5000, "set": {"speed": 8}, "ticks": 2500}, with 1 to ${MOST_TICKS} ticks`,
      );
    return this.past.stretch(twin, response, data.tick, data.tick + data.ticks - 1, data.set);
  }
}
