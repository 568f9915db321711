/** What an error from the HTTP API of InfluxDB 1, 2 or 3 means. */
import type { Agent, ClientRequest } from 'node:http';
import { quoteServer, Trouble } from '../trouble.js';

/** `status` is 0 until there is one. The body is kept only for an error. */
export interface Answer {
  status: number;
  statusText: string;
  retryAfter?: string;
  body: string;
}

type Secrets = readonly (string | undefined)[];

/** The server has stored all of a request but the points that are older than it keeps. */
export class TooOld extends Trouble {}

const TOO_OLD = /(beyond|outside( of)?( the)?) retention/i;
/** Without these words, the young points may have been rejected with the old. */
const PARTIAL = /partial write/i;
const BUSY = [408, 429, 503];
/** Not implemented, and a version of HTTP that is not supported: the server errors that never pass. */
const LASTING = [501, 505];
const LONGEST_BODY = 1 << 20;
/** A wrong header must not silence a live twin for good. */
const LONGEST_RETRY_MILLISECONDS = 300_000;
const CREDENTIALS_HINT = 'check the URL, LINESHAFT_INFLUX_TOKEN, or LINESHAFT_INFLUX_USERNAME and _PASSWORD';

/**
 * The `influx` package throws away the status, headers and body of a server error, so they are read at the agent.
 * The result gives the answer to the request made last, which fills in as it arrives.
 */
export function watchAnswers(agent: Agent): () => Answer {
  const watched = agent as Agent & { addRequest(request: ClientRequest, ...rest: unknown[]): void };
  const addRequest = watched.addRequest.bind(agent);
  let latest: Answer = { status: 0, statusText: '', body: '' };
  watched.addRequest = (request, ...rest) => {
    const answer: Answer = { status: 0, statusText: '', body: '' };
    latest = answer;
    request.once('response', (response) => {
      answer.status = response.statusCode ?? 0;
      answer.statusText = response.statusMessage ?? '';
      answer.retryAfter = response.headers['retry-after'];
      if (answer.status < 300) return;
      response.on('data', (text) => {
        if (answer.body.length < LONGEST_BODY) answer.body += text;
      });
    });
    addRequest(request, ...rest);
  };
  return () => latest;
}

/** The header holds seconds or a date. */
function retryMilliseconds(header = ''): number {
  const milliseconds = /^\d+$/.test(header) ? 1000 * Number(header) : Date.parse(header) - Date.now();
  return milliseconds > 0 ? Math.min(milliseconds, LONGEST_RETRY_MILLISECONDS) : 0;
}

/** InfluxDB 3 gives a reason for each rejected line under `data`. */
function readBody(body: string): { summary: string; reasons: string[] } {
  try {
    const { error, message, results, data } = JSON.parse(body);
    const reasons = [data].flat().flatMap((line) => line?.error_message ?? []);
    return { summary: String(error ?? message ?? results?.[0]?.error ?? body), reasons };
  } catch {
    // Proxies answer in plain text or HTML.
    return { summary: body, reasons: [] };
  }
}

export function quoteAnswer(body: string, secrets: Secrets): string {
  const { summary, reasons } = readBody(body);
  const reason = reasons.find((each) => !TOO_OLD.test(each)) ?? reasons[0];
  return quoteServer(reason === undefined ? summary : `${summary}: ${reason}`, secrets);
}

function isOnlyTooOld(body: string): boolean {
  const { summary, reasons } = readBody(body);
  const listed = summary.split(/\bline \d+:/).slice(1);
  const all = reasons.length + listed.length > 0 ? [...reasons, ...listed] : [summary];
  return PARTIAL.test(summary) && all.every((reason) => TOO_OLD.test(reason));
}

export function explainAnswer({ status, statusText, retryAfter, body }: Answer, secrets: Secrets): Trouble {
  const quoted = `HTTP ${status} ${quoteAnswer(body || statusText, secrets)}`.trim();
  if (BUSY.includes(status)) {
    const wait = retryMilliseconds(retryAfter);
    const asked = wait > 0 ? `, and asks for a pause of ${Math.ceil(wait / 1000)} s` : '';
    return new Trouble(`it is too busy (${quoted})${asked}`, 'busy', status, wait);
  }
  if (status >= 500 && !LASTING.includes(status))
    return new Trouble(`it answered with an error (${quoted})`, 'away', status);
  if (status === 401 || status === 403) {
    return new Trouble(`it refused access (${quoted}); ${CREDENTIALS_HINT}`, 'refused', status);
  }
  const message = `it refused ${PARTIAL.test(body) ? 'some points' : 'the request'} (${quoted})`;
  return new (isOnlyTooOld(body) ? TooOld : Trouble)(message, 'refused', status);
}
