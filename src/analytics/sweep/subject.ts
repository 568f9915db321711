/** What a job's twin is and lets a sweep change, and the checks that need no run. */
import { openStore } from '../../journal/open-store.js';
import { replayAt } from '../../journal/seek.js';
import { secondsAt } from '../../motion/time.js';
import { InputError } from '../../text/input-error.js';
import { openTraceFeed } from '../../traces/trace-feed.js';
import { changeParameters, type Definition, declaredParameters } from '../../twin/definition.js';
import { checkExpectations, describeRange } from '../../twin/expectations.js';
import { describeTwin } from '../../twin/observe.js';
import { defaultTicks } from '../../twin/pipeline.js';
import { Simulation } from '../../twin/simulation.js';
import type { TwinDescription } from '../../twin/tick.js';
import { type ForkJob, type SweepJob, TRACE_SPEED, type TwinJob } from './job.js';
import { hasExpectations } from './judge.js';
import { plannedRuns, refuseRuns, type SweepPlan } from './plan.js';

export interface SweptParameter {
  value: number;
  unit: string;
  description: string;
}

export interface Subject {
  twin: TwinDescription;
  /** What drives it, in words. */
  source: string;
  /** Simulated seconds in one run; for a recording, at its own speed. */
  seconds: number;
  seed: number;
  /** Of a recorded master while it runs, in the twin's unit a second. */
  meanSpeed?: number;
  /** What a run must meet, in words. */
  criteria: string[];
  /** Those that have an effect. */
  parameters: Record<string, SweptParameter>;
}

/** A result is handed round, so a URL's user and password stay out of it. */
const withoutCredentials = (place: string): string => place.replace(/(:\/\/)[^?]*@/, '$1');

async function openTwin({ definition, trace, ticks }: TwinJob): Promise<[Simulation, number]> {
  const feed = trace && (await openTraceFeed(trace.file, trace.options));
  await feed?.close();
  const simulation = new Simulation(definition, { feed: feed?.start });
  return [simulation, Math.min(ticks ?? defaultTicks(simulation, feed), feed?.ticks ?? Number.POSITIVE_INFINITY)];
}

async function openJournal({ journal, tick, ticks, access }: ForkJob): Promise<[Simulation, number]> {
  const store = await openStore(journal, access);
  try {
    const replay = await replayAt(store, tick);
    await replay.close();
    return [replay.simulation, ticks - tick];
  } finally {
    await store.close();
  }
}

function isUsed({ twin, scenario }: Definition, name: string): boolean {
  const names: string[] = JSON.stringify([twin.data, scenario?.data]).match(/\$[A-Za-z]\w*/g) ?? [];
  return names.includes(`$${name}`);
}

function checkPlan(job: SweepJob, plan: SweepPlan, simulation: Simulation, { parameters }: Subject): void {
  const { vary = [], findMax, seeds = 1 } = plan;
  if (vary.length === 0 && !findMax && seeds === 1) throw new InputError('a sweep needs --vary, --find-max or --seeds');
  if (findMax && !(findMax.to > findMax.from)) throw new InputError('--find-max needs an end above its start');
  if (seeds > 1 && job.kind === 'fork') throw new InputError("a fork keeps its parent's noise, so it takes no --seeds");
  const names = vary.map(({ name }) => name);
  const twice = names.find((name, at) => names.indexOf(name) !== at);
  if (twice) throw new InputError(`${twice} is varied twice`);
  const all = [...vary, ...(findMax ? [{ name: findMax.name, values: [findMax.from, findMax.to] }] : [])];
  if ([TRACE_SPEED, 'speed'].every((name) => all.some((each) => each.name === name)))
    throw new InputError(`speed and ${TRACE_SPEED} both say how fast the recording is played; vary one`);
  refuseRuns(plannedRuns(plan));
  for (const { name, values } of all) {
    const ends = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
    if (name === TRACE_SPEED && Object.hasOwn(parameters, name)) continue;
    for (const value of ends) changeParameters(simulation.definition.twin, {}, { [name]: value });
    if (Object.hasOwn(parameters, name)) continue;
    if (!isUsed(simulation.definition, name))
      throw new InputError(`${name} has no effect, since no formula of the twin or its scenario uses $${name}`);
    const instead =
      job.kind === 'twin' ? `vary ${TRACE_SPEED} to play it faster` : 'sweep the recording itself to play it faster';
    throw new InputError(`the recording decides the speed, so ${name} has no effect; ${instead}`);
  }
}

/** Throws an `InputError` for a plan that this job cannot take, before anything is run. */
export async function subjectOf(job: SweepJob, plan: SweepPlan): Promise<Subject> {
  const [simulation, ticks] = await (job.kind === 'twin' ? openTwin(job) : openJournal(job));
  const { definition, state, rig } = simulation;
  const trace = job.kind === 'twin' ? job.trace : undefined;
  const values = { ...state.parameters, ...(job.kind === 'fork' ? job.set : {}) };
  const parameters = Object.fromEntries(
    Object.entries(declaredParameters(definition.twin)).map(([name, { unit = '', description = '' }]) => [
      name,
      { value: values[name], unit, description },
    ]),
  );
  for (const name of Object.keys(parameters)) if (!isUsed(definition, name)) delete parameters[name];
  if (trace)
    parameters[TRACE_SPEED] = { value: trace.options.speed ?? 1, unit: '×', description: 'Speed of the recording' };
  if (trace?.meanSpeed && parameters.speed) parameters.speed.value = trace.meanSpeed * (trace.options.speed ?? 1);
  else if (state.masters.length > 0 && state.masters.every(({ fed }) => fed >= 0)) delete parameters.speed;

  const twin = describeTwin(simulation);
  const criteria =
    job.kind === 'twin' && hasExpectations(simulation)
      ? checkExpectations(simulation).map((verdict) => `${verdict.figure} ${describeRange(verdict)}`)
      : [...(twin.quality ? ['parts are made', 'no reject'] : []), 'no fault', 'no controller error'];
  if (rig.axes.some(({ rated }) => rated)) criteria.push('no axis past its rating');
  const source =
    job.kind === 'fork'
      ? `the journal ${withoutCredentials(job.journal)}, from ${secondsAt(job.tick)} s`
      : trace
        ? `the recording ${withoutCredentials(trace.file)}`
        : (simulation.scenario?.description ?? '') || 'a simulated line';
  const subject = {
    twin,
    source,
    seconds: secondsAt(ticks),
    seed: definition.seed,
    meanSpeed: trace?.meanSpeed,
    criteria,
    parameters,
  };
  checkPlan(job, plan, simulation, subject);
  return subject;
}
