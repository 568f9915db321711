/** From what `--map` and `--as` say of a position port to its channels and their kind. */
import { InputError, type Notice } from '../../text/input-error.js';
import { findChannel } from '../names.js';
import { type Channel, quote, type Recording } from '../recording.js';
import { isPair, type Kind, kindNamed, parseKind, perNanoseconds, unitOf } from './kind.js';

export interface Choice {
  as: Kind;
  channel: Channel;
  /** The B line, or the direction line. */
  second?: Channel;
  /** Of a velocity: the time that its unit is per. */
  perNanoseconds?: number;
  /** What was assumed in choosing. */
  notices: Notice[];
}

function attempt<Result>(find: () => Result): Result | InputError {
  try {
    return find();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** Names may hold commas themselves, so the whole text is tried first, and then each place to part it. */
function findOneOrTwo({ file, channels }: Recording, port: string, wanted: string): Channel[] {
  const find = (name: string): Channel => findChannel(file, channels, port, name);
  const whole = attempt(() => [find(wanted)]);
  if (Array.isArray(whole)) return whole;
  const pairs = [...wanted.matchAll(/[,+]/g)].map(({ index }) =>
    attempt(() => [find(wanted.slice(0, index)), find(wanted.slice(index + 1))]),
  );
  const pair = pairs.find(Array.isArray);
  if (pair) return pair;
  throw pairs.length === 1 ? pairs[0] : whole;
}

/** `wanted` is a channel, or the text of `--map`: `NAME`, `A,B`, `A+B`, or one of those after `KIND:`. */
export function chooseChannels(recording: Recording, port: string, wanted: Channel | string, as?: string): Choice {
  const { file } = recording;
  if (typeof wanted === 'string' && !recording.channels.some(({ name }) => name.includes(wanted))) {
    const [, prefix = '', rest] = /^([^:]+):([^:].*)$/.exec(wanted) ?? [];
    if (kindNamed(prefix)) return chooseChannels(recording, port, rest, as ?? prefix);
  }
  const [channel, second] = typeof wanted === 'string' ? findOneOrTwo(recording, port, wanted) : [wanted];
  const guess = !second ? 'position' : /dir/i.test(second.name) ? 'step-dir' : 'quadrature';
  const { kind, perNanoseconds: given } = parseKind(port, as ?? guess);
  if (isPair(kind) && (!second || second === channel))
    throw new InputError(
      `${kind} takes two channels, as in --map ${port}=${kind === 'quadrature' ? 'A,B' : 'STEP,DIR'}`,
      { file },
    );
  if (second && !isPair(kind))
    throw new InputError(`--map ${port} names two channels, but a ${kind} takes one`, { file });

  const name = quote(channel.name, 160);
  const unit = unitOf(channel);
  const stated = perNanoseconds(unit);
  const said: string[] = [];
  if (as === undefined && second)
    said.push(`${name} and ${quote(second.name, 160)} are taken as ${kind}; --as ${port}=KIND changes that`);
  if (as === undefined && !second && stated)
    said.push(`${name} is in ${unit}, but is followed as a position; to integrate it, give --as ${port}=velocity`);
  if (kind === 'velocity' && !given && !stated)
    said.push(`${name} is taken as a velocity per second; --as ${port}=velocity/min changes that`);
  if (given && stated && given !== stated) said.push(`${name} is marked as ${unit}, but is read as ${as}`);
  return {
    as: kind,
    channel,
    second,
    perNanoseconds: kind === 'velocity' ? (given ?? stated ?? 1e9) : undefined,
    notices: said.map((message) => ({ file, message })),
  };
}
