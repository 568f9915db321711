/** What can be seen of a run at each tick, causes before effects. */
import { actualPosition, commandedPosition } from '../../motion/axis.js';
import { INPUT_PORTS, MOST_INPUTS, OUTPUT_PORTS, POSITION_PORTS } from '../../motion/ports.js';
import type { Simulation } from '../../twin/simulation.js';

export interface Quantity {
  name: string;
  unit: string;
  read(): number;
  /** For a word of bits: the name of each. */
  bits?: readonly string[];
}

export interface Difference {
  quantity: string;
  unit: string;
  a: number;
  b: number;
}

/** Positions closer than this differ only by the rounding of doubles. */
const SAME_COUNTS = 1e-6;

export function quantitiesOf(simulation: Simulation): Quantity[] {
  const { rack, axes, state, program } = simulation;
  const counts = (name: string, read: () => number): Quantity => ({ name, unit: 'counts', read });
  return [
    { name: 'stale', unit: '', read: () => Number(simulation.stale) },
    ...rack.drivenSignals.map((signal) => counts(POSITION_PORTS[signal], () => rack.signals[signal])),
    { name: 'inputs', unit: '', read: () => rack.inputs.bits, bits: INPUT_PORTS.slice(0, MOST_INPUTS) },
    ...program.uses.inputs
      .filter((input) => input >= MOST_INPUTS)
      .map((input) => ({ name: INPUT_PORTS[input], unit: '', read: () => rack.inputs.levels[input] })),
    ...axes.flatMap((index) => {
      const axis = rack.axes[index];
      return [
        counts(`axis${axis.number}.command`, () => commandedPosition(axis)),
        counts(`axis${axis.number}.actual`, () => actualPosition(axis)),
        counts(`axis${axis.number}.cyclePosition`, () => axis.cycle.position),
      ];
    }),
    { name: 'outputs', unit: '', read: () => rack.outputs, bits: OUTPUT_PORTS },
    ...(['parts', 'rejects', 'faults', 'errors'] as const).map((name) => ({
      name,
      unit: '',
      read: () => state.tally[name],
    })),
  ];
}

export const isSame = (a: number, b: number): boolean => Math.abs(a - b) <= SAME_COUNTS;

export function differences({ name, unit, bits }: Quantity, a: number, b: number): Difference[] {
  const all = bits?.map((quantity, bit) => ({ quantity, unit, a: (a >>> bit) & 1, b: (b >>> bit) & 1 }));
  return (all ?? [{ quantity: name, unit, a, b }]).filter((each) => !isSame(each.a, each.b));
}
