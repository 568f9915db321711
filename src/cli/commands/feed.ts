import type { Command } from 'commander';
import type { TlsFiles } from '../../publish/server-address.js';
import { openLink, readPlace } from '../../shadow/link.js';
import { type PlayOptions, play } from '../../shadow/player.js';
import { parseMilliseconds } from '../../text/duration.js';
import { InputError } from '../../text/input-error.js';
import { DeliveryError } from '../../twin/sink.js';
import { plural } from '../display/format.js';
import { addTlsFlags } from '../flags/tls.js';
import { addPlayingFlags, addReadingFlags, type TraceFlags, traceOptions } from '../flags/trace.js';
import { parseNumber, parseTicks, parseWhole } from '../flags/values.js';
import { interruption, print, printAside, printJson, printProblem, warn } from '../terminal.js';

interface FeedFlags extends TraceFlags, TlsFiles {
  to?: string;
  mqtt?: string;
  nats?: string;
  twin?: string;
  batch: string;
  for?: string;
  jitter?: string;
  loss?: string;
  repeat?: string;
  seed: string;
  json?: boolean;
}

const MOST_BATCH_TICKS = 500;
const MOST_JITTER_MILLISECONDS = 10_000;

function parseShare(text: string | undefined, flag: string): number {
  if (text === undefined) return 0;
  const share = text.endsWith('%') ? parseNumber(text.slice(0, -1), flag) / 100 : parseNumber(text, flag);
  if (share >= 0 && share <= 1) return share;
  throw new InputError(`${flag} is from 0% to 100%, or from 0 to 1, not ${text}`);
}

function playOptions(flags: FeedFlags): PlayOptions {
  const jitterMilliseconds = parseMilliseconds(flags.jitter ?? '0s', '--jitter');
  if (jitterMilliseconds > MOST_JITTER_MILLISECONDS)
    throw new InputError(`--jitter is at most 10s, not ${flags.jitter}`);
  return {
    batchTicks: parseWhole(flags.batch, '--batch', 1, MOST_BATCH_TICKS),
    through: flags.for === undefined ? undefined : parseTicks(flags.for, '--for'),
    jitterMilliseconds,
    loss: parseShare(flags.loss, '--loss'),
    repeat: parseShare(flags.repeat, '--repeat'),
    seed: parseWhole(flags.seed, '--seed', 0, 0xffffffff),
  };
}

async function feed(file: string, flags: FeedFlags): Promise<void> {
  const urls = [flags.to, flags.mqtt, flags.nats].filter((url) => url !== undefined);
  if (urls.length !== 1)
    throw new InputError(
      'name one place to play to, as in --to mqtt://localhost:1883/TOPIC, or --mqtt URL --twin NAME',
    );
  const place = await readPlace(urls[0], flags.twin);
  const options = playOptions(flags);
  const { openTraceFeed } = await import('../../traces/trace-feed.js');
  const recording = await openTraceFeed(file, traceOptions(flags));
  try {
    warn(recording.notices);
    const { ca, cert, key } = flags;
    const link = await openLink(place, { ca, cert, key, onNotice: (text) => printProblem('warning', text) });
    printAside(`playing ${recording.bindings.map(({ port }) => port).join(', ')} to ${link.label}`);
    const { messages, undelivered } = await play(recording, link, options, interruption()).finally(() => link.close());
    if (undelivered > 0) throw new DeliveryError(`${undelivered} of ${messages} messages did not reach ${link.label}`);
    if (flags.json) printJson({ topic: place.topic, messages });
    else print(`${plural(messages, 'message')} sent`);
  } finally {
    await recording.close();
  }
}

export function addFeed(lineshaft: Command): void {
  const command = lineshaft
    .command('feed')
    .description('play a recording onto a topic in real time, for "live --feed"')
    .argument('<file>', 'a recording')
    .option('--to <url>', 'mqtt://HOST:PORT/TOPIC or nats://HOST:PORT/SUBJECT')
    .option('--mqtt <url>', 'the same as --to')
    .option('--nats <url>', 'the same as --to')
    .option('--twin <name>', "for a URL with no topic: play to this twin's own")
    .option('--batch <ticks>', 'ticks of 2 ms in each message', '10')
    .option('--for <time>', "stop after this long (default: the recording's length)")
    .option('--jitter <time>', 'hold each message back by up to this long, which also reorders them')
    .option('--loss <share>', 'leave out this share of the messages, such as 1%')
    .option('--repeat <share>', 'send this share of the messages twice')
    .option('--seed <number>', 'the seed of the jitter, loss and repeats', '1');
  addTlsFlags(command).option('--json', 'print the result as one JSON object').optionsGroup('Recordings:');
  addPlayingFlags(addReadingFlags(command)).action(feed);
}
