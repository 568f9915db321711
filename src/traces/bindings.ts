import { INPUT_PORTS, POSITION_PORTS } from '../motion/ports.js';
import { InputError } from '../text/input-error.js';
import { suggest } from '../text/nearest.js';
import { findChannel, listChannels, splitUnit } from './names.js';
import type { Channel, Recording, TraceOptions } from './recording.js';

/** A port and the channel that drives it. */
export interface Binding {
  port: string;
  kind: 'position' | 'input';
  /** Into `POSITION_PORTS` or `INPUT_PORTS`. */
  index: number;
  channel: Channel;
  scale: number | undefined;
  wrap: number | undefined;
}

const PORTS = [...POSITION_PORTS, ...INPUT_PORTS];

function byPort<T>(flag: string, entries: [string, T][]): Map<string, T> {
  for (const [port] of entries)
    if (!PORTS.includes(port.toLowerCase()))
      throw new InputError(`${flag} names "${port}", which is not a port${suggest(port, PORTS)}`);
  return new Map(entries.map(([port, value]) => [port.toLowerCase(), value]));
}

function channelNamedAs(port: string, { file, channels }: Recording): Channel | undefined {
  const found = channels.filter(({ name }) => splitUnit(name).name.toLowerCase() === port);
  if (found.length > 1)
    throw new InputError(`several columns are named ${port}; choose with --map ${port}=NUMBER:${listChannels(found)}`, {
      file,
    });
  return found[0];
}

/** In the order of the ports, whatever the order of the columns. */
export function bindPorts(recording: Recording, options: TraceOptions): Binding[] {
  const { file, channels } = recording;
  const { time: _, ...mapped } = options.map ?? {};
  const map = byPort('--map', Object.entries(mapped));
  const scales = byPort('--scale', Object.entries(options.scale ?? {}));
  const wraps = byPort('--wrap', Object.entries(options.wrap ?? {}));
  const bindings = PORTS.flatMap((port): Binding[] => {
    const wanted = map.get(port);
    const channel = wanted === undefined ? channelNamedAs(port, recording) : findChannel(file, channels, port, wanted);
    if (!channel) return [];
    const kind = POSITION_PORTS.includes(port) ? 'position' : 'input';
    const index = (kind === 'position' ? POSITION_PORTS : INPUT_PORTS).indexOf(port);
    return [{ port, kind, index, channel, scale: scales.get(port), wrap: wraps.get(port) }];
  });
  if (bindings.length === 0)
    throw new InputError(
      `no column is named as a port. Bind one by its name or number, as in --map enc1=${channels[0]?.column ?? 2}. The channels are:${listChannels(channels)}`,
      { file },
    );

  const check = (flag: string, values: Map<string, number>, valid: (value: number) => boolean, need: string): void => {
    for (const [port, value] of values) {
      if (!POSITION_PORTS.includes(port)) throw new InputError(`${flag} is for positions, and ${port} is an input`);
      if (!(Number.isFinite(value) && valid(value))) throw new InputError(`${flag} ${port} needs a number ${need}`);
      if (!bindings.some((binding) => binding.port === port))
        throw new InputError(`${flag} names ${port}, which no column drives; add --map ${port}=NAME`, { file });
    }
  };
  check('--scale', scales, (scale) => scale !== 0, 'other than zero');
  check('--wrap', wraps, (wrap) => wrap > 0, 'above zero');
  return bindings;
}
