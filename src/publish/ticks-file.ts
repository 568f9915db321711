/** Every tick as a row of CSV. */
import { closeSync, openSync, writeFileSync } from 'node:fs';
import { type Axis, actualPosition, commandedPosition, followingError } from '../motion/axis.js';
import { INPUT_PORTS, OUTPUT_PORTS, POSITION_PORTS } from '../motion/ports.js';
import { isOutputOn } from '../motion/rack.js';
import { secondsAt } from '../motion/time.js';
import { describeFileFault } from '../text/file-fault.js';
import { InputError } from '../text/input-error.js';
import type { Comparison } from '../twin/residual.js';
import type { Recorder } from '../twin/run.js';
import type { Simulation } from '../twin/simulation.js';
import { DeliveryError } from '../twin/sink.js';

const BUFFER_CHARACTERS = 1 << 16;

type Column = [name: string, read: () => number | ''];

/** The cells are empty on a tick that is left out of the comparison. */
function residualColumns(axis: Axis, comparison: Comparison | undefined): Column[] {
  if (!comparison) return [];
  return [
    [`axis${axis.number}.real`, () => (comparison.residual === null ? '' : actualPosition(axis) + comparison.residual)],
    [`axis${axis.number}.residual`, () => comparison.residual ?? ''],
  ];
}

function columnsOf(simulation: Simulation): Column[] {
  const { rack, axes, program, rig, state } = simulation;
  const { comparisons = [] } = state;
  const isFed = rack.outsideSignals.length + state.fedInputs.length > 0;
  const sorted = (...lists: number[][]): number[] => [...new Set(lists.flat())].sort((a, b) => a - b);
  const outputs = Math.max(0, ...program.uses.outputs, ...rig.outputs) + 1;
  const signals = sorted(
    rack.outsideSignals.filter((signal) => signal >= 0),
    rig.masters.map(({ signal }) => signal),
  );
  return [
    ['time', () => secondsAt(rack.tick)],
    ...axes.flatMap((index): Column[] => {
      const axis = rack.axes[index];
      const { motor } = axis.drive;
      return [
        [`axis${axis.number}.command`, () => commandedPosition(axis)],
        [`axis${axis.number}.actual`, () => actualPosition(axis)],
        [`axis${axis.number}.cyclePosition`, () => axis.cycle.position],
        [`axis${axis.number}.cycle`, () => axis.cycle.number],
        [`axis${axis.number}.error`, () => followingError(axis)],
        ...(motor ? [[`axis${axis.number}.torque`, () => motor.torque] satisfies Column] : []),
        ...residualColumns(
          axis,
          comparisons.find((each) => each.axis === index),
        ),
      ];
    }),
    ...OUTPUT_PORTS.slice(0, outputs).map((name, output): Column => [name, () => Number(isOutputOn(rack, output))]),
    ...signals.map((signal): Column => [POSITION_PORTS[signal], () => rack.signals[signal]]),
    ...comparisons.map((each): Column => [`real${each.axis + 1}`, () => each.count]),
    ...sorted(state.fedInputs, rig.inputs, program.uses.inputs).map(
      (input): Column => [INPUT_PORTS[input], () => rack.inputs.levels[input]],
    ),
    ...(isFed ? [['stale', () => Number(simulation.stale)] satisfies Column] : []),
  ];
}

export function openTicksFile(path: string, simulation: Simulation): Recorder {
  const columns = columnsOf(simulation);
  const readers = columns.map(([, read]) => read);
  let descriptor: number;
  try {
    descriptor = openSync(path, 'w');
  } catch (error) {
    throw new InputError(`cannot be written: ${describeFileFault(error)}`, { file: path });
  }
  let buffer = `${columns.map(([name]) => name).join(',')}\n`;
  const flush = (): void => {
    const text = buffer;
    buffer = '';
    try {
      writeFileSync(descriptor, text);
    } catch (error) {
      throw new DeliveryError(`${path}: the ticks could not be written: ${describeFileFault(error)}`);
    }
  };
  return {
    record() {
      let row = `${readers[0]()}`;
      for (let i = 1; i < readers.length; i++) row += `,${readers[i]()}`;
      buffer += `${row}\n`;
      if (buffer.length > BUFFER_CHARACTERS) flush();
    },
    close() {
      try {
        flush();
      } finally {
        closeSync(descriptor);
      }
    },
  };
}
