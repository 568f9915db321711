import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../../', import.meta.url));
const FENCE = /^```(\w*)\n(.*?)^```$/gms;

export const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'), { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith('.md'))
    .map((path) => `docs/${path.replaceAll('\\', '/')}`)
    .sort(),
];

export const textOf = (page: string) => readFileSync(join(ROOT, page), 'utf8');
export const proseOf = (page: string) => textOf(page).replace(FENCE, '');

export const blocksOf = (page: string, ...languages: string[]) =>
  [...textOf(page).matchAll(FENCE)].filter(([, language]) => languages.includes(language)).map(([, , code]) => code);

/** Every block in those languages, as `{ page, number, code }`. */
export const allBlocks = (...languages: string[]) =>
  PAGES.flatMap((page) => blocksOf(page, ...languages).map((code, index) => ({ page, number: index + 1, code })));

/** The arguments of each `lineshaft` command in a page's shell blocks. */
export function commandsOf(page: string): string[][] {
  return blocksOf(page, 'sh', 'console')
    .flatMap((code) => code.replace(/\\\n/g, ' ').split('\n'))
    .flatMap((line) => /^(?:\$ )?(?:npx )?lineshaft (.*)/.exec(line)?.[1] ?? [])
    .map((rest) =>
      [...rest.replace(/\s+#\s.*/, '').matchAll(/'([^']*)'|"([^"]*)"|(\S+)/g)].map((m) => m[1] ?? m[2] ?? m[3]),
    );
}
