import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, expect, test } from 'vitest';
import * as streams from '../../src/streams/index.js';

const url = (path) => new URL(`../../${path}`, import.meta.url);
const installed = (name) => pathToFileURL(createRequire(import.meta.url).resolve(name)).href;
const page = readFileSync(url('docs/streams.md'), 'utf8');
const examples = [...page.matchAll(/```js\n(.*?)```/gs)].map(([, code], i) => [i + 1, code]);

const folder = mkdtempSync(join(tmpdir(), 'lineshaft-streams-'));
afterAll(() => rmSync(folder, { recursive: true }));

test.each(examples)('example %i prints what its comments say', (_, code) => {
  writeFileSync(join(folder, 'line.csv'), 'time [s],enc1\n0,5000\n1,9000\n');
  writeFileSync(
    join(folder, 'lineshaft.mjs'),
    `export * from '${url('src/streams/index.ts')}'; export { openTraceFeed } from '${url('src/traces/trace-feed.ts')}';`,
  );
  writeFileSync(
    join(folder, 'example.mjs'),
    code.replace("'lineshaft'", "'./lineshaft.mjs'").replace("'rxjs'", `'${installed('rxjs')}'`),
  );
  const printed = execFileSync(process.execPath, ['--import', installed('tsx'), 'example.mjs'], {
    cwd: folder,
    encoding: 'utf8',
    env: { ...process.env, FORCE_COLOR: '0' },
  });
  const promised = [...code.matchAll(/\/\/ prints (.*)/g)].map(([, text]) => text);
  expect(printed.trimEnd().split('\n')).toEqual(promised);
});

test('the page names every export', () => {
  expect(Object.keys(streams).filter((name) => !page.includes(`\`${name}`))).toEqual([]);
});
