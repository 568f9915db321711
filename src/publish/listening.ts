/** The rules that this process's own servers share: where they listen, and whom they let in. */
import { createHash, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { type AddressInfo, isIPv6, type Server } from 'node:net';
import { InputError } from '../text/input-error.js';

export const LOOPBACK = '127.0.0.1';
const LEAST_TOKEN_CHARACTERS = 16;
const MOST_TOKEN_CHARACTERS = 256;

const LISTEN_REASONS: Record<string, string> = {
  EADDRINUSE: 'the port is taken; choose another',
  EACCES: 'this user may not open that port',
  EADDRNOTAVAIL: 'this computer has no such address',
  ENOTFOUND: 'the host name is not known',
};

export const isLoopback = (host: string): boolean => [LOOPBACK, '::1', 'localhost'].includes(host.toLowerCase());

const bracketed = (host: string): string => (isIPv6(host) ? `[${host}]` : host);
const digest = (secret: string | Buffer): Buffer => createHash('sha256').update(secret).digest();

/** The time that it takes tells nothing of the secret, not even its length. */
export function isSecret(offered: string | Buffer | undefined, secret: string): boolean {
  return timingSafeEqual(digest(offered ?? ''), digest(secret));
}

/** Throws an `InputError` unless `server`, which is named for the message, may listen there with this token. */
export function checkToken(server: string, host: string, token: string | undefined): void {
  if (token === undefined) {
    if (isLoopback(host)) return;
    throw new InputError(
      `${server} needs a token to listen on ${host}: set LINESHAFT_WEB_TOKEN or give --token-file, with at least ${LEAST_TOKEN_CHARACTERS} characters`,
    );
  }
  if (token.length < LEAST_TOKEN_CHARACTERS || token.length > MOST_TOKEN_CHARACTERS || /[^!-~]/.test(token))
    throw new InputError(
      `the token needs ${LEAST_TOKEN_CHARACTERS} to ${MOST_TOKEN_CHARACTERS} characters of ASCII, with no spaces`,
    );
}

/** Gives the `HOST:PORT` at which this computer reaches it. A failure is an `InputError`, with the system's `cause`. */
export async function listen(server: Server, name: string, host: string, port: number): Promise<string> {
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    const reason = `cannot start ${name} on ${bracketed(host)}:${port}: ${LISTEN_REASONS[code] ?? message}`;
    throw Object.assign(new InputError(reason), { cause: error });
  }
  const bound = server.address() as AddressInfo;
  const reached = { '0.0.0.0': LOOPBACK, '::': '::1' }[bound.address] ?? host;
  return `${bracketed(reached)}:${bound.port}`;
}
