/** The flags that drive ports from a recording. */
import { type Command, Option } from 'commander';
import { parseMilliseconds } from '../text/duration.js';
import { InputError } from '../text/input-error.js';
import type { TraceOptions, TwinScale } from '../traces/recording.js';
import type { TraceFeed } from '../traces/trace-feed.js';
import { resolveTwin } from '../twin/definition.js';
import type { Target } from '../twin/load/load-target.js';
import type { TraceSettings } from '../twin/schema/scenario.js';
import { collect, parseNumber, parseNumberPairs, parsePairs } from './flags.js';

export interface TraceFlags {
  trace?: string;
  map?: string[];
  as?: string[];
  scale?: string[];
  wrap?: string[];
  period?: string;
  timeUnit?: string;
  dateOrder?: TraceOptions['dateOrder'];
  encoding?: string;
  decimal?: '.' | ',';
  traceFrom?: string;
  traceTo?: string;
  traceSpeed?: string;
  loop?: boolean;
}

/** A recording and how to play it, as plain data. */
export interface TraceSource {
  file: string;
  options: TraceOptions;
}

const READING = ['map', 'as', 'scale', 'wrap', 'period', 'timeUnit', 'dateOrder', 'encoding', 'decimal'] as const;
const PLAYING = ['traceFrom', 'traceTo', 'traceSpeed', 'loop'] as const;

export function addReadingFlags(command: Command): Command {
  return command
    .option('--map <port=channel>', 'bind a port, master or axis to a channel by name or number, or to A,B', collect)
    .option('--as <port=kind>', 'position (the default), velocity, velocity/min, quadrature or step-dir', collect)
    .option('--scale <port=counts>', 'counts per unit of the file', collect)
    .option('--wrap <port=modulus>', 'where the counter rolls over', collect)
    .option('--period <time>', 'the time between rows, for a file with no time column')
    .option('--time-unit <unit>', 'the unit of a time column that names none')
    .addOption(new Option('--date-order <order>', 'the order of day, month and year').choices(['dmy', 'mdy', 'ymd']))
    .option('--encoding <name>', "the file's code page")
    .addOption(new Option('--decimal <mark>', "the file's decimal mark").choices(['.', ',']));
}

export function addPlayingFlags(command: Command): Command {
  return command
    .option('--trace-from <time>', 'start this long after the first row')
    .option('--trace-to <time>', 'end this long after the first row')
    .option('--trace-speed <factor>', 'play this many times faster, such as 2 or 0.5')
    .option('--loop', 'play it again and again, with no jump');
}

function refuseEndlessRun(command: Command): void {
  const flags = command.opts();
  if (command.name() === 'run' && flags.loop && flags.for === undefined)
    throw new InputError('a recording played with --loop never ends: add --for, as in --for 10m');
}

export function addTraceFlags(command: Command): Command {
  command
    .optionsGroup('Recordings:')
    .option('--trace <file>', 'drive ports from a recording; a column named as a port binds by itself');
  return addPlayingFlags(addReadingFlags(command)).optionsGroup('Options:').hook('preAction', refuseEndlessRun);
}

/** Flags go on top of a scenario's settings. `ports` gives the port that a name stands for. */
export function traceOptions(
  flags: TraceFlags,
  settings: Partial<TraceSettings> = {},
  ports: ReadonlyMap<string, string> = new Map(),
): TraceOptions {
  const byPort = <Value>(...layers: (Record<string, Value> | undefined)[]): Record<string, Value> =>
    Object.fromEntries(
      layers
        .flatMap((layer) => Object.entries(layer ?? {}))
        .map(([key, value]) => [ports.get(key) ?? key.replace(/^axis(?=\d$)/i, 'real'), value]),
    );
  const time = (text: string | undefined, flag: string): number | undefined =>
    text === undefined ? undefined : parseMilliseconds(text === '0' ? '0s' : text, flag);
  const map = byPort(settings.map, parsePairs(flags.map, '--map'));
  const speed = flags.traceSpeed?.replace(/[x×]$/, '');
  return {
    map: Object.fromEntries(Object.entries(map).map(([port, channel]) => [port, String(channel)])),
    as: byPort(settings.as, parsePairs(flags.as, '--as')),
    scale: byPort(settings.scale, parseNumberPairs(flags.scale, '--scale')),
    wrap: byPort(settings.wrap, parseNumberPairs(flags.wrap, '--wrap')),
    periodMilliseconds: time(flags.period ?? settings.period, '--period'),
    timeUnit: flags.timeUnit ?? settings.timeUnit,
    dateOrder: flags.dateOrder ?? settings.dateOrder,
    encoding: flags.encoding ?? settings.encoding,
    decimal: flags.decimal ?? settings.decimal,
    fromMilliseconds: time(flags.traceFrom ?? settings.from, '--trace-from'),
    toMilliseconds: time(flags.traceTo ?? settings.to, '--trace-to'),
    speed: speed === undefined ? settings.speed : parseNumber(speed, '--trace-speed'),
    loop: flags.loop ?? settings.loop,
  };
}

/** The twin's masters and axes by name, each with its port and its scale. */
function namedPorts({ definition }: Target): { name: string; port: string; scale?: TwinScale }[] {
  const { masters, axes, unit } = resolveTwin(definition.twin, definition.parameters);
  return [
    ...Object.entries(axes).map(([name, axis]) => ({ ...axis, name, port: `real${axis.number}` })),
    ...Object.entries(masters).map(([name, master]) => ({ ...master, name })),
  ].map((each) => ({
    name: each.name,
    port: each.port,
    scale: 'countsPerUnit' in each ? { unit, countsPerUnit: each.countsPerUnit } : undefined,
  }));
}

/** The recording that the flags or the scenario name, without opening it. */
export function traceSource(target: Target, flags: TraceFlags): TraceSource | undefined {
  const settings = flags.trace === undefined ? target.trace : { file: flags.trace };
  if (!settings) {
    const stray = [...READING, ...PLAYING].find((flag) => flags[flag] !== undefined);
    if (!stray) return undefined;
    throw new InputError(`--${stray.replace(/[A-Z]/, '-$&').toLowerCase()} needs a recording: add --trace FILE`);
  }
  const named = namedPorts(target);
  const options = traceOptions(flags, settings, new Map(named.map(({ name, port }) => [name, port])));
  const twinScales = Object.fromEntries(named.flatMap(({ port, scale }) => (scale ? [[port, scale]] : [])));
  return { file: settings.file, options: { ...options, twinScales } };
}

export async function openTrace(target: Target, flags: TraceFlags): Promise<TraceFeed | undefined> {
  const source = traceSource(target, flags);
  if (!source) return undefined;
  const { openTraceFeed } = await import('../traces/trace-feed.js');
  return openTraceFeed(source.file, source.options);
}
