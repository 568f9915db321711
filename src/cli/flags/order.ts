/** The flags of `fleet add`, and how they become an order that a worker can run with none of the user's files. */
import type { Command } from 'commander';
import { type FeedOrder, isTopic, type Order } from '../../fleet/hosting/records.js';
import { SHELF_RETENTION } from '../../host/journal-shelf.js';
import { possibleWires } from '../../shadow/wiring.js';
import { InputError } from '../../text/input-error.js';
import { loadTarget, type Target } from '../../twin/load/load-target.js';
import { Simulation } from '../../twin/simulation.js';
import { wiringWarnings } from '../../twin/wiring-check.js';
import { warn } from '../terminal.js';
import { DEFAULT_DELAY, type FeedTimingFlags, readFeedTiming } from './feed-timing.js';
import { parseRetention } from './journal.js';
import { addResidualFlags, withResidualFlags } from './residual.js';
import { addLoadFlags, loadOptions, type TargetFlags } from './target.js';
import { traceSource } from './trace-source.js';
import { collect, flagName, parseTicks } from './values.js';

export interface OrderFlags extends TargetFlags, FeedTimingFlags {
  for?: string;
  keep?: string[];
  feed?: string | true;
}

export function addOrderFlags(command: Command): Command {
  addLoadFlags(command)
    .option('--for <time>', 'end when the run is this long, such as 8h (default: when it is removed)')
    .option('--keep <age-or-size>', 'how much of the journal to keep: 30d, 500MB (default: 250MB)', collect)
    .optionsGroup('Shadow mode:')
    .option('--feed [place]', "drive ports from nats:SUBJECT, or mqtt:TOPIC on the worker's broker (default: nats)")
    .option('--delay <time>', `how far the twin runs behind the feed (default: ${DEFAULT_DELAY})`)
    .option('--map <port=channel>', 'bind a port, master or axis to a channel', collect)
    .option('--scale <port=counts>', 'counts per unit of the feed', collect)
    .option('--wrap <port=modulus>', 'where the counter rolls over', collect)
    .option('--time-unit <unit>', "the unit of the samples' times: s, ms, us or ns (default: ms)");
  return addResidualFlags(command).optionsGroup('Options:');
}

function readFeed(target: Target, flags: OrderFlags): FeedOrder | undefined {
  const { feed } = flags;
  if (feed === undefined) {
    const stray = (['delay', 'map', 'scale', 'wrap', 'timeUnit'] as const).find((flag) => flags[flag] !== undefined);
    if (stray) throw new InputError(`${flagName(stray)} needs --feed`);
    if (target.trace) throw new InputError('this scenario plays a recording, which workers do not have; use --feed');
    return undefined;
  }
  const [, scheme, topic] = /^(nats|mqtt)(?::(?!\/\/)(.+))?$/.exec(feed === true ? 'nats' : feed) ?? [];
  const kind = scheme === 'mqtt' ? 'mqtt' : 'nats';
  if (!scheme || (topic !== undefined && !isTopic(kind, topic)))
    throw new InputError("write --feed as nats:SUBJECT or mqtt:TOPIC, with no server: it is on the worker's own");
  const timing = readFeedTiming(flags);
  const { map, scale, wrap } = traceSource(target, { ...flags, trace: kind })?.options ?? {};
  // A fault in the wiring is the user's to hear of now, not a worker's later.
  possibleWires({ map, scale, wrap });
  return { kind, topic, ...timing, map, scale, wrap };
}

export function readOrder(name: string, flags: OrderFlags): { name: string; order: Order } {
  const target = loadTarget(name, loadOptions(flags));
  const definition = withResidualFlags(target.definition, flags);
  const feed = readFeed(target, flags);
  const simulation = new Simulation(definition);
  if (!feed) warn(wiringWarnings(simulation));
  const through = flags.for === undefined ? undefined : parseTicks(flags.for, '--for');
  const retention = flags.keep ? parseRetention(flags.keep) : SHELF_RETENTION;
  return { name: simulation.rig.twin.name, order: { definition, through, retention, feed } };
}
