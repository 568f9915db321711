import { request } from 'node:http';
import { onTestFinished } from 'vitest';
import { startLineshaft } from '../../support/cli.js';

export const TOKEN = 'a-token/for:tests@only';

/** Unlike `fetch`, it sends the path and the headers as they are given. */
export function ask(port, path, { method = 'GET', headers = {}, body = undefined }: any = {}) {
  return new Promise<any>((resolve, reject) => {
    const asked = request({ host: '127.0.0.1', port, path, method, headers, agent: false }, async (response) => {
      const text = Buffer.concat(await response.toArray()).toString();
      const isJson = response.headers['content-type']?.includes('json');
      resolve({ status: response.statusCode, headers: response.headers, text, json: isJson && JSON.parse(text) });
    });
    asked.on('error', reject).end(body);
  });
}

export function stream(port, query = '') {
  return new Promise<any>((resolve, reject) => {
    const asked = request({ host: '127.0.0.1', port, path: `/api/stream${query}`, agent: false }, (response) => {
      const updates = [];
      let rest = '';
      response.setEncoding('utf8').on('error', () => {});
      response.on('data', (text) => {
        const messages = (rest + text).split('\n\n');
        rest = messages.pop();
        for (const message of messages) updates.push(JSON.parse(message.slice('data: '.length)));
      });
      resolve({ response, updates });
    });
    asked.on('error', reject).end();
    onTestFinished(() => void asked.destroy());
  });
}

export async function view(args: string[], options?) {
  const live = startLineshaft(['live', ...(args.includes('--web') ? args : [...args, '--web', '0'])], options);
  const port = Number((await live.printed(/live view at http:\/\/127\.0\.0\.1:(\d+)\/\n/))[1]);
  const get = (path, headers = {}) => ask(port, path, { headers });
  const post = (path, body, headers = {}) =>
    ask(port, path, {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...headers },
      body: typeof body === 'string' ? body : JSON.stringify(body),
    });
  return { ...live, port, get, post };
}
