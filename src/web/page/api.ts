/** The server's routes. A refusal, or a server that is away, rejects with a message fit to show. */
import type { Answer, Command, Stretch, Timeline, TwinView, WhatIf, WhatIfRequest } from '../protocol.js';

async function ask<Result>(path: string, body?: object, signal?: AbortSignal): Promise<Result> {
  const post = body && { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) };
  const response = await fetch(`api/${path}`, { ...post, signal }).catch((error: unknown) => {
    throw signal?.aborted ? error : new Error('the server cannot be reached');
  });
  const content = await response.json().catch(() => ({}));
  if (!response.ok) throw new Error(content.error ?? `the server answered ${response.status}`);
  return content;
}

const of = (twin: string, leaf: string): string => `twins/${encodeURIComponent(twin)}/${leaf}`;

export const api = {
  twins: (): Promise<TwinView[]> => ask('twins'),
  command: (twin: string, command: Command): Promise<Answer> => ask(of(twin, 'command'), command),
  timeline: (twin: string): Promise<Timeline> => ask(of(twin, 'timeline')),
  stretch: (twin: string, from: number, to: number, signal?: AbortSignal): Promise<Stretch> =>
    ask(of(twin, `stretch?from=${from}&to=${to}`), undefined, signal),
  whatIf: (twin: string, request: WhatIfRequest): Promise<WhatIf> => ask(of(twin, 'what-if'), request),
};
