/** Users' text in the live view, the report and CSV files. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { hasBrowser, launchBrowser } from '../support/browser.js';
import { lineshaft, scratch } from '../support/cli.js';
import { closing } from '../support/closing.js';
import { openPage, startView } from '../web/support.js';
import { expectDone, files, PRINTED, PROGRAM_FILE, TEXT, UNIT } from './support.js';

const SWEEP = ['sweep', 'twin.json', '--vary', 'toString=5,6', '--vary', 'constructor=3,4'];

async function expectText(page, ...texts: string[]) {
  for (const text of texts) await expect.poll(() => page.textContent('body'), { timeout: 15_000 }).toContain(text);
  expect(await page.locator('#made, img, b:has-text("µ")').count()).toBe(0);
  expect(await page.textContent('body')).not.toMatch(/native code|\[object |undefined|NaN/);
}

describe.skipIf(!hasBrowser())('in Chromium', () => {
  test('the live view', async () => {
    const browser = await closing(launchBrowser());
    const { url } = await startView(['twin.json', 'cut-to-length'], { cwd: scratch(files()) });
    const overview = await openPage(browser, url);
    await expectText(overview.page, 'constructor', UNIT);
    const { page, problems } = await openPage(browser, url, 'constructor');
    await expectText(page, TEXT, UNIT, PROGRAM_FILE, `WRITE"${PRINTED}"`, 'hasOwnProperty', 'valueOf');
    for (const line of [TEXT, '__proto__'])
      await expectText((await openPage(browser, url, line)).page, 'cut-to-length');
    expect([...overview.problems, ...problems]).toEqual([]);
  });

  test("a sweep's report", async () => {
    const cwd = scratch(files());
    expectDone(await lineshaft([...SWEEP, '--report', 'report.html'], { cwd }));
    const page = await (await closing(launchBrowser())).newPage();
    await page.setContent(readFileSync(join(cwd, 'report.html'), 'utf8'));
    await expectText(page, TEXT, UNIT, 'toString');
  });
});

test('no cell of a CSV file is a formula, or runs into the next', async () => {
  const scenario = { twin: 'twin.json', description: TEXT, events: [{ at: '1s', send: `WRITE"${PRINTED}"` }] };
  const cwd = scratch({ ...files(), [`${PRINTED.replace('/', '')}.json`]: JSON.stringify(scenario) });
  const target = `${PRINTED.replace('/', '')}.json`;
  expectDone(await lineshaft(['run', target, '--ticks', 'ticks.csv'], { cwd }));
  expectDone(await lineshaft([...SWEEP.with(1, target), '--csv', 'rows.csv'], { cwd }));
  // The parser refuses rows of unequal length.
  const [ticks, rows] = ['ticks.csv', 'rows.csv'].map((file) => parse(readFileSync(join(cwd, file))));
  expect([ticks.length, rows.length]).toEqual([1001, 5]);
  expect(rows[0].slice(0, 2)).toEqual(['toString', 'constructor']);
  expect([...ticks, ...rows].flat().filter((cell) => /^\s*[=+@-]/.test(cell) && Number.isNaN(Number(cell)))).toEqual(
    [],
  );
});

test("a recording's channel may have any name, and binds by it", async () => {
  const names = [TEXT.replace('\n', ' '), '__proto__', 'constructor'];
  const head = names.map((name) => `"${name.replaceAll('"', '""')}"`).join(',');
  const cwd = scratch({ ...files(), 'belt.csv': `time,${head}\n0,0,0,0\n1,100,200,300\n` });
  const { json } = await lineshaft(['trace', 'belt.csv', '--json'], { cwd });
  expect(json.channels.map(({ name }) => name)).toEqual(names);
  for (const [at, name] of names.entries()) {
    const args = ['run', 'twin.json', '--trace', 'belt.csv', '--map', `valueOf=${name}`, '--ticks', 'ticks.csv'];
    expectDone(await lineshaft(args, { cwd }));
    const rows: any[] = parse(readFileSync(join(cwd, 'ticks.csv')), { columns: true });
    expect(rows.at(-1).enc3).toBe(String(100 * (at + 1)));
  }
});

test('a comparison tells two twins apart whose parameters and axes have inherited names', async () => {
  const plain = { parameters: { toString: 6 }, plant: [] };
  const cwd = scratch({ ...files(), 'other.json': files(plain)['twin.json'] });
  const { status, stdout, stderr } = await lineshaft(['compare', 'twin.json', 'other.json'], { cwd });
  expect(status, stderr).toBeLessThan(2);
  expect(stdout).toMatch(/constructor +4 /);
  expect(stdout).not.toMatch(/native code|\[object |NaN|undefined/);
});
