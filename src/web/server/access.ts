/** Who may ask the view's server anything. */
import { createHmac } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import { isLoopback, isSecret } from '../../publish/listening.js';
import { InputError } from '../../text/input-error.js';
import { Refusal } from './http.js';

const COOKIE_SECONDS = 365 * 24 * 3600;

/** The name in `NAME[:PORT]`. */
function nameOf(host: string): string | undefined {
  const [, inBrackets, name] = /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::\d+)?$/.exec(host.toLowerCase()) ?? [];
  return inBrackets ?? name;
}

export class Access {
  private readonly names: string[];
  /** It is made from the token, so it outlasts a restart and ends when the token is changed. */
  private readonly cookie: string;

  constructor(
    private readonly host: string,
    private readonly token: string | undefined,
    hostNames: readonly string[] = [],
  ) {
    this.names = hostNames.map((given) => {
      const name = nameOf(given);
      if (name) return name;
      throw new InputError(`--web-host needs a host name, such as twin.example.com, not "${given}"`);
    });
    const derived = (use: string): string =>
      createHmac('sha256', token ?? '')
        .update(use)
        .digest('hex');
    // Cookies know nothing of ports, so two servers on one computer need two names.
    this.cookie = `lineshaft-${derived('name').slice(0, 4)}=${derived('cookie')}`;
  }

  /** Throws a `Refusal` for a request that another site made, or that came by a name which is not this server's. */
  checkSource({ headers, method }: IncomingMessage, path: string): void {
    const { host = '', origin } = headers;
    if (!this.answersTo(nameOf(host)))
      throw new Refusal(403, 'the view does not answer to this host name; --web-host allows one');
    const isLink = method === 'GET' && path === '/' && headers['sec-fetch-dest'] === 'document';
    const isForeign = ['cross-site', 'same-site'].includes(String(headers['sec-fetch-site'])) && !isLink;
    if (isForeign || (origin !== undefined && !this.isOwnOrigin(origin, host)))
      throw new Refusal(403, 'requests from other origins are refused');
  }

  isSignedIn({ headers: { authorization = '', cookie = '' } }: IncomingMessage): boolean {
    if (this.token === undefined || isSecret(/^Bearer +(\S+)$/i.exec(authorization)?.[1], this.token)) return true;
    return cookie.split(';').some((each) => isSecret(each.trim(), this.cookie));
  }

  /** The `Set-Cookie` header for a browser that offers the right token. */
  signIn({ headers: { origin } }: IncomingMessage, offered: string): string | undefined {
    if (this.token === undefined || !isSecret(offered.trim(), this.token)) return undefined;
    const secure = origin?.startsWith('https:') ? '; Secure' : '';
    return `${this.cookie}; Max-Age=${COOKIE_SECONDS}; HttpOnly; SameSite=Lax${secure}`;
  }

  private answersTo(name: string | undefined): boolean {
    if (name === undefined) return false;
    if (isLoopback(name) || name === this.host.toLowerCase() || this.names.includes(name)) return true;
    // Only a name can be rebound, and behind a container's port the server cannot know its own numbers.
    return !isLoopback(this.host) && isIP(name) > 0;
  }

  private isOwnOrigin(origin: string, host: string): boolean {
    const [, from] = /^https?:\/\/(.+)$/.exec(origin.toLowerCase()) ?? [];
    if (from === undefined) return false;
    // A proxy may put this server's address in place of its own name.
    const isProxied = !this.names.includes(nameOf(host) ?? '') && this.names.includes(nameOf(from) ?? '');
    return from === host.toLowerCase() || isProxied;
  }
}
