/** Users' text as the name of a folder or a file. */
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { lineshaft, scratch } from '../support/cli.js';
import { expectDone, files, PRINTED, TEXT } from './support.js';

test("a journal's folder may have any name, and is replayed and swept by it", async () => {
  const cwd = scratch(files());
  const folder = TEXT.replaceAll('/', '');
  const run = await lineshaft(['run', 'twin.json', '--journal', folder, '--json'], { cwd });
  expectDone(run);
  expect(readdirSync(cwd)).toContain(folder);
  const replay = await lineshaft(['replay', folder, '--verify', '--json'], { cwd });
  expect(replay.json).toMatchObject({ hash: run.json.hash, messages: [{ message: PRINTED }] });
  expectDone(await lineshaft(['sweep', folder, '--vary', 'constructor=3,4'], { cwd }));
});

test.for(['...6k', '切断.6k', '__proto__.6k'])('a program called %s journals inside the shelf', async (program) => {
  const cwd = scratch({ [program]: 'VAR1=1\n' });
  expectDone(await lineshaft(['live', program, '--dialect', '6k', '--for', '0.1s'], { cwd }));
  const segments = readdirSync(join(cwd, '.lineshaft'), { recursive: true, encoding: 'utf8' });
  expect(segments.filter((path) => path.endsWith('.journal'))).toEqual([
    expect.stringMatching(/^journals.[A-Za-z0-9][\w-]*.\d{8}-\d{6}-[0-9a-f]{6}.[^/]+$/),
  ]);
});
