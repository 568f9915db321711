/** The faults that a scenario or an operator can bring about, on this twin's masters, axes, inputs and parts. */
import { changeInput } from '../motion/inputs.js';
import { INPUT_PORTS } from '../motion/ports.js';
import { setDriveFault } from '../motion/protection.js';
import { InputError } from '../text/input-error.js';
import { suggest } from '../text/nearest.js';
import type { Rig } from './rig.js';
import type { SimulationState } from './state.js';

export interface Fault {
  name: string;
  /** What it happens to. */
  on: string;
  /** Throws an `InputError` if it cannot begin with this amount. */
  check?(state: SimulationState, amount: number | undefined): void;
  apply(state: SimulationState, on: boolean, amount: number | undefined): void;
}

function axisFaults(on: string, index: number): Fault[] {
  const switchFault = (name: string, key: 'positiveForced' | 'negativeForced'): Fault => ({
    name,
    on,
    apply: ({ world }, active) => {
      world.rack.axes[index].travel[key] = active;
    },
  });
  return [
    {
      name: 'drive',
      on,
      apply: ({ world: { rack } }, active) => setDriveFault(rack.axes[index], active, rack.tick, rack.outcomes),
    },
    switchFault('positive-limit', 'positiveForced'),
    switchFault('negative-limit', 'negativeForced'),
  ];
}

function stuckInput(input: number, level: number): Fault {
  return {
    name: level ? 'stuck-on' : 'stuck-off',
    on: INPUT_PORTS[input],
    apply: ({ world, fedInputs }, active) => {
      world.overridden[input] = active || fedInputs.includes(input);
      if (active) changeInput(world.rack.inputs, input, level, 1);
    },
  };
}

/** `axes` are the indexes of the axes in use; one that the twin does not name is called `axis1` and so on. */
export function listFaults(rig: Rig, axes: readonly number[]): Fault[] {
  return [
    ...rig.masters.map(
      ({ name }, index): Fault => ({
        name: 'signal-loss',
        on: name,
        apply: ({ masters }, active) => {
          masters[index].dead = active;
        },
      }),
    ),
    ...axes.flatMap((index) =>
      axisFaults(rig.axes.find(({ number }) => number === index + 1)?.name ?? `axis${index + 1}`, index),
    ),
    ...rig.inputs.flatMap((input) => [stuckInput(input, 1), stuckInput(input, 0)]),
    ...rig.parts.flatMap(({ name: on, part }, index) =>
      Object.entries(part.faults ?? {}).map(
        ([name, fault]): Fault => ({
          name,
          on,
          check: ({ world }, amount) => fault.check?.(world.parts[index], amount),
          apply: ({ world }, active, amount) => fault.apply(world.parts[index], world, active, amount),
        }),
      ),
    ),
  ];
}

export function findFault(faults: readonly Fault[], name: string, on: string | undefined): Fault {
  const named = faults.filter((fault) => fault.name === name);
  const names = [...new Set(faults.map((fault) => fault.name))];
  if (named.length === 0)
    throw new InputError(`this twin has no fault ${name}${suggest(name, names)} (of ${names.join(', ')})`);
  const fitting = named.filter((fault) => on === undefined || fault.on === on);
  if (fitting.length === 1) return fitting[0];
  throw new InputError(`the fault ${name} needs "on" to be one of ${named.map((fault) => fault.on).join(', ')}`);
}
