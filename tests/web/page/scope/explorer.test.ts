import { once } from 'node:events';
import type { Browser, Locator, Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { hasBrowser, launchBrowser } from '../../../support/browser.js';
import { scratch, startLineshaft } from '../../../support/cli.js';
import { openPage, startView } from '../../support.js';

// The wheel misses 2% of the stock, so every part is 36 / 0.98 = 36.73 in long and a reject, one each 6.12 s.
const LINE = ['cut-to-length', '--set', 'slip=0.02', '--journal', 'journal'];

describe.skipIf(!hasBrowser())('the scope, the timeline and the what-if', { timeout: 60_000 }, () => {
  let browser: Browser;
  let page: Page;
  let scope: Locator;
  let problems: string[];
  const soon = (read) => expect.poll(read, { timeout: 20_000 });
  const press = (name) => scope.getByRole('button', { name, exact: true }).click();
  const instant = async () => Number(await scope.getByLabel('Instant in seconds').inputValue());
  const cells = (table, row) =>
    scope
      .getByRole('table', { name: table, exact: true })
      .getByRole('row')
      .filter({ has: page.getByRole('rowheader', { name: row, exact: true }) })
      .getByRole('cell')
      .allTextContents();
  async function enter(label, text) {
    await scope.getByLabel(label).last().fill(text);
    await page.keyboard.press('Tab');
  }

  beforeAll(async () => {
    browser = await launchBrowser();
  }, 60_000);

  beforeEach(async () => {
    const cwd = scratch();
    // The live twin resumes this journal, and so has a past without the wait.
    await once(startLineshaft(['run', ...LINE, '--for', '40s'], { cwd }).child, 'exit');
    ({ page, problems } = await openPage(browser, (await startView(LINE, { cwd })).url, 'cut-to-length'));
    scope = page.getByRole('region', { name: 'Scope and timeline' });
    await scope.locator('.scope-marks .scope-reject').nth(5).waitFor();
  }, 60_000);

  // The browser logs a refusal, which one test asks for, as an error.
  afterEach(() => expect(problems.filter((problem) => !problem.includes('status of 400'))).toEqual([]));

  afterAll(() => browser?.close());

  test('it starts filled from the journal, pauses, and zooms down to single ticks', async () => {
    await soon(() => scope.getByRole('button', { name: /s, reject: / }).count()).toBeGreaterThanOrEqual(3);
    await press('Pause');
    await scope.getByText('Paused').waitFor();
    const pausedAt = await instant();
    await page.waitForTimeout(300);
    expect(await instant()).toBe(pausedAt);
    await scope.getByRole('group', { name: 'Scope' }).focus();
    for (let step = 0; step < 12; step++) await page.keyboard.press('+');
    const labels = async () => (await scope.locator('.scope-axis span:visible').allTextContents()).map(parseFloat);
    await soon(() => scope.getByLabel('Time span').locator(':checked').textContent()).toBe('20 ms');
    const times = await labels();
    expect(times.length).toBeGreaterThan(1);
    expect(times.at(-1) - times[0]).toBeLessThan(0.0201);
    await press('Back to live');
    await soon(instant).toBeGreaterThan(pausedAt);
  });

  test('cursors measure the saw crossing at 5 in/s, to the tick', async () => {
    await press('Cursors');
    await enter('Time of cursor A', '7.7');
    await enter('Time of cursor B', '8');
    await soon(async () => (await cells('Position', 'saw'))[2]).toBe('1.5000');
    expect(await cells('Velocity', 'saw')).toEqual(['5.000', '5.000', '0.000']);
    await scope.getByRole('slider', { name: 'Cursor B' }).press('ArrowRight');
    await soon(async () => (await cells('Position', 'saw'))[2]).toBe('1.5100');
    expect(await scope.getByLabel('Time from A to B').textContent()).toBe('0.302');
  });

  test('scrubbing shows that very tick on the page, and steps from reject to reject', async () => {
    const when = () => page.locator('.when').textContent();
    await scope.getByRole('slider', { name: 'Timeline' }).click({ position: { x: 60, y: 10 } });
    await soon(instant).toBeLessThan(10);
    await enter('Instant in seconds', '10.002');
    await soon(when).toContain('10.002');
    await press('Previous reject');
    await soon(instant).toBeLessThan(10);
    const first = await instant();
    await press('Next reject');
    await soon(async () => (await instant()) - first).toBeCloseTo(36 / 0.98 / 6, 1);
    await scope.getByRole('slider', { name: 'Timeline' }).press('Home');
    await press('Previous reject');
    await scope.getByText('The journal holds no earlier reject.').waitFor();
    await press('Back to live');
    await soon(when).toContain('Run time');
  });

  test('a fork at half the speed and with no slip makes half the parts, all good', async () => {
    await enter('Instant in seconds', '0');
    await press('What if…');
    await enter('What-if value', '101');
    await press('Fork');
    await soon(() => scope.getByRole('alert').textContent()).toMatch(/^Not forked: .*speed.*100/);
    await enter('What-if value', '3');
    await press('Add parameter');
    await scope.getByLabel('What-if parameter').last().selectOption('slip');
    await enter('What-if value', '0');
    await scope.getByLabel('Length of the what-if').selectOption('30');
    await press('Fork');
    // The trim comes some 13 in on, and a cut each 36 in: 180 in of stock gives four, and 90 in gives two.
    await soon(() => cells('What-if result', 'Parts')).toEqual(['4', '2']);
    expect(await cells('What-if result', 'Rejects')).toEqual(['4', '0']);
    const [happened, forked] = (await cells('What-if result', 'Mean length error, in')).map(Number);
    expect(happened).toBeCloseTo(36 / 0.98 - 36, 1);
    expect(forked).toBeCloseTo(0, 3);
    await press('Back to live');
    await soon(() => cells('Master speed', 'stock')).toEqual(['6.000']);
    expect(await scope.locator('.scope-marks .scope-command').count()).toBe(0);
  });
});
