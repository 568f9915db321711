/** Reads requests and writes answers. */
import type { IncomingMessage, ServerResponse } from 'node:http';

export const MOST_BODY_BYTES = 4096;
export const JSON_TYPE = 'application/json; charset=utf-8';
export const HTML_TYPE = 'text/html; charset=utf-8';

/** A request that is turned down, with a reason fit to show. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    reason: string,
  ) {
    super(reason);
  }
}

export function send(response: ServerResponse, status: number, type: string, body: string | Uint8Array): void {
  response.writeHead(status, { 'content-type': type, 'content-length': Buffer.byteLength(body) }).end(body);
}

export function sendJson(response: ServerResponse, value: object, status = 200): void {
  send(response, status, JSON_TYPE, JSON.stringify(value));
}

export function needMethod({ method }: IncomingMessage, response: ServerResponse, wanted: 'GET' | 'POST'): void {
  if (method === wanted || (method === 'HEAD' && wanted === 'GET')) return;
  response.setHeader('allow', wanted);
  throw new Refusal(405, `this address takes ${wanted}`);
}

export function readBody(request: IncomingMessage): Promise<string> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let bytes = 0;
    request.on('data', (chunk: Buffer) => {
      bytes += chunk.length;
      if (bytes <= MOST_BODY_BYTES) chunks.push(chunk);
      else reject(new Refusal(413, `a request's body is at most ${MOST_BODY_BYTES} bytes`));
    });
    request.on('end', () => resolve(Buffer.concat(chunks).toString()));
    request.on('error', () => reject(new Refusal(400, 'the request was cut off')));
  });
}

/** A form on another site cannot send this type, which is a second guard beside the origin's. */
export async function readJson(request: IncomingMessage): Promise<unknown> {
  if (!/^application\/json\s*(;|$)/i.test(request.headers['content-type'] ?? ''))
    throw new Refusal(415, 'send the body with Content-Type: application/json');
  const text = await readBody(request);
  try {
    return JSON.parse(text.trim());
  } catch {
    throw new Refusal(400, 'the body is not JSON');
  }
}
