/** The flags that say what to simulate, and how they become a simulation. */
import type { Command } from 'commander';
import { LANGUAGES } from '../../controllers/languages.js';
import type { Notice } from '../../text/input-error.js';
import type { Feed } from '../../twin/feed.js';
import { type LoadOptions, loadTarget, type Target } from '../../twin/load/load-target.js';
import { Simulation } from '../../twin/simulation.js';
import { wiringWarnings } from '../../twin/wiring-check.js';
import { addResidualFlags, type ResidualFlags, withResidualFlags } from './residual.js';
import { addTraceFlags, type TraceFlags } from './trace.js';
import { openTrace } from './trace-source.js';
import { collect, parseNumberPairs, parseWhole } from './values.js';

export interface TargetFlags extends TraceFlags, ResidualFlags {
  dialect?: string;
  program?: string;
  set?: string[];
  seed?: string;
  json?: boolean;
}

export const TARGET_HELP =
  'a twin file, a scenario file, a bundled name (see "lineshaft list"), or a program with --dialect';

/** Those that `loadOptions` reads. */
export function addLoadFlags(command: Command): Command {
  return command
    .option('--dialect <name>', `the language of a bare program: ${LANGUAGES.map(({ dialect }) => dialect).join(', ')}`)
    .option('--program <file>', "run this program on the twin's plant, in place of its own")
    .option('--set <name=value>', 'set a parameter of the twin', collect)
    .option('--seed <number>', 'the seed of all noise');
}

export function addTargetFlags(command: Command): Command {
  addLoadFlags(command).option('--json', 'print the result as one JSON object');
  return addResidualFlags(addTraceFlags(command));
}

export function loadOptions({ dialect, program, set, seed }: TargetFlags): LoadOptions {
  return {
    dialect,
    program,
    set: parseNumberPairs(set, '--set'),
    seed: seed === undefined ? undefined : parseWhole(seed, '--seed', 0, 0xffffffff),
  };
}

export interface OpenTarget {
  simulation: Simulation;
  feed: Feed | undefined;
  warnings: Notice[];
  /** The user's files that went into it, which no output may overwrite. */
  sources: string[];
}

/** A warning if `speed` is among the parameters set while a master is recorded. */
export function ignoredSpeed({ rig, state }: Simulation, set: readonly string[]): Notice[] {
  const fed = rig.masters.filter((_, index) => state.masters[index].fed >= 0).map(({ name }) => name);
  if (fed.length === 0 || !set.includes('speed')) return [];
  return [{ message: `the recording decides the speed of ${fed.join(', ')}, whatever --set says` }];
}

/** `openFeed` takes the place of the recording that the flags or the scenario name. */
export async function openTarget(
  name: string,
  flags: TargetFlags,
  openFeed: (target: Target) => Promise<(Feed & { notices?: Notice[] }) | undefined> = (target) =>
    openTrace(target, flags),
): Promise<OpenTarget> {
  const target = loadTarget(name, loadOptions(flags));
  const definition = withResidualFlags(target.definition, flags);
  const feed = await openFeed(target);
  try {
    const simulation = new Simulation(definition, { feed: feed?.start });
    const set = Object.keys(parseNumberPairs(flags.set, '--set'));
    const warnings = [...(feed?.notices ?? []), ...wiringWarnings(simulation), ...ignoredSpeed(simulation, set)];
    const sources = [
      definition.twin.file,
      definition.scenario?.file,
      definition.program.file,
      flags.trace ?? target.trace?.file,
    ];
    return { simulation, feed, warnings, sources: sources.filter((file) => file !== undefined) };
  } catch (error) {
    await feed?.close();
    throw error;
  }
}
