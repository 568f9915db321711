import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createSecureContext } from 'node:tls';
import { InputError } from '../text/input-error.js';

/** Paths of PEM files: an authority to trust, and a client's certificate with its key. */
export interface TlsFiles {
  ca?: string;
  cert?: string;
  key?: string;
}

export type TlsMaterial = { [Name in keyof TlsFiles]?: Buffer };

export interface AccessOptions extends TlsFiles {
  /** Where credentials that the URL leaves out are looked up. The default is the process's environment. */
  env?: Record<string, string | undefined>;
}

export interface ServerKind {
  name: string;
  example: string;
  /** The schemes it speaks, each with its usual port. */
  schemes: Record<string, { port: number; secure: boolean }>;
  /** `_USERNAME` and `_PASSWORD` follow this. */
  variablePrefix: string;
}

export interface ServerAddress {
  /** Scheme, host and port, without credentials: the only form that may be printed. */
  origin: string;
  host: string;
  port: number;
  secure: boolean;
  /** The parts of the path, decoded. */
  path: string[];
  username: string | undefined;
  password: string | undefined;
  tls: TlsMaterial;
}

/** The URL is never quoted, because in a malformed one there is no telling which part is the password. */
export function badUrl(kind: ServerKind, reason: string): InputError {
  return new InputError(`the ${kind.name} URL ${reason}; write it like ${kind.example}`);
}

export function readServerAddress(text: string, kind: ServerKind, options: AccessOptions): ServerAddress {
  const schemes = Object.keys(kind.schemes).map((scheme) => `${scheme}://`);
  if (!schemes.some((scheme) => text.trim().toLowerCase().startsWith(scheme))) {
    throw badUrl(kind, `must start with ${schemes.join(' or ')}`);
  }
  // A bare slash in a password ends the host early, and part of the password would be taken for the port.
  if (/[?#]|:\/\/.*\/.*@/s.test(text)) {
    throw badUrl(kind, 'takes no query, and a /, ? or # in its credentials must be written %2F, %3F or %23');
  }
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url === undefined || url.hostname === '' || url.port === '0') throw badUrl(kind, 'has no valid host and port');

  const { port: usualPort, secure } = kind.schemes[url.protocol.slice(0, -1)];
  const port = url.port === '' ? usualPort : Number(url.port);
  const env = options.env ?? process.env;
  const username = decode(url.username) || env[`${kind.variablePrefix}_USERNAME`] || undefined;
  const password = decode(url.password) || env[`${kind.variablePrefix}_PASSWORD`] || undefined;
  return {
    origin: `${url.protocol}//${url.hostname}:${port}`,
    host: url.hostname.replace(/^\[|\]$/g, ''),
    port,
    secure,
    path: url.pathname.split('/').filter(Boolean).map(decode),
    username,
    password,
    tls: secure ? readTls(options) : {},
  };
}

function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    // A % that starts no escape is meant as itself.
    return text;
  }
}

function readPem(file: string | undefined, holds: string, check: (pem: Buffer) => unknown): Buffer | undefined {
  if (file === undefined) return undefined;
  if (file.includes('-----BEGIN')) throw new InputError(`give the path of the TLS ${holds}, not its text`);
  let pem: Buffer;
  try {
    pem = readFileSync(file);
  } catch (error) {
    throw new InputError(`cannot read the TLS ${holds} (${(error as NodeJS.ErrnoException).code})`, { file });
  }
  try {
    if (pem.includes('-----BEGIN') && check(pem)) return pem;
  } catch {
    // OpenSSL's own wording would not help.
  }
  throw new InputError(`this is not an unencrypted ${holds} in PEM form`, { file });
}

function readTls(files: TlsFiles): TlsMaterial {
  if ((files.cert === undefined) !== (files.key === undefined)) {
    throw new InputError('a TLS client certificate and its key must be given together');
  }
  const material = {
    ca: readPem(files.ca, 'certificate', (pem) => new X509Certificate(pem)),
    cert: readPem(files.cert, 'certificate', (pem) => new X509Certificate(pem)),
    key: readPem(files.key, 'key', (key) => createSecureContext({ key })),
  };
  try {
    createSecureContext(material);
  } catch {
    throw new InputError('this key does not belong to the TLS client certificate', { file: files.key });
  }
  return material;
}
