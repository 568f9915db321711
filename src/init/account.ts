/** What a user is told of a twin made from their program. */
import { TICKS_PER_SECOND } from '../motion/time.js';
import type { Notice } from '../text/input-error.js';
import { loadTarget } from '../twin/load/load-target.js';
import { resultOf } from '../twin/result.js';
import { Simulation } from '../twin/simulation.js';
import type { Scale } from './scales.js';
import { type Survey, TRIAL_SECONDS } from './survey.js';
import { guessedSpeed, isInCounts, isVariable, listed } from './twin-text.js';

export interface Account {
  found: string[];
  guessed: string[];
  supply: string[];
}

const MOST_ERRORS_SHOWN = 3;

const scaled = (name: string, scale: Scale | undefined): string =>
  scale ? `${name} (${scale.counts} counts a unit)` : name;
const about = (names: string[], sentence: (list: string) => string): string[] =>
  names.length > 0 ? [sentence(listed(names))] : [];

function speedText(scale: Scale | undefined): string {
  const speed = guessedSpeed(scale);
  return `${speed} ${scale ? 'unit' : 'count'}${speed === 1 ? '' : 's'}/s`;
}

export function accountOf(survey: Survey): Account {
  const { encoders, analog, feedback, inputs, outputs, unsetVariables } = survey;
  const inCounts = isInCounts(survey);
  const axes = survey.axes.map(({ number, scale }) => ({ port: `axis${number}`, scale }));
  const named = (items: Survey['encoders']): string[] => items.map(({ port, scale }) => scaled(port, scale));
  const unscaled = [...encoders, ...axes].filter(({ scale }) => !scale).map(({ port }) => port);
  return {
    found: [
      ...about(named(axes), (list) => `axes: ${list}`),
      ...about([...named(encoders), ...analog], (list) => `masters: ${list}`),
      ...about(inputs, (list) => `inputs: ${list}`),
      ...about(outputs, (list) => `outputs: ${list}`),
    ],
    guessed: [
      ...encoders.map(({ port, scale }) => `${port} runs at ${speedText(scale)}`),
      ...encoders.filter(({ port }) => isVariable(port)).map(({ port }) => `${port} is written from outside`),
      ...analog.map((port) => `${port} is at 0 V`),
      ...feedback.map((port) => `${port} is the feedback of its axis, and not a master`),
    ],
    supply: [
      ...(inCounts ? [] : ['the name of the unit']),
      ...about(unscaled, (list) => `the scale of ${list}${inCounts ? ', unless you work in counts' : ''}`),
      ...about(inputs, (list) => `what drives ${list}: nothing does yet`),
      ...about(unsetVariables, (list) => `any of these that an operator or a host sets, since they stay 0: ${list}`),
      ...(axes.length > 0 ? ['limit switches and drives: the axes are ideal'] : []),
      'sensors and tools: until then no part is made or judged',
    ],
  };
}

/** Runs the new twin as it was written, so that what would go wrong at its first run is said now. */
export function trialWarnings(scenario: string, { didNothing }: Survey): Notice[] {
  const { definition } = loadTarget(scenario);
  const { file } = definition.program;
  if (didNothing)
    return [
      {
        file,
        message: 'it ends without moving or gearing an axis. If it only stores programs, add a last line that runs one',
      },
    ];
  const simulation = new Simulation(definition);
  while (simulation.tick < TRIAL_SECONDS * TICKS_PER_SECOND) simulation.step();
  return resultOf(simulation)
    .errors.slice(0, MOST_ERRORS_SHOWN)
    .map(({ line, message }) => ({ file, line: line || undefined, message: `in a trial of the new twin: ${message}` }));
}
