/** The outcome of a run so far: what `--json` prints. */
import { createHash } from 'node:crypto';
import { secondsAt } from '../motion/time.js';
import { sampleTick } from './observe.js';
import { type ResidualResult, residualResult } from './residual.js';
import type { Simulation } from './simulation.js';
import type { AxisTick, TwinEvent } from './tick.js';

export interface Kpis {
  /** Every part that was judged, rejects included. */
  parts: number;
  rejects: number;
  good: number;
  /** Parts that a silence of the feed touched, which are in none of those three, and how long it was silent in all. */
  unjudged: number;
  staleSeconds: number;
  faults: number;
  /** The controller's run-time errors. */
  errors: number;
  /** Of the plant's quality figure from its target, in its unit; null with no part measured. */
  meanError: number | null;
  minError: number | null;
  maxError: number | null;
}

export interface RunResult {
  twin: string;
  ticks: number;
  seconds: number;
  hash: string;
  seed: number;
  parameters: Record<string, number>;
  variables: Record<string, number>;
  /** These three list the first hundred each; `kpis` and `events` count them all. */
  errors: { time: number; line: number; message: string }[];
  /** Rejects and faults. */
  failures: TwinEvent[];
  /** What the program printed. */
  messages: { time: number; line: number; message: string }[];
  /** The first hundred places where the program lacked a step or a value, if there were any. */
  notes?: { time: number; line: number; message: string }[];
  kpis: Kpis;
  rejectsByReason: Record<string, number>;
  /** How many events of each type there were. */
  events: Record<string, number>;
  /** Where the axes stand at the end. */
  axes: AxisTick[];
  /** One for each real axis that was fed, if any was. */
  residuals?: ResidualResult[];
}

/** Covers every tick so far, the variables and the parameters; no run id and no wall time. */
export function stateHash(simulation: Simulation): string {
  const { digest, parameters } = simulation.state;
  const sorted = (values: Record<string, number>): [string, number][] =>
    Object.entries(values).sort(([a], [b]) => (a < b ? -1 : 1));
  const text = JSON.stringify([
    simulation.tick,
    digest.low,
    digest.high,
    sorted(simulation.variables()),
    sorted(parameters),
  ]);
  return createHash('sha256').update(text).digest('hex').slice(0, 32);
}

export function resultOf(simulation: Simulation): RunResult {
  const { tally, parameters, comparisons, staleness } = simulation.state;
  const { parts, rejects, faults, errors, measured } = tally;
  const brief = ({ time, line = 0, message }: TwinEvent): RunResult['errors'][number] => ({ time, line, message });
  return {
    twin: simulation.rig.twin.name,
    ticks: simulation.tick,
    seconds: secondsAt(simulation.tick),
    hash: stateHash(simulation),
    seed: simulation.definition.seed,
    parameters: { ...parameters },
    variables: simulation.variables(),
    errors: tally.firstErrors.map(brief),
    failures: [...tally.firstFailures],
    messages: tally.firstMessages.map(brief),
    notes: tally.firstNotes?.map(brief),
    kpis: {
      parts,
      rejects,
      good: parts - rejects,
      unjudged: tally.byType.unjudged ?? 0,
      staleSeconds: secondsAt(staleness?.ticks ?? 0),
      faults,
      errors,
      meanError: measured > 0 ? tally.errorSum / measured : null,
      minError: measured > 0 ? tally.leastError : null,
      maxError: measured > 0 ? tally.mostError : null,
    },
    rejectsByReason: { ...tally.rejectsByReason },
    events: { ...tally.byType },
    axes: sampleTick(simulation).axes,
    residuals: comparisons
      ?.filter(({ axis }) => simulation.axes.includes(axis))
      .map((each) => residualResult(each, simulation.rig.comparisonRules[each.axis])),
  };
}
