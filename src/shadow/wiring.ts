/** Which of a feed's channels drives which port. */
import { INPUT_PORTS, POSITION_PORTS } from '../motion/ports.js';
import { InputError } from '../text/input-error.js';
import { suggest } from '../text/nearest.js';
import { quote } from '../traces/recording.js';
import { Malformed } from './message.js';

/** Each is keyed by port, as for a recording. */
export interface WiringOptions {
  map?: Record<string, string>;
  scale?: Record<string, number>;
  wrap?: Record<string, number>;
}

export interface Wire {
  port: string;
  channel: string;
  isInput: boolean;
  /** The user named it, so it is expected. */
  isNamed: boolean;
  scale: number;
  wrap: number | undefined;
}

const PORTS = [...POSITION_PORTS, ...INPUT_PORTS];

function byPort<Value>(flag: string, values: Record<string, Value> = {}): Map<string, Value> {
  for (const port of Object.keys(values)) {
    if (!PORTS.includes(port.toLowerCase()))
      throw new InputError(`${flag} names "${port}", which is not a port${suggest(port, PORTS)}`);
    if (flag !== '--map' && INPUT_PORTS.includes(port.toLowerCase()))
      throw new InputError(`${flag} is for positions, and ${port} is an input`);
  }
  return new Map(Object.entries(values).map(([port, value]) => [port.toLowerCase(), value]));
}

/** A wire for every port, since what the feed carries is not known yet. */
export function possibleWires(options: WiringOptions): Wire[] {
  const { time: _, ...mapped } = options.map ?? {};
  const map = byPort('--map', mapped);
  const scales = byPort('--scale', options.scale);
  const wraps = byPort('--wrap', options.wrap);
  return PORTS.map((port) => {
    const [scale, wrap] = [scales.get(port) ?? 1, wraps.get(port)];
    if (scale === 0) throw new InputError(`--scale ${port} needs a number other than zero`);
    if (wrap !== undefined && wrap <= 0) throw new InputError(`--wrap ${port} needs a number above zero`);
    const channel = (map.get(port) ?? port).trim().toLowerCase();
    const isNamed = map.has(port) || scales.has(port) || wraps.has(port);
    return { port, channel, isInput: INPUT_PORTS.includes(port), isNamed, scale, wrap };
  });
}

/** Those that the first messages call for. A named input may come later, as one that is sent only when it changes. */
export function chooseWires(possible: readonly Wire[], channels: ReadonlySet<string>): Wire[] {
  const list = `Its channels are: ${[...channels]
    .slice(0, 60)
    .map((name) => quote(name))
    .join(', ')}`;
  const absent = possible.find(({ isNamed, isInput, channel }) => isNamed && !isInput && !channels.has(channel));
  if (absent) throw new InputError(`the feed has no channel ${quote(absent.channel)} for ${absent.port}. ${list}`);
  if (!possible.some(({ channel }) => channels.has(channel)))
    throw new InputError(`no channel of the feed is named as a port. Bind one, as in --map enc1=NAME. ${list}`);
  return possible.filter(({ isNamed, channel }) => isNamed || channels.has(channel));
}

/** Nothing if the sample leaves the channel out. */
export function readValue({ channel, isInput, scale }: Wire, channels: Map<string, unknown>): number | undefined {
  const value = channels.get(channel);
  if (value === undefined || value === null) return undefined;
  if (isInput && (typeof value === 'boolean' || typeof value === 'number')) return value ? 1 : 0;
  if (typeof value !== 'number') throw new Malformed(`${quote(channel)} is not a number`);
  if (Math.max(Math.abs(value), Math.abs(value * scale)) > Number.MAX_SAFE_INTEGER)
    throw new Malformed(`${quote(channel)} is too large to count exactly`);
  return value;
}
