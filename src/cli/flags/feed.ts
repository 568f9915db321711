/** The flags that make a live twin the shadow of a running line. */
import type { Command } from 'commander';
import { secondsAt } from '../../motion/time.js';
import type { TlsFiles } from '../../publish/server-address.js';
import type { FeedHealth } from '../../shadow/health.js';
import { readPlace } from '../../shadow/link.js';
import { ShadowFeed } from '../../shadow/shadow-feed.js';
import { parseMilliseconds } from '../../text/duration.js';
import { InputError } from '../../text/input-error.js';
import { resolveTwin } from '../../twin/definition.js';
import type { Target } from '../../twin/load/load-target.js';
import { plural } from '../display/format.js';
import { printAside } from '../terminal.js';
import type { TraceFlags } from './trace.js';
import { traceSource } from './trace-source.js';

export interface FeedFlags extends TraceFlags, TlsFiles {
  feed?: string | true;
  delay?: string;
  for?: string;
  mqtt?: string;
  nats?: string;
}

const DEFAULT_DELAY = '200ms';
const LEAST_PATIENCE_MILLISECONDS = 30_000;
const TIME_UNITS: Record<string, number> = { s: 1000, ms: 1, us: 1e-3, µs: 1e-3, ns: 1e-6 };
const FOR_FILES = [
  'trace',
  'as',
  'period',
  'encoding',
  'decimal',
  'traceFrom',
  'traceTo',
  'traceSpeed',
  'loop',
] as const;

export function addFeedFlags(command: Command): Command {
  return command
    .optionsGroup('Shadow mode:')
    .option(
      '--feed [url]',
      'drive ports from mqtt://HOST:PORT/TOPIC or nats://HOST:PORT/SUBJECT (default: lineshaft/TWIN/samples on --mqtt, --broker or --nats)',
    )
    .option(
      '--delay <time>',
      `how far the twin runs behind the feed, to let it come in order (default: ${DEFAULT_DELAY})`,
    )
    .optionsGroup('Options:');
}

export async function openShadow(
  target: Target,
  flags: FeedFlags & { onNotice(text: string): void },
  signal: AbortSignal,
): Promise<ShadowFeed> {
  const { ca, cert, key, onNotice, timeUnit = 'ms' } = flags;
  const stray = FOR_FILES.find((flag) => flags[flag] !== undefined);
  if (stray) throw new InputError(`--${stray.replace(/[A-Z]/, '-$&').toLowerCase()} is for recordings, not for --feed`);
  const url = typeof flags.feed === 'string' ? flags.feed : (flags.mqtt ?? flags.nats);
  if (url === undefined) throw new InputError('--feed needs a URL, or else --mqtt, --broker or --nats');
  const delayMilliseconds = parseMilliseconds(flags.delay ?? DEFAULT_DELAY, '--delay');
  if (delayMilliseconds < 10 || delayMilliseconds > 60_000)
    throw new InputError(`--delay is from 10ms to 60s, not ${flags.delay}`);
  if (!Object.hasOwn(TIME_UNITS, timeUnit))
    throw new InputError(`a feed's --time-unit is s, ms, us or ns, not "${timeUnit}"`);
  const { name } = resolveTwin(target.definition.twin, target.definition.parameters);
  const place = await readPlace(url, name);
  const { map, scale, wrap } = traceSource(target, { ...flags, trace: place.topic })?.options ?? {};
  return ShadowFeed.open(place, {
    ...{ map, scale, wrap, delayMilliseconds, ca, cert, key, signal, onNotice },
    unitMilliseconds: TIME_UNITS[timeUnit],
    patienceMilliseconds:
      flags.for === undefined
        ? undefined
        : Math.max(LEAST_PATIENCE_MILLISECONDS, parseMilliseconds(flags.for, '--for')),
    onListening: (label) => printAside(`${name} is waiting for samples from ${label}`),
  });
}

/** For the summary. */
export function describeHealth(health: FeedHealth): string {
  const faults = (['late', 'repeated', 'reordered', 'malformed', 'lost', 'early', 'overflowed'] as const)
    .filter((fault, index) => index < 4 || health[fault] > 0)
    .map((fault) => `${health[fault]} ${fault}`);
  return [
    `${plural(health.messages, 'message')}: ${faults.join(', ')}`,
    `stale for ${secondsAt(health.staleTicks)} s`,
    ...(health.clockJumps > 0 ? [plural(health.clockJumps, 'clock jump')] : []),
    ...(health.slips > 0 ? [`${plural(health.slips, 'slip')} against the line`] : []),
  ].join('; ');
}
