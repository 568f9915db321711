/** What can be seen of a simulation, as copies that can be kept. */
import {
  type Axis,
  actualPosition,
  axisStatus,
  commandedPosition,
  commandVelocity,
  followingError,
  totalRatio,
} from '../motion/axis.js';
import { POSITION_PORTS } from '../motion/ports.js';
import { secondsAt, TICK_MILLISECONDS } from '../motion/time.js';
import type { Comparison } from './residual.js';
import type { Simulation } from './simulation.js';
import type { AxisTick, Tick, TwinDescription } from './tick.js';

const AXIS_NAMES = Array.from({ length: 9 }, (_, number) => `axis${number}`);

function sampleAxis(axis: Axis): AxisTick {
  const sample: AxisTick = {
    axis: AXIS_NAMES[axis.number],
    command: commandedPosition(axis),
    actual: actualPosition(axis),
    error: followingError(axis),
    velocity: commandVelocity(axis),
    ratio: totalRatio(axis),
    master: axis.master.position,
    cyclePosition: axis.cycle.position,
    cycle: axis.cycle.number,
    status: axisStatus(axis),
  };
  if (axis.drive.motor) sample.torque = axis.drive.motor.torque;
  return sample;
}

function addResidual(axis: AxisTick | undefined, { residual }: Comparison): void {
  if (!axis || residual === null) return;
  axis.real = axis.actual + residual;
  axis.residual = residual;
}

export function sampleTick({ rack, rig, state, axes, machine, events, stale }: Simulation): Tick {
  const { parts, rejects, faults } = state.tally;
  const tick: Tick = {
    tick: rack.tick,
    time: secondsAt(rack.tick),
    masters: rig.masters.map(({ name, signal, countsPerUnit }, index) => {
      const { travelCounts, velocity } = state.world.lines[index];
      return {
        name,
        position: rack.signals[signal],
        travel: travelCounts / countsPerUnit,
        speed: stale && state.masters[index].fed >= 0 ? undefined : velocity / countsPerUnit,
      };
    }),
    axes: axes.map((index) => sampleAxis(rack.axes[index])),
    inputs: rack.inputs.bits,
    outputs: rack.outputs,
    line: machine.line,
    parts,
    rejects,
    faults,
    events,
  };
  if (stale) tick.stale = true;
  if (state.comparisons) for (const each of state.comparisons) addResidual(tick.axes[axes.indexOf(each.axis)], each);
  return tick;
}

export function describeTwin({ definition, rig, state, axes, rack }: Simulation): TwinDescription {
  const { name, description, unit } = rig.twin;
  return {
    name,
    description,
    unit,
    dialect: definition.program.dialect,
    tickMilliseconds: TICK_MILLISECONDS,
    parameters: { ...state.parameters },
    masters: rig.masters.map(({ name, signal, countsPerUnit }) => ({
      name,
      port: POSITION_PORTS[signal],
      countsPerUnit,
    })),
    axes: axes.map((index) => {
      const axis = AXIS_NAMES[index + 1];
      const named = rig.axes.find(({ number }) => number === index + 1);
      const { motor } = rack.axes[index].drive;
      return {
        axis,
        name: named?.name ?? axis,
        countsPerUnit: named?.countsPerUnit ?? 1,
        ...(motor && { maxTorque: motor.model.mostTorque }),
      };
    }),
    quality: rig.parts.find(({ part }) => part.quality)?.part.quality ?? null,
  };
}
