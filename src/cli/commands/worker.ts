import { availableParallelism } from 'node:os';
import type { Command } from 'commander';
import { InputError } from '../../text/input-error.js';
import { addHostingFlags, type HostingFlags, hostingOptions } from '../flags/hosting.js';
import { addTlsFlags } from '../flags/tls.js';
import { MOST_THREADS, parseWhole } from '../flags/values.js';
import { interruption, printAside } from '../terminal.js';

interface WorkerFlags extends HostingFlags {
  nats: string;
  threads?: string;
}

async function work(flags: WorkerFlags): Promise<void> {
  const { nats, ca, cert, key } = flags;
  const hosting = hostingOptions(flags);
  const { name } = hosting;
  const threads = parseWhole(flags.threads ?? String(availableParallelism()), '--threads', 0, MOST_THREADS);
  if (threads === 0 && hosting.mostTwins === 0) throw new InputError('with --threads 0 and --twins 0 there is no work');
  const onNotice = (message: string): void => printAside(`${name}: ${message}`);
  const failed = new AbortController();
  const signal = AbortSignal.any([interruption(), failed.signal]);
  const { serveSweeps } = await import('../../fleet/sweep-worker.js');
  const { hostTwins } = await import('../../fleet/hosting/host-twins.js');
  const duties = [hostTwins(nats, hosting, signal)];
  if (threads > 0) duties.push(serveSweeps(nats, { name, threads, ca, cert, key, onNotice }, signal));
  // If one fails, the other still hands its work back.
  await Promise.all(duties.map((duty) => duty.catch((error: unknown) => failed.abort(error))));
  failed.signal.throwIfAborted();
  onNotice('stopped');
}

export function addWorker(lineshaft: Command): void {
  const command = lineshaft
    .command('worker')
    .description('take twins and sweep points from a shared NATS')
    .requiredOption('--nats <url>', 'the server, as nats://HOST:PORT')
    .option('--threads <count>', 'how many sweep points to run at once, or 0 for none (default: one for each core)');
  addHostingFlags(addTlsFlags(command)).action(work);
}
