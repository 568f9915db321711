/** Why one attempt to reach a server failed. Its message is safe to print. */
export class Trouble extends Error {
  constructor(
    message: string,
    /** `away` and `busy` may pass. `refused` would only be repeated. */
    readonly kind: 'away' | 'busy' | 'refused',
    /** The HTTP status or MQTT reason code, or the system's name for the error. */
    readonly code?: number | string,
    /** How long the server asked to be left alone. */
    readonly retryMilliseconds = 0,
  ) {
    super(message);
  }
}

const NETWORK_REASONS: Record<string, string> = {
  ECONNREFUSED: 'nothing is listening there',
  ECONNRESET: 'the connection was lost',
  EPIPE: 'the connection was lost',
  ENOTFOUND: 'the host name is not known',
  EAI_AGAIN: 'the host name could not be looked up',
  EHOSTUNREACH: 'the host cannot be reached',
  ENETUNREACH: 'the network cannot be reached',
  ETIMEDOUT: 'the connection timed out',
  EPROTO: 'the TLS handshake failed; check that the port serves TLS',
};

export function networkTrouble(error: unknown): Trouble {
  if (error instanceof Trouble) return error;
  const { code = '', message } = error as NodeJS.ErrnoException;
  if (code in NETWORK_REASONS) return new Trouble(`${NETWORK_REASONS[code]} (${code})`, 'away', code);
  if (/^ERR_SSL/.test(code)) return new Trouble(`the TLS handshake failed (${code})`, 'refused', code);
  if (/CERT|UNABLE_TO_VERIFY/.test(code)) {
    return new Trouble(`its TLS certificate is not trusted: ${message}`, 'refused', code);
  }
  return new Trouble(message || code, 'away', code);
}

export function silence(milliseconds: number): Trouble {
  return new Trouble(`no answer in ${milliseconds / 1000} s`, 'away', 'ETIMEDOUT');
}

const LONGEST_QUOTE = 300;

/** A server's own words, made fit to print: proxies echo requests, and some servers the credentials. */
export function quoteServer(text: string, secrets: readonly (string | undefined)[]): string {
  let clean = text;
  for (const secret of secrets) {
    if (!secret) continue;
    for (const form of [secret, encodeURIComponent(secret), JSON.stringify(secret).slice(1, -1)]) {
      clean = clean.replaceAll(form, '***');
    }
  }
  clean = clean.replace(/[\s\p{Cc}]+/gu, ' ').trim();
  return clean.length > LONGEST_QUOTE ? `${clean.slice(0, LONGEST_QUOTE)}…` : clean;
}
