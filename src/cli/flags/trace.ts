/** The flags that drive ports from a recording. */
import { type Command, Option } from 'commander';
import { parseMilliseconds } from '../../text/duration.js';
import { InputError } from '../../text/input-error.js';
import type { TraceOptions } from '../../traces/recording.js';
import type { TraceSettings } from '../../twin/schema/scenario.js';
import { collect, parseNumber, parseNumberPairs, parsePairs } from './values.js';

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
    .option('--trace <file>', 'replay a recording; a column called enc1, in1 and so on needs no --map');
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
