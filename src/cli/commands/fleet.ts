import type { Command } from 'commander';
import type { Registry } from '../../fleet/hosting/registry.js';
import { secondsAt } from '../../motion/time.js';
import type { TlsFiles } from '../../publish/server-address.js';
import { table } from '../display/format.js';
import { addOrderFlags, type OrderFlags, readOrder } from '../flags/order.js';
import { TARGET_HELP } from '../flags/target.js';
import { addTlsFlags } from '../flags/tls.js';
import { print, printJson, printProblem } from '../terminal.js';

interface FleetFlags extends TlsFiles {
  nats: string;
  json?: boolean;
}

type Manage = typeof import('../../fleet/hosting/manage.js');

async function withFleet<Result>(
  { nats, ca, cert, key }: FleetFlags,
  use: (manage: Manage, registry: Registry) => Promise<Result>,
): Promise<Result> {
  const manage = await import('../../fleet/hosting/manage.js');
  const { Registry } = await import('../../fleet/hosting/registry.js');
  const registry = await Registry.open(nats, { ca, cert, key });
  return use(manage, registry).finally(() => registry.close());
}

async function add(targets: string[], flags: FleetFlags & OrderFlags): Promise<void> {
  const orders = targets.map((target) => readOrder(target, flags));
  const [twins, { workers }] = await withFleet(
    flags,
    async ({ addTwins, listFleet }, registry) => [await addTwins(registry, orders), await listFleet(registry)] as const,
  );
  if (workers.length === 0) printProblem('note', 'no worker hosts twins yet; start one with "lineshaft worker"');
  if (flags.json) printJson({ twins });
  else print(...twins.map(({ twin, journal }) => `${twin} is added, with its journal at ${journal}`));
}

async function list(flags: FleetFlags): Promise<void> {
  const listing = await withFleet(flags, ({ listFleet }, registry) => listFleet(registry));
  if (flags.json) return printJson(listing);
  const twins = listing.twins.map(({ twin, worker, tick, state, reason }) => [
    ...[twin, worker ?? '-', `${tick}`, `${secondsAt(tick)} s`],
    reason ? `${state} ${reason}` : state,
  ]);
  const workers = listing.workers.map(({ name, twins, mostTwins }) => [name, `${twins} of ${mostTwins}`]);
  print(
    ...(twins.length > 0
      ? table([['Twin', 'Worker', 'Tick', 'Time', 'State'], ...twins])
      : ['The fleet has no twins.']),
    '',
    ...(workers.length > 0 ? table([['Worker', 'Twins'], ...workers]) : ['No worker hosts twins.']),
  );
}

async function move(name: string, flags: FleetFlags & { to?: string }): Promise<void> {
  const row = await withFleet(flags, ({ moveTwin }, registry) => moveTwin(registry, name, flags.to));
  if (flags.json) printJson(row);
  else print(row.worker ? `${row.twin} is running on ${row.worker}` : `${row.twin} has ended`);
}

async function remove(name: string, flags: FleetFlags): Promise<void> {
  const { twin, run, journal } = await withFleet(flags, ({ removeTwin }, registry) => removeTwin(registry, name));
  if (flags.json) printJson({ twin, run, journal });
  else print(`${twin} is removed, and its journal stays at ${journal}`);
}

export function addFleet(lineshaft: Command): void {
  const fleet = lineshaft.command('fleet').description('run live twins on the workers of a shared NATS');
  const command = (usage: string, description: string): Command =>
    addTlsFlags(
      fleet
        .command(usage)
        .description(description)
        .requiredOption('--nats <url>', "the fleet's server, nats://HOST:PORT"),
    ).option('--json', 'print the result as one JSON object');
  addOrderFlags(command('add', 'give twins to the workers').argument('<targets...>', TARGET_HELP)).action(add);
  command('list', 'show each twin with its worker, tick and state').action(list);
  command('move <twin>', 'hand a twin to another worker')
    .option('--to <worker>', 'its name (default: the one with fewest twins)')
    .action(move);
  command('remove <twin>', "end a twin's run, and keep its journal").action(remove);
}
