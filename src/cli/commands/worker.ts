import { availableParallelism, hostname } from 'node:os';
import type { Command } from 'commander';
import { InputError } from '../../text/input-error.js';
import { parseWhole } from '../flags.js';
import { interruption, printAside } from '../terminal.js';

interface WorkerFlags {
  nats: string;
  threads?: string;
  name?: string;
  ca?: string;
  cert?: string;
  key?: string;
}

const MOST_THREADS = 256;
const LONGEST_NAME = 100;

async function work(flags: WorkerFlags): Promise<void> {
  const { nats, ca, cert, key, name = `${hostname()}-${process.pid}` } = flags;
  if (name.trim() === '' || name.length > LONGEST_NAME)
    throw new InputError(`--name needs 1 to ${LONGEST_NAME} characters`);
  const threads =
    flags.threads === undefined ? availableParallelism() : parseWhole(flags.threads, '--threads', 1, MOST_THREADS);
  const onNotice = (message: string): void => printAside(`${name}: ${message}`);
  const signal = interruption();
  const { serveSweeps } = await import('../../fleet/sweep-worker.js');
  await serveSweeps(nats, { name, threads, ca, cert, key, onNotice }, signal);
  onNotice('stopped, and its work is handed back');
}

export function addWorker(lineshaft: Command): void {
  lineshaft
    .command('worker')
    .description('take twins and sweep points from a shared NATS')
    .requiredOption('--nats <url>', 'the server, as nats://HOST:PORT')
    .option('--threads <count>', 'how many sweep points to run at once (default: one for each core)')
    .option('--name <name>', 'what messages call this worker (default: HOST-PID)')
    .option('--ca <file>', "the certificate that the servers' own are signed by")
    .option('--cert <file>', 'a client certificate')
    .option('--key <file>', "the client certificate's key")
    .action(work);
}
