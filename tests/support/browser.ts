import { type Browser, chromium } from 'playwright-core';
import { findBrowser } from '../../scripts/servers.mjs';

/** For `describe.skipIf(!hasBrowser())`. Under CI a missing browser fails the suite. */
export function hasBrowser(): boolean {
  if (findBrowser() !== undefined) return true;
  if (process.env.CI) throw new Error('chromium is not installed, and under CI its tests may not be skipped');
  return false;
}

/** Headless. A snap has a /tmp of its own, so give a page its content or a loopback address, not a temporary file. */
export function launchBrowser(): Promise<Browser> {
  return chromium.launch({
    executablePath: findBrowser(),
    args: ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'],
  });
}
