/** Holds a run's result against what its scenario expects. */
import { InputError, type Place } from '../text/input-error.js';
import { suggest } from '../text/nearest.js';
import { type Measures, namedMeasures } from './measures.js';
import { describeTwin } from './observe.js';
import { type RunResult, resultOf } from './result.js';
import { located, placeOf } from './schema/document.js';
import type { Range } from './schema/scenario.js';
import type { Simulation } from './simulation.js';

export interface Verdict extends Range, Place {
  figure: string;
  /** Null when the run gave no such figure, which fails. */
  value: number | null;
  met: boolean;
}

function figuresOf(simulation: Simulation, result: RunResult, measures?: Measures): Map<string, number | null> {
  const axes = result.axes.flatMap(({ axis, real = null, residual = null, ...values }) => {
    const { peak = null, rms = null, mean = null } = result.residuals?.find((each) => each.axis === axis) ?? {};
    const figures = { ...values, real, residual, residualPeak: peak, residualRms: rms, residualMean: mean };
    return Object.entries(figures).map(([key, value]): [string, number | null] => [`${axis}.${key}`, value]);
  });
  return new Map([...Object.entries(result.kpis), ...axes, ...namedMeasures(describeTwin(simulation), measures)]);
}

function readFigure(simulation: Simulation, result: RunResult, figure: string, measures?: Measures): number | null {
  const [group, name] = [figure.split('.')[0], figure.slice(figure.indexOf('.') + 1)];
  if (group === 'events') return Object.hasOwn(result.events, name) ? result.events[name] : 0;
  if (group === 'variables') {
    simulation.variableSetter(name);
    return Object.entries(result.variables).find(([key]) => key.toLowerCase() === name.toLowerCase())?.[1] ?? null;
  }
  const figures = figuresOf(simulation, result, measures);
  const value = figures.get(figure);
  if (value === undefined) throw new InputError(`is not a figure of a run${suggest(figure, figures.keys())}`);
  return value;
}

/**
 * One verdict for each expectation. Throws an `InputError` for one that names no figure.
 * `measures` are the run's analytics, without which an expectation of one of them fails.
 */
export function checkExpectations(
  simulation: Simulation,
  result: RunResult = resultOf(simulation),
  measures?: Measures,
): Verdict[] {
  const document = simulation.definition.scenario;
  if (!document) return [];
  return Object.entries(simulation.scenario?.expect ?? {}).map(([figure, range]) => {
    const value = located(document, ['expect', figure], () => readFigure(simulation, result, figure, measures));
    const met = value !== null && value >= (range.min ?? value) && value <= (range.max ?? value);
    return { figure, ...range, value, met, ...placeOf(document, ['expect', figure]) };
  });
}

export function describeRange({ min, max }: Range): string {
  if (min === max) return `${min}`;
  if (min === undefined) return `at most ${max}`;
  return max === undefined ? `at least ${min}` : `${min} to ${max}`;
}

export function describeVerdict({ figure, value, ...range }: Verdict): string {
  return `${figure} is ${value === null ? 'missing' : Number(value.toPrecision(8))}, expected ${describeRange(range)}`;
}
