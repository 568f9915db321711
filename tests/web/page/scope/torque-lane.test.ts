import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { hasBrowser, launchBrowser } from '../../../support/browser.js';
import { lineshaft, scratch } from '../../../support/cli.js';
import { closing } from '../../../support/closing.js';
import { openPage, startView } from '../../support.js';

test.skipIf(!hasBrowser())("only a motor has a torque lane, with the ticks file's values", async () => {
  const cwd = scratch();
  await lineshaft(['run', 'label-feed', '--for', '3s', '--ticks', 'ticks.csv'], { cwd });
  const [head, ...rows] = readFileSync(join(cwd, 'ticks.csv'), 'utf8').trim().split('\n');
  const column = head.split(',').indexOf('axis1.torque');
  const samples = rows.map((row) => row.split(',').map(Number));
  const peak = samples.reduce((most, each) => (each[column] > most[column] ? each : most));
  expect(peak[column]).toBeGreaterThan(0.1);

  const browser = await closing(launchBrowser());
  const { url } = await startView(['label-feed', 'cut-to-length'], { cwd });
  const { page, problems } = await openPage(browser, url, 'label-feed');
  const instant = page.getByLabel('Instant in seconds');
  const lane = page.getByRole('table', { name: 'Torque' });
  await expect.poll(async () => Number(await instant.inputValue()), { timeout: 20_000 }).toBeGreaterThan(4);
  await page.getByRole('button', { name: 'Pause', exact: true }).click();
  // While the line runs on, the field keeps to the instant that the lanes are read at.
  await page.waitForTimeout(500);
  await page.getByRole('checkbox', { name: 'Ratio' }).check();
  const readAt = () => page.locator('.scope-read-at').textContent();
  await expect.poll(async () => (await readAt()) === `At ${await instant.inputValue()} s`).toBe(true);
  await instant.fill(String(peak[0]));
  await page.keyboard.press('Tab');
  const shown = async () => Number(await lane.getByRole('cell').first().textContent());
  await expect.poll(shown, { timeout: 20_000 }).toBeCloseTo(peak[column], 3);
  expect(problems).toEqual([]);

  const other = await openPage(browser, url, 'cut-to-length');
  await other.page.getByRole('table', { name: 'Velocity' }).waitFor();
  expect(await other.page.getByText('Torque', { exact: true }).count()).toBe(0);
});
