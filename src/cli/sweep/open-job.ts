/** From a sweep's target and flags to its job. */
import { existsSync, readdirSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { SweepJob } from '../../analytics/sweep/job.js';
import { meanSpeedOf } from '../../analytics/sweep/mean-speed.js';
import { extentOf } from '../../journal/extent.js';
import { isServerPlace, openStore } from '../../journal/open-store.js';
import { secondsAt } from '../../motion/time.js';
import { InputError, type Notice } from '../../text/input-error.js';
import { loadTarget } from '../../twin/load/load-target.js';
import type { OutputFlags } from '../flags/output.js';
import { loadOptions, openTarget, type TargetFlags } from '../flags/target.js';
import { traceSource } from '../flags/trace-source.js';
import { flagName, parseNumberPairs, parseTicks } from '../flags/values.js';

export interface JobFlags extends TargetFlags, Pick<OutputFlags, 'ca' | 'cert' | 'key'> {
  for?: string;
  from?: string;
}

export interface OpenJob {
  job: SweepJob;
  warnings: Notice[];
  /** The user's files that go into it. */
  sources: string[];
}

/** A journal holds its own twin, program, seed and inputs. */
const NOT_FOR_JOURNALS = [
  ...['dialect', 'program', 'seed', 'tolerance', 'align', 'trace', 'map', 'as', 'scale', 'wrap', 'period', 'timeUnit'],
  ...['dateOrder', 'encoding', 'decimal', 'traceFrom', 'traceTo', 'traceSpeed', 'loop'],
] as (keyof TargetFlags)[];

function filesIn(folder: string): string[] {
  try {
    return readdirSync(folder).map((name) => join(folder, name));
  } catch {
    return [];
  }
}

async function openJournal(place: string, flags: JobFlags): Promise<OpenJob> {
  const stray = NOT_FOR_JOURNALS.find((flag) => flags[flag] !== undefined);
  if (stray) throw new InputError(`${flagName(stray)} does not go with a journal, which has its own`);
  const access = { ca: flags.ca, cert: flags.cert, key: flags.key };
  const store = await openStore(place, access);
  const { lastTick, damage } = await extentOf(store).finally(() => store.close());
  const tick = flags.from === undefined || /^0+(ms|[smhd])?$/.test(flags.from) ? 0 : parseTicks(flags.from, '--from');
  const ticks = flags.for === undefined ? lastTick : tick + parseTicks(flags.for, '--for');
  const end = `the journal ends at ${secondsAt(lastTick)} s`;
  if (tick >= lastTick) throw new InputError(`${end}, so --from must come before that`);
  if (ticks > lastTick) throw new InputError(`${end}, so --for is at most ${secondsAt(lastTick - tick)}s`);
  return {
    job: { kind: 'fork', journal: place, tick, ticks, set: parseNumberPairs(flags.set, '--set'), access },
    warnings: damage ? [{ message: `${end}: ${damage.message}` }] : [],
    sources: filesIn(place),
  };
}

async function openTwin(name: string, flags: JobFlags): Promise<OpenJob> {
  if (flags.from !== undefined)
    throw new InputError('--from is where a journal is forked; to cut a recording, use --trace-from');
  const ticks = flags.for === undefined ? undefined : parseTicks(flags.for, '--for');
  const source = traceSource(loadTarget(name, loadOptions(flags)), flags);
  if (source?.options.loop && ticks === undefined)
    throw new InputError('a recording played with --loop never ends: add --for, as in --for 10m');
  const { simulation, feed, warnings, sources } = await openTarget(name, flags);
  await feed?.close();
  const { definition } = simulation;
  const { file, files = {} } = definition.program;
  const trace = source && { ...source, meanSpeed: await meanSpeedOf(definition, source) };
  return {
    job: { kind: 'twin', definition, ticks, trace },
    warnings,
    sources: [...sources, ...Object.keys(files).map((each) => resolve(dirname(file), each))],
  };
}

export function openJob(name: string, flags: JobFlags): Promise<OpenJob> {
  const isJournal =
    isServerPlace(name) ||
    (!existsSync(join(name, 'twin.yaml')) && filesIn(name).some((file) => file.endsWith('.journal')));
  return isJournal ? openJournal(name, flags) : openTwin(name, flags);
}
