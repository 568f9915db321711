/** A simulation in the page's terms. The live stream and the replays share it, so the past looks as it did then. */

import type { LiveTwin } from '../../host/live-twin.js';
import { AXIS_STATUS } from '../../motion/axis.js';
import { INPUT_PORTS, OUTPUT_PORTS } from '../../motion/ports.js';
import { listFaults } from '../../twin/faults.js';
import { describeTwin, sampleTick } from '../../twin/observe.js';
import type { Simulation } from '../../twin/simulation.js';
import type { Frame, Samples, TwinEvent, TwinView } from '../protocol.js';

const RECENT_PARTS = 24;

function portNames(names: readonly string[], ...used: Iterable<number>[]): string[] {
  const indexes = new Set(used.flatMap((each) => [...each]));
  return names.filter((_, index) => indexes.has(index));
}

export function viewOf({ simulation, info, feed }: LiveTwin, commandable: boolean): TwinView {
  const { rig, definition, program, axes, state } = simulation;
  return {
    twin: info.twin,
    run: info.run,
    parameters: rig.twin.parameters,
    program: { file: definition.program.file, lines: definition.program.text.trimEnd().split(/\r\n|\r|\n/) },
    faults: listFaults(rig, axes).map(({ name, on }) => ({ name, on })),
    inputs: portNames(INPUT_PORTS, rig.inputs, program.uses.inputs, state.fedInputs),
    outputs: portNames(OUTPUT_PORTS, rig.outputs, program.uses.outputs),
    statusBits: AXIS_STATUS,
    commandable,
    fed: feed !== undefined && state.masters.some(({ fed }) => fed >= 0),
  };
}

function positionsOf({ rig, state: { world } }: Simulation): Record<string, number> {
  return Object.fromEntries([
    // Where names clash the later entry stands, which is the one that the plant means by that name.
    ...rig.parts.flatMap(({ name, part }) => (part.track ? [[name, part.track.now(world)]] : [])).reverse(),
    ...rig.masters.map(({ name, start, countsPerUnit }, i) => [
      name,
      start + world.lines[i].travelCounts / countsPerUnit,
    ]),
    ...rig.axes.map(({ name, number, countsPerUnit }) => [
      name,
      world.rack.axes[number - 1].drive.position / countsPerUnit,
    ]),
  ]);
}

/** A copy that can be kept. */
export function frameOf(simulation: Simulation, recentParts: TwinEvent[]): Frame {
  const { events: _, ...tick } = sampleTick(simulation);
  const { masters, axes, plant, cycle } = simulation.rig.twin;
  return {
    tick,
    parameters: { ...simulation.state.parameters },
    layout: { masters, axes, plant, cycle },
    parts: structuredClone(simulation.state.world.parts),
    positions: positionsOf(simulation),
    recentParts,
  };
}

/** The list is replaced and never changed, because frames keep it. */
export function withParts(recentParts: TwinEvent[], events: readonly TwinEvent[]): TwinEvent[] {
  if (events.length === 0) return recentParts;
  return [...recentParts, ...events.filter(({ kind }) => kind === 'part')].slice(-RECENT_PARTS);
}

/** Gathers consecutive ticks, of which the first is the one that the simulation stands at when it is made. */
export class Sampler {
  readonly samples: Samples;
  private readonly countsPerUnit: number[];

  constructor(simulation: Simulation) {
    const { masters, axes } = describeTwin(simulation);
    const isCompared = (index: number): boolean =>
      simulation.state.comparisons?.some(({ axis }) => axis === simulation.axes[index]) ?? false;
    this.countsPerUnit = axes.map(({ countsPerUnit }) => countsPerUnit);
    this.samples = {
      firstTick: simulation.tick,
      masters: masters.map(() => ({ speed: [] })),
      axes: axes.map(({ maxTorque }, index) => ({
        position: [],
        velocity: [],
        error: [],
        ratio: [],
        status: [],
        residual: isCompared(index) ? [] : undefined,
        torque: maxTorque === undefined ? undefined : [],
      })),
      inputs: [],
      outputs: [],
      line: [],
    };
  }

  record(simulation: Simulation): void {
    const { samples } = this;
    const { masters, axes, inputs, outputs, line } = sampleTick(simulation);
    for (let i = 0; i < masters.length; i++) samples.masters[i].speed.push(masters[i].speed ?? null);
    for (let i = 0; i < axes.length; i++) {
      const { actual, velocity, error, ratio, status, residual, torque } = axes[i];
      const columns = samples.axes[i];
      const counts = this.countsPerUnit[i];
      columns.position.push(actual / counts);
      columns.velocity.push(velocity / counts);
      columns.error.push(error / counts);
      columns.ratio.push(ratio);
      columns.status.push(status);
      columns.residual?.push(residual === undefined ? null : residual / counts);
      if (torque !== undefined) columns.torque?.push(torque);
    }
    samples.inputs.push(inputs);
    samples.outputs.push(outputs);
    samples.line.push(line);
  }
}
