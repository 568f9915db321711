/** What a program says about its line. Scales are set by statements, so it is given a trial run with nothing connected. */
import { INPUT_PORTS, OUTPUT_PORTS, SIGNAL_PORTS, Signal } from '../motion/ports.js';
import { TICKS_PER_SECOND } from '../motion/time.js';
import type { Definition } from '../twin/definition.js';
import { resultOf } from '../twin/result.js';
import { Simulation } from '../twin/simulation.js';
import { SCALE_READERS, type Scale } from './scales.js';

export const TRIAL_SECONDS = 10;

export interface Survey {
  /** A scale is there only if the trial ended with one, and a master's only if its followers agree on it. */
  encoders: { port: string; scale?: Scale }[];
  axes: { number: number; scale?: Scale }[];
  /** Encoder ports that were not followed, and have the number of an axis in use. */
  feedback: string[];
  analog: string[];
  inputs: string[];
  outputs: string[];
  /** Those still 0 after the trial, among which are any that an operator or a host must set. */
  unsetVariables: string[];
  /** Whether it ended with no error and no axis moved or geared, as a file of definitions alone does. */
  didNothing: boolean;
}

function agreed(scales: readonly (Scale | undefined)[]): Scale | undefined {
  return scales.every((scale) => scale?.counts === scales[0]?.counts) ? scales[0] : undefined;
}

export function surveyProgram(definition: Definition): Survey {
  const simulation = new Simulation(definition);
  const { rack, program, state, machine } = simulation;
  const { uses } = program;
  const scalesOf = (axis: number) => SCALE_READERS[definition.program.dialect]?.(state.controller, axis) ?? {};
  /** By signal, then by follower: the master's scale when that axis last followed it. */
  const followed = new Map<number, Map<number, Scale | undefined>>();
  /** With nothing connected, only the program can have moved these. */
  const written = new Set<number>();
  let hasMoved = false;
  while (simulation.tick < TRIAL_SECONDS * TICKS_PER_SECOND) {
    for (const index of uses.axes) {
      const { master, drive } = rack.axes[index];
      hasMoved ||= drive.position !== 0;
      if (master.signal < 0) continue;
      followed.set(master.signal, (followed.get(master.signal) ?? new Map()).set(index, scalesOf(index).master));
    }
    for (const signal of uses.signals) if (rack.signals[signal] !== 0) written.add(signal);
    simulation.step();
  }

  const isOutsideVariable = (signal: number): boolean =>
    signal >= Signal.vari && followed.has(signal) && !written.has(signal);
  const encoders = uses.signals.filter((signal) => signal <= Signal.masterEncoder || isOutsideVariable(signal));
  const isFeedback = (signal: number): boolean =>
    uses.axes.length > 1 && uses.axes.includes(signal - Signal.encoder) && !followed.has(signal);
  const { variables, errors } = resultOf(simulation);
  const ports = (signals: number[]): string[] => signals.map((signal) => SIGNAL_PORTS[signal]);
  return {
    encoders: encoders
      .filter((signal) => !isFeedback(signal))
      .map((signal) => ({ port: SIGNAL_PORTS[signal], scale: agreed([...(followed.get(signal)?.values() ?? [])]) })),
    axes: uses.axes.map((index) => ({ number: index + 1, scale: scalesOf(index).axis })),
    feedback: ports(encoders.filter(isFeedback)),
    analog: ports(uses.signals.filter((signal) => signal >= Signal.analog && signal < Signal.vari)),
    inputs: uses.inputs.map((input) => INPUT_PORTS[input]),
    outputs: uses.outputs.map((output) => OUTPUT_PORTS[output]),
    unsetVariables: Object.keys(variables).filter(
      (name) => variables[name] === 0 && !ports(encoders).includes(name.toLowerCase()),
    ),
    didNothing: errors.length === 0 && machine.line === 0 && !hasMoved && followed.size === 0,
  };
}
