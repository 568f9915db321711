/** The flags that drive ports from a recording. */
import { type Command, Option } from 'commander';
import { parseMilliseconds } from '../text/duration.js';
import { InputError } from '../text/input-error.js';
import type { TraceFeed } from '../traces/trace-feed.js';
import { resolveTwin } from '../twin/definition.js';
import type { Target } from '../twin/load/load-target.js';
import { collect, parseNumberPairs, parsePairs } from './flags.js';

export interface TraceFlags {
  trace?: string;
  map?: string[];
  scale?: string[];
  wrap?: string[];
  period?: string;
  timeUnit?: string;
  encoding?: string;
  decimal?: '.' | ',';
}

export function addTraceFlags(command: Command): Command {
  return command
    .optionsGroup('Recordings:')
    .option('--trace <file>', 'drive ports from a recording; a column named as a port binds by itself')
    .option('--map <port=channel>', "bind a port, or a master's name, to a channel by name or column number", collect)
    .option('--scale <port=counts>', 'counts per unit of the file', collect)
    .option('--wrap <port=modulus>', 'where the counter rolls over', collect)
    .option('--period <time>', 'the time between rows, for a file with no time column')
    .option('--time-unit <unit>', 'the unit of a time column that names none')
    .option('--encoding <name>', "the file's code page")
    .addOption(new Option('--decimal <mark>', "the file's decimal mark").choices(['.', ',']))
    .optionsGroup('Options:');
}

/** The recording that the flags or the scenario name. Flags go on top of the scenario's settings for the same file. */
export async function openTrace({ definition, trace }: Target, flags: TraceFlags): Promise<TraceFeed | undefined> {
  const settings = flags.trace === undefined ? trace : { file: flags.trace };
  if (!settings) {
    const stray = (['map', 'scale', 'wrap', 'period', 'timeUnit', 'encoding', 'decimal'] as const).find(
      (flag) => flags[flag] !== undefined,
    );
    if (stray) throw new InputError(`--${stray.replace('U', '-u')} needs a recording: add --trace FILE`);
    return undefined;
  }
  const { masters } = resolveTwin(definition.twin, definition.parameters);
  const byPort = <Value>(...layers: (Record<string, Value> | undefined)[]): Record<string, Value> =>
    Object.fromEntries(
      layers
        .flatMap((layer) => Object.entries(layer ?? {}))
        .map(([key, value]) => [Object.hasOwn(masters, key) ? masters[key].port : key, value]),
    );
  const map = byPort(settings.map, parsePairs(flags.map, '--map'));
  const period = flags.period ?? settings.period;
  const { openTraceFeed } = await import('../traces/trace-feed.js');
  return openTraceFeed(settings.file, {
    map: Object.fromEntries(Object.entries(map).map(([port, channel]) => [port, String(channel)])),
    scale: byPort(settings.scale, parseNumberPairs(flags.scale, '--scale')),
    wrap: byPort(settings.wrap, parseNumberPairs(flags.wrap, '--wrap')),
    periodMilliseconds: period === undefined ? undefined : parseMilliseconds(period, '--period'),
    timeUnit: flags.timeUnit ?? settings.timeUnit,
    encoding: flags.encoding ?? settings.encoding,
    decimal: flags.decimal ?? settings.decimal,
  });
}
