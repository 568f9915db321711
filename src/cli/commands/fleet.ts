/** `fleet`, and the flags with which a worker hosts its twins. */
import { randomBytes } from 'node:crypto';
import { type Command, Option } from 'commander';
import type { HostingOptions } from '../../fleet/hosting/host-twins.js';
import type { Registry } from '../../fleet/hosting/registry.js';
import { secondsAt } from '../../motion/time.js';
import { nameSchema } from '../../plant/part.js';
import type { TlsFiles } from '../../publish/server-address.js';
import { parseMilliseconds } from '../../text/duration.js';
import { InputError } from '../../text/input-error.js';
import { table } from '../display/format.js';
import { addOrderFlags, type OrderFlags, readOrder } from '../flags/order.js';
import { TARGET_HELP } from '../flags/target.js';
import { parseWhole } from '../flags/values.js';
import { print, printAside, printJson, printProblem } from '../terminal.js';

export interface HostingFlags extends TlsFiles {
  twins?: string;
  name?: string;
  lease?: string;
  influx?: string;
  mqtt?: string;
  qos?: '0' | '1';
  allowCommands?: boolean;
}

interface FleetFlags extends TlsFiles {
  nats: string;
  json?: boolean;
}

type Manage = typeof import('../../fleet/hosting/manage.js');

const DEFAULT_TWINS = '16';
const DEFAULT_LEASE = '5s';

export function addHostingFlags(command: Command): Command {
  const options = [
    new Option('--twins <count>', `the most live twins to host, or 0 for none (default: ${DEFAULT_TWINS})`),
    new Option('--name <name>', 'what "fleet" calls this worker (default: a random one)'),
    new Option('--lease <time>', `others take its twins once it is silent this long (default: ${DEFAULT_LEASE})`),
    new Option('--influx <url>', "store its twins' ticks in http://HOST:PORT/DATABASE"),
    new Option('--mqtt <url>', "publish its twins' ticks to mqtt://HOST:PORT"),
    new Option('--qos <level>', "MQTT's quality of service (default: 1)").choices(['0', '1']),
    new Option('--allow-commands', 'carry out commands that come for its twins over MQTT or NATS'),
  ];
  for (const option of options) command.addOption(option.helpGroup('Live twins:'));
  return command;
}

export function hostingOptions(flags: HostingFlags): HostingOptions {
  const { influx, mqtt, allowCommands, ca, cert, key, name = `worker-${randomBytes(3).toString('hex')}` } = flags;
  if (!nameSchema.safeParse(name).success)
    throw new InputError(`--name is up to 64 letters, digits, - and _, not "${name}"`);
  const leaseMilliseconds = Math.round(parseMilliseconds(flags.lease ?? DEFAULT_LEASE, '--lease'));
  if (leaseMilliseconds < 1000 || leaseMilliseconds > 600_000)
    throw new InputError(`--lease is from 1s to 10m, not ${flags.lease}`);
  return {
    ...{ name, leaseMilliseconds, influx, mqtt, allowCommands, ca, cert, key },
    mostTwins: parseWhole(flags.twins ?? DEFAULT_TWINS, '--twins', 0, 1000),
    qos: flags.qos === '0' ? 0 : 1,
    onNews: printAside,
    onNotice: (message) => printProblem('warning', message),
  };
}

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
    fleet
      .command(usage)
      .description(description)
      .requiredOption('--nats <url>', "the fleet's server, nats://HOST:PORT")
      .option('--ca <file>', "the certificate that the server's own is signed by")
      .option('--cert <file>', 'a client certificate')
      .option('--key <file>', "the client certificate's key")
      .option('--json', 'print the result as one JSON object');
  addOrderFlags(command('add', 'give twins to the workers').argument('<targets...>', TARGET_HELP)).action(add);
  command('list', 'show each twin with its worker, tick and state').action(list);
  command('move <twin>', 'hand a twin to another worker')
    .option('--to <worker>', 'its name (default: the one with fewest twins)')
    .action(move);
  command('remove <twin>', "end a twin's run, and keep its journal").action(remove);
}
