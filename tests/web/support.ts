import type { Browser } from 'playwright-core';
import { onTestFinished } from 'vitest';
import { scratch, startLineshaft } from '../support/cli.js';

/** Runs `lineshaft live` with the view, on a free port unless one is given. */
export async function startView(args: string[], { cwd = scratch(), port = 0 } = {}) {
  const live = startLineshaft(['live', ...args, '--web', String(port)], { cwd });
  const [, url] = await live.printed(/live view at (http\S+)/);
  return { ...live, url, cwd };
}

/** Opens the overview, or a line's page. `problems` gathers console errors and requests to anywhere else. */
export async function openPage(browser: Browser, url: string, line?: string) {
  const page = await browser.newPage({ viewport: { width: 1400, height: 1000 } });
  onTestFinished(() => page.close());
  const problems: string[] = [];
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
  page.on('request', (request) => {
    if (new URL(request.url()).origin !== new URL(url).origin) problems.push(`asked for ${request.url()}`);
  });
  await page.goto(line ? `${url}#${new URLSearchParams({ line })}` : url);
  await page.getByText('Connected', { exact: true }).waitFor();
  return { page, problems };
}
