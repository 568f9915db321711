import { INPUT_PORTS, POSITION_PORTS } from '../motion/ports.js';
import { InputError } from '../text/input-error.js';
import { suggest } from '../text/nearest.js';
import { type Choice, chooseChannels } from './kinds/choose-channels.js';
import { findChannel, listChannels, splitUnit } from './names.js';
import type { Channel, Recording, TraceOptions, TwinScale } from './recording.js';

/** A port and the channel that drives it. */
export interface Binding extends Choice {
  port: string;
  kind: 'position' | 'input';
  /** Into `POSITION_PORTS` or `INPUT_PORTS`. */
  index: number;
  scale: number | undefined;
  wrap: number | undefined;
  twinScale: TwinScale | undefined;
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
  const kinds = byPort('--as', Object.entries(options.as ?? {}));
  const scales = byPort('--scale', Object.entries(options.scale ?? {}));
  const wraps = byPort('--wrap', Object.entries(options.wrap ?? {}));
  const bindings = PORTS.flatMap((port): Binding[] => {
    const wanted = map.get(port) ?? channelNamedAs(port, recording);
    if (wanted === undefined) return [];
    const kind = POSITION_PORTS.includes(port) ? 'position' : 'input';
    const index = (kind === 'position' ? POSITION_PORTS : INPUT_PORTS).indexOf(port);
    const choice: Choice =
      kind === 'position'
        ? chooseChannels(recording, port, wanted, kinds.get(port))
        : {
            as: 'position',
            channel: typeof wanted === 'string' ? findChannel(file, channels, port, wanted) : wanted,
            notices: [],
          };
    if (wraps.has(port) && choice.as !== 'position')
      throw new InputError(`--wrap is for a counter's readings, and ${port} is read as ${choice.as}`);
    const twinScale = options.twinScales?.[port];
    return [{ ...choice, port, kind, index, scale: scales.get(port), wrap: wraps.get(port), twinScale }];
  });
  if (bindings.length === 0)
    throw new InputError(
      `no column is named as a port. Bind one by its name or number, as in --map enc1=${channels[0]?.column ?? 2}. The channels are:${listChannels(channels)}`,
      { file },
    );

  const checkPort = (flag: string, port: string): void => {
    if (!POSITION_PORTS.includes(port)) throw new InputError(`${flag} is for positions, and ${port} is an input`);
    if (!bindings.some((binding) => binding.port === port))
      throw new InputError(`${flag} names ${port}, which no column drives; add --map ${port}=NAME`, { file });
  };
  for (const port of kinds.keys()) checkPort('--as', port);
  const check = (flag: string, values: Map<string, number>, valid: (value: number) => boolean, need: string): void => {
    for (const [port, value] of values) {
      checkPort(flag, port);
      if (!(Number.isFinite(value) && valid(value))) throw new InputError(`${flag} ${port} needs a number ${need}`);
    }
  };
  check('--scale', scales, (scale) => scale !== 0, 'other than zero');
  check('--wrap', wraps, (wrap) => wrap > 0, 'above zero');
  return bindings;
}
