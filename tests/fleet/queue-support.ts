import { jetstreamManager } from '@nats-io/jetstream';
import { expect } from 'vitest';
import { connectNats } from '../../src/publish/nats/connection.js';
import { scratch, startLineshaft } from '../support/cli.js';
import { closing } from '../support/closing.js';

/** In an empty folder, which is also where it keeps its temporary files. */
export async function startWorker(url: string, name: string, folder = scratch()) {
  const args = ['worker', '--nats', url, '--name', name, '--threads', '1'];
  const worker = startLineshaft(args, { cwd: folder, env: { TMPDIR: folder } });
  await worker.printed(/ready for sweeps/);
  return { ...worker, folder };
}

export const localSweep = (args: string[], cwd?: string) =>
  resultOf(startLineshaft(['sweep', ...args, '--json'], { cwd }));

export const startSweep = (url: string, args: string[], cwd?: string) =>
  startLineshaft(['sweep', ...args, '--json', '--nats', url], { cwd });

/** Without the id, which is new each time. */
export async function resultOf(sweep) {
  const { status, stderr, json } = await sweep.done;
  expect(status, stderr).toBe(0);
  return { ...json, sweep: undefined };
}

/** A function that counts the messages that sweeps have on the server. */
export async function storedOn(url: string) {
  const { streams } = await jetstreamManager(await closing(connectNats(url)));
  return async () => {
    const infos = await Promise.all(['points', 'parcels'].map((name) => streams.info(`lineshaft-sweep-${name}`)));
    return infos[0].state.messages + infos[1].state.messages;
  };
}
