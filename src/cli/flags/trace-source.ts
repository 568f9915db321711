/** The recording that drives a target, from the flags and the scenario. */
import { InputError } from '../../text/input-error.js';
import type { TraceOptions, TwinScale } from '../../traces/recording.js';
import type { TraceFeed } from '../../traces/trace-feed.js';
import { resolveTwin } from '../../twin/definition.js';
import type { Target } from '../../twin/load/load-target.js';
import { type TraceFlags, traceOptions } from './trace.js';
import { flagName } from './values.js';

/** A recording and how to play it, as plain data. */
export interface TraceSource {
  file: string;
  options: TraceOptions;
}

const READING = ['map', 'as', 'scale', 'wrap', 'period', 'timeUnit', 'dateOrder', 'encoding', 'decimal'] as const;
const PLAYING = ['traceFrom', 'traceTo', 'traceSpeed', 'loop'] as const;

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
    throw new InputError(`${flagName(stray)} needs a recording: add --trace FILE`);
  }
  const named = namedPorts(target);
  const options = traceOptions(flags, settings, new Map(named.map(({ name, port }) => [name, port])));
  const twinScales = Object.fromEntries(named.flatMap(({ port, scale }) => (scale ? [[port, scale]] : [])));
  return { file: settings.file, options: { ...options, twinScales } };
}

export async function openTrace(target: Target, flags: TraceFlags): Promise<TraceFeed | undefined> {
  const source = traceSource(target, flags);
  if (!source) return undefined;
  const { openTraceFeed } = await import('../../traces/trace-feed.js');
  return openTraceFeed(source.file, source.options);
}
