import { setTimeout as sleep } from 'node:timers/promises';
import { extentOf } from '../../src/journal/extent.js';
import { FileStore } from '../../src/journal/files/file-store.js';
import { lineshaft, startLineshaft } from '../support/cli.js';

export const TWIN = 'cut-to-length';
export const extent = (folder: string) => extentOf(new FileStore(folder));

/** Starts `live`, and waits until it ticks. `journal` is the place that it names. */
export async function startLive(args: string[], cwd: string) {
  const live = startLineshaft(['live', ...args, '--json'], { cwd });
  const [, journal] = await live.printed(/keeps its journal in ([^\s:]+)[\s\S]*is running/);
  return { ...live, journal };
}

export async function stopAfter(live, milliseconds: number, signal: string) {
  await sleep(milliseconds);
  live.child.kill(signal);
  return live.done;
}

/** The hash of a run that nothing interrupted, with no journal and no pacing. */
export async function unbrokenHash(ticks: number, args = [TWIN], cwd?: string) {
  return (await lineshaft(['run', ...args, '--for', `${ticks * 2}ms`, '--json'], { cwd })).json.hash;
}
