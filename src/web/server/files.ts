/** The page's files. They are listed once, and a request's path is only ever a key to that list. */
import { createHash } from 'node:crypto';
import { existsSync, readdirSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import type { ServerResponse } from 'node:http';
import { createRequire } from 'node:module';
import { extname, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { HTML_TYPE, Refusal, send } from './http.js';

const TYPES: Record<string, string> = {
  '.html': HTML_TYPE,
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
};

const inPackage = (path: string): string => fileURLToPath(new URL(`../../../${path}`, import.meta.url));

function filesUnder(prefix: string, folder: string): [string, string][] {
  return (existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: 'utf8' }) : [])
    .filter((name) => Object.hasOwn(TYPES, extname(name)))
    .map((name) => [prefix + name.replaceAll(sep, '/'), join(folder, name)]);
}

/** Each file, by the path that it is served at. */
export function listFiles(): Map<string, string> {
  const { resolve } = createRequire(import.meta.url);
  return new Map([
    ['/', inPackage('assets/index.html')],
    ['/vendor/uplot.js', resolve('uplot/dist/uPlot.esm.js')],
    ['/vendor/uplot.css', resolve('uplot/dist/uPlot.min.css')],
    ...filesUnder('/assets/', inPackage('assets')),
    ...filesUnder('/page/', inPackage('dist/web/page')),
  ]);
}

/** A browser hashes the text after it has made every line end a line feed. */
export function hashSource(text: string): string {
  return `'sha256-${createHash('sha256').update(text.replace(/\r\n?/g, '\n')).digest('base64')}'`;
}

function policyFor(html: string): string {
  const importMap = /<script type="importmap">(.*?)<\/script>/s.exec(html)?.[1];
  return [
    "default-src 'none'",
    `script-src 'self'${importMap === undefined ? '' : ` ${hashSource(importMap)}`}`,
    "style-src 'self'",
    "img-src 'self' data:",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'self'",
    "frame-ancestors 'none'",
  ].join('; ');
}

export async function sendFile(response: ServerResponse, file: string | undefined): Promise<void> {
  const content = file && (await readFile(file).catch(() => undefined));
  if (!file || !content) throw new Refusal(404, 'there is nothing at this address');
  const type = TYPES[extname(file)];
  if (type === HTML_TYPE) response.setHeader('content-security-policy', policyFor(content.toString()));
  send(response, 200, type, content);
}
