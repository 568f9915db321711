/** Plays two runs side by side, in memory that does not grow with their length. */
import { secondsAt } from '../../motion/time.js';
import { type RunResult, resultOf } from '../../twin/result.js';
import type { Simulation } from '../../twin/simulation.js';
import { Analytics, type Figures } from '../figures/analytics.js';
import { type OutcomeDifference, OutcomePairs } from './outcomes.js';
import { type Parting, PartingFinder, STRETCH_TICKS } from './parting.js';
import type { Side } from './side.js';

export interface ComparedRun extends RunResult {
  program: string;
  dialect: string;
  analytics: Figures;
}

/** Null in a run that has no such parameter. */
type Setting = { start: number; end: number } | null;

export interface Comparison {
  a: ComparedRun;
  b: ComparedRun;
  /** Those that differ at the start or at the end. */
  parameters: { name: string; a: Setting; b: Setting }[];
  samePrograms: boolean;
  /** The seconds that both runs hold; null if there are none. */
  compared: { from: number; to: number } | null;
  /** The masters and axes that only one run has, which are not compared. */
  unmatched: string[];
  /** Whether they had differed before `compared.from`, in ticks that a journal has not kept. */
  partedEarlier: boolean;
  parting: Parting | null;
  outcome: OutcomeDifference | null;
  /** The same length, the same at each tick, and the same variables and parameters at the end. */
  identical: boolean;
}

function differingParameters(sides: readonly Simulation[]): Comparison['parameters'] {
  const names = new Set(sides.flatMap(({ state }) => Object.keys(state.parameters)));
  return [...names].flatMap((name) => {
    const [a, b] = sides.map(({ definition, state }) =>
      Object.hasOwn(state.parameters, name)
        ? { start: definition.parameters[name], end: state.parameters[name] }
        : null,
    );
    return a?.start === b?.start && a?.end === b?.end ? [] : [{ name, a, b }];
  });
}

function comparedRun(simulation: Simulation, analytics: Analytics): ComparedRun {
  const { file, dialect } = simulation.definition.program;
  return { ...resultOf(simulation), program: file, dialect, analytics: analytics.figures() };
}

/** Each run's figures go from the first tick that both hold to its own end. */
export async function compareRuns(first: Side, second: Side): Promise<Comparison> {
  const sides = [first, second];
  const [a, b] = [first.simulation, second.simulation];
  const fromTick = Math.max(a.tick, b.tick);
  if (fromTick < Math.min(first.lastTick, second.lastTick)) for (const side of sides) await side.playTo(fromTick, []);
  const overlap = a.tick === b.tick;
  const partedEarlier = overlap && a.state.digest.high !== b.state.digest.high;
  const meters = [new Analytics(a), new Analytics(b)];
  const finder = new PartingFinder(a, b);
  const outcomes = new OutcomePairs();
  const finders = [{ record: () => finder.recordA() }, { record: () => finder.recordB() }];
  const collectors = sides.map(({ simulation }, index) => ({ record: () => outcomes.record(index, simulation) }));

  let toTick = fromTick;
  for (let through = fromTick; overlap && toTick === through && sides.every(({ lastTick }) => lastTick > through); ) {
    through = Math.min(through + STRETCH_TICKS, first.lastTick, second.lastTick);
    for (const [i, side] of sides.entries()) await side.playTo(through, [meters[i], finders[i], collectors[i]]);
    toTick = Math.min(a.tick, b.tick);
    outcomes.pairUpTo(toTick);
  }
  for (const [i, side] of sides.entries())
    await side.playTo(side.lastTick, outcomes.isOpen ? [meters[i], collectors[i]] : [meters[i]]);

  const [runA, runB] = [comparedRun(a, meters[0]), comparedRun(b, meters[1])];
  const outcome = outcomes.difference();
  return {
    a: runA,
    b: runB,
    parameters: differingParameters([a, b]),
    samePrograms: runA.dialect === runB.dialect && a.definition.program.text === b.definition.program.text,
    compared: toTick > fromTick ? { from: secondsAt(fromTick), to: secondsAt(toTick) } : null,
    unmatched: finder.unmatched,
    partedEarlier,
    parting: finder.found,
    outcome,
    identical: runA.hash === runB.hash && !finder.found && !outcome,
  };
}
