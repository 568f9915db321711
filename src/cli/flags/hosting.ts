/** The flags with which a worker hosts its twins. */
import { randomBytes } from 'node:crypto';
import { type Command, Option } from 'commander';
import type { HostingOptions } from '../../fleet/hosting/host-twins.js';
import { nameSchema } from '../../plant/part.js';
import type { TlsFiles } from '../../publish/server-address.js';
import { parseMilliseconds } from '../../text/duration.js';
import { InputError } from '../../text/input-error.js';
import { printAside, printProblem } from '../terminal.js';
import { parseWhole } from './values.js';

export interface HostingFlags extends TlsFiles {
  twins?: string;
  name?: string;
  lease?: string;
  influx?: string;
  mqtt?: string;
  qos?: '0' | '1';
  allowCommands?: boolean;
}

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
