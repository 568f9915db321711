/** The live view's HTTP server. */
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { LiveTwin } from '../../host/live-twin.js';
import { checkToken, LOOPBACK, listen } from '../../publish/listening.js';
import { Access } from './access.js';
import { Api } from './api.js';
import { listFiles, sendFile } from './files.js';
import { needMethod, Refusal, send, sendJson } from './http.js';
import { sendSignInForm, signIn } from './sign-in.js';

export interface ViewServerOptions {
  /** 0 takes any free port. */
  port: number;
  /** Any but loopback needs a token. One that is given is asked for on loopback too. */
  host?: string;
  token?: string;
  /** Further names that it answers to. */
  hostNames?: readonly string[];
  commandable: boolean;
}

export interface ViewServer {
  url: string;
  /** Call it once, before the twins run. Their journals must be in folders. */
  show(twins: readonly LiveTwin[]): void;
  close(): Promise<void>;
}

const NAME = 'the live view';
const MOST_CONNECTIONS = 256;
const REQUEST_MILLISECONDS = 10_000;
const SILENT_MILLISECONDS = 30_000;
const PARTING_MILLISECONDS = 200;

const HEADERS: Record<string, string> = {
  'cache-control': 'no-store',
  'content-security-policy': "default-src 'none'; frame-ancestors 'none'",
  'cross-origin-resource-policy': 'same-origin',
  'referrer-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
};

function refuse(request: IncomingMessage, response: ServerResponse, error: unknown): void {
  if (response.headersSent) return void response.destroy();
  // The rest of a body that is refused is not worth reading.
  if (request.method === 'POST' && !request.complete) response.setHeader('connection', 'close');
  if (error instanceof Refusal) sendJson(response, { error: error.message }, error.status);
  else sendJson(response, { error: `the server failed: ${(error as Error).message}` }, 500);
}

/** It listens at once, so that a port which cannot be had is known before any journal is opened. */
export async function startViewServer(options: ViewServerOptions): Promise<ViewServer> {
  const { port, host = LOOPBACK, token, hostNames, commandable } = options;
  checkToken(NAME, host, token);
  const access = new Access(host, token, hostNames);
  const files = listFiles();
  let api: Api | undefined;

  const route = async (request: IncomingMessage, response: ServerResponse): Promise<void> => {
    const [path, query] = (request.url ?? '').split('?');
    for (const [name, value] of Object.entries(HEADERS)) response.setHeader(name, value);
    access.checkSource(request, path);
    if (path === '/healthz') return send(response, api ? 200 : 503, 'text/plain', api ? 'ok\n' : 'starting\n');
    if (path === '/sign-in' && token !== undefined)
      return request.method === 'POST' ? signIn(access, request, response) : sendSignInForm(response);
    if (!access.isSignedIn(request)) {
      response.setHeader('www-authenticate', 'Bearer');
      if (path === '/') return sendSignInForm(response);
      throw new Refusal(401, 'the token is needed: load the page again to sign in');
    }
    if (path.startsWith('/api/')) {
      if (!api) throw new Refusal(503, 'the twins are starting');
      return api.handle(request, response, path, new URLSearchParams(query));
    }
    needMethod(request, response, 'GET');
    return sendFile(response, files.get(path));
  };

  const server = createServer(
    { requestTimeout: REQUEST_MILLISECONDS, connectionsCheckingInterval: REQUEST_MILLISECONDS / 2 },
    (request, response) => route(request, response).catch((error) => refuse(request, response, error)),
  );
  server.maxConnections = MOST_CONNECTIONS;
  server.timeout = SILENT_MILLISECONDS;
  const address = await listen(server, NAME, host, port);
  return {
    url: `http://${address}/`,
    show: (twins) => {
      api = new Api(twins, commandable);
    },
    close: async () => {
      const ended = api?.close();
      const stopped = once(server.close(), 'close');
      const impatience = setTimeout(() => server.closeAllConnections(), PARTING_MILLISECONDS);
      await Promise.all([ended, stopped]).finally(() => clearTimeout(impatience));
    },
  };
}
