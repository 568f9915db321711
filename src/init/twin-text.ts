/** The twin and scenario files for a surveyed program. A figure is the program's own, or is marked GUESS or SUPPLY. */
import { stringify } from 'yaml';
import { SCENARIO_SCHEMA_LINE, TWIN_SCHEMA_LINE } from './folder.js';
import type { Scale } from './scales.js';
import { type Survey, TRIAL_SECONDS } from './survey.js';

const MOST_NAMES_LISTED = 12;
const LEAST_GUESSED_COUNTS_A_SECOND = 1000;

export const listed = (names: readonly string[]): string =>
  names.slice(0, MOST_NAMES_LISTED).join(', ') +
  (names.length > MOST_NAMES_LISTED ? ` and ${names.length - MOST_NAMES_LISTED} more` : '');
export const isVariable = (port: string): boolean => port.startsWith('vari');
const when = (wanted: boolean, ...lines: string[]): string[] => (wanted ? lines : []);
const section = (key: string, lines: string[]): string[] => when(lines.length > 0, '', `${key}:`, ...lines);

export function isInCounts({ encoders, axes }: Survey): boolean {
  return [...encoders, ...axes].every(({ scale }) => !scale);
}

/** The first encoder's is `speed`, the name that sweeps and scenarios know. */
function speedName({ encoders }: Survey, port: string): string {
  return port === encoders[0].port ? 'speed' : `speed_${port}`;
}

/** A round number of units a second, at which the line is seen to move. */
export function guessedSpeed(scale: Scale | undefined): number {
  let speed = 1;
  while (speed * Math.abs(scale?.counts || 1) < LEAST_GUESSED_COUNTS_A_SECOND) speed *= 10;
  return speed;
}

function unitLines(survey: Survey): string[] {
  if (isInCounts(survey))
    return [
      '# No scale was found in the program, so lengths are counts. To work in mm or in, set this and each countsPerUnit.',
      'unit: counts',
    ];
  return [
    '# SUPPLY: the name of the unit, such as mm or in. The program does not say what its units are.',
    '# A twin has one unit: where the program uses several, convert each countsPerUnit to it.',
    'unit: units',
  ];
}

function scaleLine(survey: Survey, scale: Scale | undefined): string {
  if (scale) return `    countsPerUnit: ${scale.counts} # From the program: ${scale.source}`;
  return `    countsPerUnit: 1${isInCounts(survey) ? '' : ' # SUPPLY: no scale was found for it, so its unit is one count'}`;
}

function parameterLines(survey: Survey): string[] {
  return [
    ...survey.encoders.map(
      ({ port, scale }) =>
        `  ${speedName(survey, port)}: ${guessedSpeed(scale)} # GUESS: the speed of ${port}, in the twin's unit a second`,
    ),
    ...survey.analog.map((port) => `  volts_${port}: 0 # GUESS: the voltage on ${port}`),
  ];
}

function masterLines(survey: Survey): string[] {
  return [
    ...survey.encoders.flatMap(({ port, scale }) => [
      `  ${port}:${isVariable(port) ? ' # GUESS: it is written from outside. Remove this master if the program writes it' : ''}`,
      '    type: encoder',
      `    port: ${port}`,
      scaleLine(survey, scale),
      `    speed: $${speedName(survey, port)}`,
    ]),
    ...survey.analog.map((port) => `  ${port}: { type: analog, port: ${port}, volts: $volts_${port} }`),
  ];
}

function axisLines(survey: Survey): string[] {
  return survey.axes.flatMap(({ number, scale }) => [
    `  axis${number}:`,
    `    number: ${number}`,
    scaleLine(survey, scale),
    '    # SUPPLY: its limit switches and its drive. Until then it is ideal: it goes anywhere, at any speed, with no lag.',
    '    # travel: { min: LENGTH, max: LENGTH }',
    '    # drive: { type: servo, lagSeconds: SECONDS }',
  ]);
}

function plantLines({ encoders, inputs, outputs }: Survey): string[] {
  const stock = encoders[0]?.port ?? 'MASTER';
  return [
    '# SUPPLY: the sensors and tools. With none, no part is made or judged, so a sweep cannot tell when parts go bad.',
    ...when(
      inputs.length > 0,
      `# The program reads ${listed(inputs)}. Drive each by a sensor, a scenario or a recording.`,
    ),
    ...when(outputs.length > 0, `# The program sets ${listed(outputs)}.`),
    '# For example:',
    '# plant:',
    `#   - { type: edge-sensor, watches: ${stock}, at: POSITION, input: ${inputs[0] ?? 'INPUT'} }`,
    `#   - { type: knife, stock: ${stock}, output: ${outputs[0] ?? 'OUTPUT'}, length: LENGTH, tolerance: LENGTH }`,
  ];
}

export function twinText(survey: Survey, name: string, program: { dialect: string; file: string }): string {
  const { feedback, unsetVariables } = survey;
  return [
    TWIN_SCHEMA_LINE,
    `# Ports and axes are those that the program names. Scales are as it had set them after a trial of ${TRIAL_SECONDS} s, with`,
    '# nothing connected. GUESS marks a figure that was made up. SUPPLY marks what is left out, since a program cannot',
    '# tell it; there a word in capitals stands for your own figure.',
    'version: 1',
    stringify({ name }).trim(),
    ...unitLines(survey),
    ...section('parameters', parameterLines(survey)),
    ...section('masters', masterLines(survey)),
    ...when(
      feedback.length > 0,
      `# GUESS: the feedback of the axis with the same number is on ${listed(feedback)}. If it is the line, add a master.`,
    ),
    ...section('axes', axisLines(survey)),
    '',
    ...plantLines(survey),
    '',
    stringify({ program }, { lineWidth: 0 }).trim(),
    ...when(
      unsetVariables.length > 0,
      `  # SUPPLY: those that an operator or a host sets. Still 0 after the trial: ${listed(unsetVariables)}.`,
      `  # variables: { ${unsetVariables[0]}: NUMBER }`,
    ),
    '',
  ].join('\n');
}

export function scenarioText({ encoders, inputs }: Survey): string {
  const events = [
    ...inputs.slice(0, MOST_NAMES_LISTED).map((input) => `#   - { at: 1s, pulse: ${input} }`),
    ...when(encoders.length > 0, '#   - { at: 4s, stop: true, over: 0.5s, for: 2s }'),
  ];
  return [
    SCENARIO_SCHEMA_LINE,
    'version: 1',
    'description: The program runs with no error.',
    'twin: ../twin.yaml',
    `duration: ${TRIAL_SECONDS}s`,
    ...when(events.length > 0, '# SUPPLY: what happens on your line, and when. For example:', '# events:', ...events),
    'expect:',
    '  errors: 0',
    '',
  ].join('\n');
}
