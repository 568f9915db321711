/** Makes docs/images/view.png from a real run: `npx tsc && npx tsx scripts/screenshot.ts`. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { launchBrowser } from '../tests/support/browser.js';

const MOST_BYTES = 250_000;
const inProject = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url));

async function addressIn(output: NodeJS.ReadableStream): Promise<string> {
  for await (const line of createInterface(output)) {
    const match = /live view at (http\S+)/.exec(line);
    if (match) return match[1];
  }
  throw new Error('lineshaft live printed no address');
}

const folder = mkdtempSync(join(tmpdir(), 'lineshaft-screenshot-'));
const browser = await launchBrowser();
const twins = ['cut-to-length', 'bottle-filling', 'web-sync'];
const live = spawn(process.execPath, [inProject('dist/cli/main.js'), 'live', ...twins, '--web', '0'], { cwd: folder });
const ended = once(live, 'close');
try {
  const page = await browser.newPage({ viewport: { width: 1920, height: 1080 } });
  await page.goto(`${await addressIn(live.stderr)}#line=bottle-filling`);
  // One blocked nozzle, so that the picture shows what a reject looks like.
  await page.locator('.faults select').selectOption('Blocked nozzle on filler');
  await page.getByRole('button', { name: 'Inject' }).dispatchEvent('click');
  await page.getByText(/^Run time 0:00:2\d/).waitFor({ timeout: 60_000 });
  const height = (await page.locator('.settings').boundingBox())?.y ?? 1080;
  const image = await page.screenshot({ clip: { x: 0, y: 0, width: 1920, height } });
  if (image.length > MOST_BYTES) throw new Error(`the image has ${image.length} bytes, more than ${MOST_BYTES}`);
  writeFileSync(inProject('docs/images/view.png'), image);
} finally {
  await browser.close();
  live.kill();
  await ended;
  rmSync(folder, { recursive: true, force: true });
}
