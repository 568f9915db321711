import { readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { hasBrowser, launchBrowser } from '../../support/browser.js';
import { lineshaft, scratch } from '../../support/cli.js';
import { openPage, startView } from '../support.js';

const soon = (read) => expect.poll(read, { timeout: 20_000 });
const textOf = (page, selector) => () => page.locator(selector).first().textContent();
const figure = (page, label) => textOf(page, `[data-figure="${label}"] .number`);

describe.skipIf(!hasBrowser())('the page', { timeout: 90_000 }, () => {
  let browser: any;
  beforeAll(async () => {
    browser = await launchBrowser();
  }, 60_000);
  afterAll(() => browser?.close());

  test('a speed in the thousands stays inside its tile', async () => {
    const { url, child, done } = await startView(['rotary-knife']);
    const { page } = await openPage(browser, url);
    await soon(figure(page, 'Speed')).toBe('1,500');
    const [tile, unit] = await Promise.all(
      ['', ' .unit'].map((part) => page.locator(`[data-figure="Speed"]${part}`).first().boundingBox()),
    );
    expect(unit.x + unit.width).toBeLessThanOrEqual(tile.x + tile.width);
    await page.close();
    child.kill();
    await done;
  });

  test('by keyboard alone, too much speed brings rejects, and the command is in the journal', async () => {
    const { url, cwd, child, done } = await startView(['web-sync']);
    const { page, problems } = await openPage(browser, url);
    const tabTo = async (target) => {
      for (let presses = 0; presses < 10; presses++) {
        await page.keyboard.press('Tab');
        if (await target.evaluate((element) => element.matches(':focus-visible'))) return;
      }
      throw new Error('Tab does not reach it');
    };
    await soon(figure(page, 'Speed')).toBe('10.00');
    expect(await figure(page, 'Rejects')()).toBe('0');
    await tabTo(page.getByRole('article').getByRole('link'));
    await page.keyboard.press('Enter');
    await tabTo(page.getByRole('spinbutton', { name: /^Line speed/ }));
    // The roll's motor stops at 16 in/s, so it cannot keep up with 20.
    await page.keyboard.type('20');
    await page.keyboard.press('Enter');
    await soon(textOf(page, '.speed output')).toMatch(/^Speed 20 in\/s: done at/);
    await soon(figure(page, 'Speed')).toBe('20.00');
    await soon(async () => Number(await figure(page, 'Rejects')())).toBeGreaterThan(0);
    await soon(textOf(page, '.events')).toContain('out of register');
    await soon(textOf(page, '.status')).toContain('limited');

    await page.getByRole('slider', { name: /timeline/i }).press('Home');
    await soon(textOf(page, '.when')).toMatch(/^The past, at 0:00:00/);
    expect(await figure(page, 'Rejects')()).toBe('0');
    await page.keyboard.press('End');
    await soon(textOf(page, '.when')).toMatch(/^Run time/);

    await page.getByRole('link', { name: 'Overview' }).press('Enter');
    await soon(textOf(page, '.latest-alarm')).toMatch(/^Latest alarm/);
    expect(problems).toEqual([]);

    child.kill('SIGINT');
    await done;
    const segment = readdirSync(cwd, { recursive: true }).find((name) => String(name).endsWith('.journal'));
    const { stdout } = await lineshaft(['replay', dirname(join(cwd, String(segment))), '--events', 'command']);
    expect(stdout).toMatch(/speed\D+20/);
  });

  test('refusals, parameters, faults and a stop are answered and shown', async () => {
    const { page, problems } = await openPage(browser, (await startView(['cut-to-length'])).url, 'cut-to-length');
    const length = page.locator('.parameters').getByLabel(/^length/);
    await length.fill('1');
    await length.press('Enter');
    await soon(textOf(page, '.parameters output')).toMatch(/^Refused: .*length/);
    await length.fill('48');
    await length.press('Enter');
    await soon(textOf(page, '.events')).toContain('length is set to 48');
    await page.getByRole('button', { name: 'Stop' }).click();
    await soon(textOf(page, '.state')).toBe('Stopped');
    await page.locator('.faults select').selectOption('Drive on saw');
    await page.getByRole('button', { name: 'Inject' }).click();
    await soon(textOf(page, '.state')).toBe('Axis tripped');
    expect(problems).toEqual([]);
  });

  test('it says when it is disconnected, and finds a new server whose bare program stays text', async () => {
    const first = await startView(['bottle-filling']);
    const { page } = await openPage(browser, first.url, 'bottle-filling');
    first.child.kill('SIGKILL');
    await first.done;
    await soon(textOf(page, '#banner')).toMatch(/^Disconnected/);
    expect(await textOf(page, '.state')()).toBe('No data');
    expect(await page.getByRole('button', { name: 'Stop' }).isDisabled()).toBe(true);

    const cwd = scratch({ 'wait.6k': '; <img src=x> & more\nT100\n' });
    await startView(['wait.6k', '--dialect', '6k', '--read-only'], { cwd, port: Number(new URL(first.url).port) });
    await soon(textOf(page, 'main')).toContain('This server runs no line called bottle-filling');
    await soon(textOf(page, '#banner')).toBe('');
    await page.getByRole('article').getByRole('link').click();
    await soon(textOf(page, '.program [aria-current]')).toBe('T100');
    expect(await textOf(page, '.program li')()).toBe('; <img src=x> & more');
    expect(await page.locator('img').count()).toBe(0);
  });
});
