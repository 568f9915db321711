/** Where everything stands at one instant, for people. */
import { AXIS_STATUS } from '../../motion/axis.js';
import { INPUT_PORTS, OUTPUT_PORTS } from '../../motion/ports.js';
import { isOutputOn } from '../../motion/rack.js';
import { describeTwin, sampleTick } from '../../twin/observe.js';
import type { Simulation } from '../../twin/simulation.js';
import { decimal, table } from './format.js';

const LINES_AROUND = 2;

function statusWords(status: number): string {
  const words = Object.entries(AXIS_STATUS).filter(([, bit]) => status & bit);
  return words.map(([name]) => name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)).join(', ') || 'at rest';
}

export function programText({ definition }: Simulation): string[] {
  return definition.program.text.split(/\r\n|\r|\n/);
}

function programLines(simulation: Simulation): string[] {
  const { line } = simulation.machine;
  if (line === 0) return ['The program is on no line: it has ended, or is waiting to be called.'];
  const rows = programText(simulation)
    .map((text, index) => [index + 1 === line ? '>' : '', String(index + 1), text])
    .slice(Math.max(0, line - 1 - LINES_AROUND), line + LINES_AROUND);
  return [`Program, at line ${line} of ${simulation.definition.program.file}`, ...table(rows)];
}

export function instantLines(simulation: Simulation): string[] {
  const { rack } = simulation;
  const [tick, twin] = [sampleTick(simulation), describeTwin(simulation)];
  const masters = tick.masters.map(({ name, position, travel, speed }) => [
    name,
    `${position} counts`,
    `${decimal(travel)} ${twin.unit} of travel`,
    speed === undefined ? 'speed unknown' : `${decimal(speed)} ${twin.unit}/s`,
  ]);
  const axes = tick.axes.map(({ command, actual, error, velocity, ratio, cyclePosition, cycle, status }, index) => [
    twin.axes[index].name,
    ...[command, actual, error, velocity, ratio, cyclePosition, cycle].map((value) => decimal(value)),
    statusWords(status),
  ]);
  const residuals = tick.axes.flatMap(({ real, residual }, index) =>
    real === undefined || residual === undefined
      ? []
      : [[twin.axes[index].name, `at ${decimal(real)}`, `residual ${decimal(residual)}`]],
  );
  const torques = tick.axes.flatMap(({ torque }, index) =>
    torque === undefined ? [] : [[twin.axes[index].name, `${decimal(torque)} N·m`]],
  );
  const head = ['', 'command', 'actual', 'error', 'velocity', 'ratio', 'in cycle', 'cycle', 'status'];
  const on = (names: readonly string[]): string => names.join(' ') || 'none';
  return [
    ...(tick.stale ? ['', 'The feed is stale: these positions were not received from the line.'] : []),
    ...(masters.length > 0 ? ['', 'Masters', ...table(masters)] : []),
    ...(axes.length > 0 ? ['', 'Axes, in counts', ...table([head, ...axes])] : []),
    ...(torques.length > 0 ? ['', 'Torque', ...table(torques)] : []),
    ...(residuals.length > 0 ? ['', 'Real axes, in counts', ...table(residuals)] : []),
    '',
    `Inputs on: ${on(INPUT_PORTS.filter((_, input) => rack.inputs.levels[input]))}`,
    `Outputs on: ${on(OUTPUT_PORTS.filter((_, output) => isOutputOn(rack, output)))}`,
    '',
    ...programLines(simulation),
  ];
}
