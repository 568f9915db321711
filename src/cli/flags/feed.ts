/** The flags that make a live twin the shadow of a running line. */
import type { Command } from 'commander';
import type { TlsFiles } from '../../publish/server-address.js';
import { readPlace } from '../../shadow/link.js';
import { ShadowFeed } from '../../shadow/shadow-feed.js';
import { parseMilliseconds } from '../../text/duration.js';
import { InputError } from '../../text/input-error.js';
import { resolveTwin } from '../../twin/definition.js';
import type { Target } from '../../twin/load/load-target.js';
import { printAside } from '../terminal.js';
import { DEFAULT_DELAY, type FeedTimingFlags, readFeedTiming } from './feed-timing.js';
import type { TraceFlags } from './trace.js';
import { traceSource } from './trace-source.js';
import { flagName } from './values.js';

export interface FeedFlags extends TraceFlags, FeedTimingFlags, TlsFiles {
  feed?: string | true;
  for?: string;
  mqtt?: string;
  nats?: string;
}

const LEAST_PATIENCE_MILLISECONDS = 30_000;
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
  const { ca, cert, key, onNotice } = flags;
  const stray = FOR_FILES.find((flag) => flags[flag] !== undefined);
  if (stray) throw new InputError(`${flagName(stray)} is for recordings, not for --feed`);
  const url = typeof flags.feed === 'string' ? flags.feed : (flags.mqtt ?? flags.nats);
  if (url === undefined) throw new InputError('--feed needs a URL, or else --mqtt, --broker or --nats');
  const timing = readFeedTiming(flags);
  const { name } = resolveTwin(target.definition.twin, target.definition.parameters);
  const place = await readPlace(url, name);
  const { map, scale, wrap } = traceSource(target, { ...flags, trace: place.topic })?.options ?? {};
  return ShadowFeed.open(place, {
    ...{ map, scale, wrap, ca, cert, key, signal, onNotice },
    ...timing,
    patienceMilliseconds:
      flags.for === undefined
        ? undefined
        : Math.max(LEAST_PATIENCE_MILLISECONDS, parseMilliseconds(flags.for, '--for')),
    onListening: (label) => printAside(`${name} is waiting for samples from ${label}`),
  });
}
