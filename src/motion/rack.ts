/** A controller's hardware: its axes, the signals they can follow, and its inputs and outputs. */
import { type Axis, createAxis, isGeared, quantised } from './axis.js';
import type { Cam } from './cam/cam.js';
import type { Outcome } from './events.js';
import { GearPhase } from './gear.js';
import { createInputs, debounce, type Edge, type Inputs } from './inputs.js';
import { countCycle, restartCycle } from './master-cycle.js';
import { absorbJump, positionFor, trails, watchSignal } from './measurement.js';
import { releaseHeldMove } from './moves.js';
import { wholeCounts } from './portable-math.js';
import { MOST_AXES, SIGNAL_COUNT, Signal } from './ports.js';
import { releaseAtMasterPosition, stepAxis } from './step-axis.js';

export interface Rack {
  tick: number;
  axes: Axis[];
  /** Each is held once, and named by its index here. */
  cams: Cam[];
  /** The used axes' indexes, in the order in which they are stepped. */
  order: number[];
  /** Whether an axis is stepped after the one it follows. Otherwise they go by number. */
  leadersFirst: boolean;
  signals: number[];
  /** What each signal was before it was last set, and the tick of that. */
  previousSignals: number[];
  signalTicks: number[];
  /** The signals that come from outside, in the order of an edge's `positions`; -1 for a real axis, which no controller sees. */
  outsideSignals: number[];
  /** Those, and the ports of the twin's simulated masters. */
  drivenSignals: number[];
  inputs: Inputs;
  /** `out1` to `out32` as bits. */
  outputs: number;
  /** What happened in this tick so far. */
  outcomes: Outcome[];
}

export function createRack(): Rack {
  const perSignal = (): number[] => Array.from({ length: SIGNAL_COUNT }, () => 0);
  return {
    tick: 0,
    axes: Array.from({ length: MOST_AXES }, (_, i) => createAxis(i + 1)),
    cams: [],
    order: [],
    leadersFirst: true,
    signals: perSignal(),
    previousSignals: perSignal(),
    signalTicks: perSignal(),
    outsideSignals: [],
    drivenSignals: [],
    inputs: createInputs(),
    outputs: 0,
    outcomes: [],
  };
}

/** The index of the axis that a signal comes from, or a negative number. */
function leaderOf(signal: number): number {
  return signal >= Signal.command && signal < Signal.clock ? (signal - Signal.command) % MOST_AXES : -1;
}

function orderAxes(rack: Rack): void {
  const order: number[] = [];
  const seen = new Set<number>();
  const visit = (index: number): void => {
    if (index < 0 || seen.has(index) || !rack.axes[index].used) return;
    seen.add(index);
    if (rack.leadersFirst) visit(leaderOf(rack.axes[index].master.signal));
    order.push(index);
  };
  for (let index = 0; index < MOST_AXES; index++) visit(index);
  rack.order = order;
}

/** An axis costs nothing until it is used. */
export function useAxis(rack: Rack, index: number): Axis {
  const axis = rack.axes[index];
  if (!axis.used) {
    axis.used = true;
    orderAxes(rack);
  }
  return axis;
}

/** Gives a signal its value for this tick. */
export function setSignal(rack: Rack, signal: number, value: number): void {
  rack.previousSignals[signal] = rack.signals[signal];
  rack.signalTicks[signal] = rack.tick;
  rack.signals[signal] = value;
}

/** How far a signal moved in this tick. */
export function stepOf(rack: Rack, signal: number): number {
  return rack.signalTicks[signal] === rack.tick ? rack.signals[signal] - rack.previousSignals[signal] : 0;
}

/** Moves a signal at a stroke, between ticks. A follower that is engaged jumps with it; a later one never sees it. */
export function jumpSignal(rack: Rack, signal: number, value: number): void {
  rack.previousSignals[signal] += value - rack.signals[signal];
  rack.signals[signal] = value;
  for (const index of rack.order) {
    const axis = rack.axes[index];
    if (axis.master.signal !== signal || isGeared(axis) || axis.carrier.phase !== GearPhase.idle) continue;
    absorbJump(axis.master, value);
    countCycle(axis.cycle, axis.master.position);
  }
}

/** Makes an axis watch a signal, or none with -1, and starts its cycle count from 0. `sign` -1 inverts the master. */
export function assignMaster(rack: Rack, axis: Axis, signal: number, sign = 1): void {
  if (signal < 0) watchSignal(axis.master, -1, 1, 0, 0);
  else watchSignal(axis.master, signal, sign, rack.signals[signal], stepOf(rack, signal));
  const { cycle, master } = axis;
  const { initialCounts } = cycle;
  cycle.initialCounts = 0;
  restartCycle(cycle, master.position, master.position);
  cycle.initialCounts = initialCounts;
  axis.used = true;
  orderAxes(rack);
}

export function setOutput(rack: Rack, output: number, on: boolean): void {
  rack.outputs = (on ? rack.outputs | (1 << output) : rack.outputs & ~(1 << output)) >>> 0;
}

export function isOutputOn(rack: Rack, output: number): boolean {
  return ((rack.outputs >>> output) & 1) === 1;
}

/** Begins the next tick. */
export function beginTick(rack: Rack): void {
  rack.tick++;
  if (rack.inputs.edges.length > 0) rack.inputs.edges = [];
  setSignal(rack, Signal.clock, rack.tick);
}

export function stepAxes(rack: Rack): void {
  const { order, signals } = rack;
  for (let i = 0; i < order.length; i++) {
    const index = order[i];
    const axis = rack.axes[index];
    const { signal } = axis.master;
    stepAxis(axis, signal < 0 ? 0 : signals[signal], rack.tick, rack.outcomes, rack.cams);
    setSignal(rack, Signal.command + index, axis.command);
    setSignal(rack, Signal.actual + index, quantised(axis, axis.drive.position));
  }
}

/** A signal's count at an edge's own time. */
export function latchSignal(rack: Rack, signal: number, edge: Edge): number {
  const known = edge.positions?.[rack.outsideSignals.indexOf(signal)];
  return known ?? wholeCounts(rack.signals[signal] - stepOf(rack, signal) * (1 - edge.fraction));
}

/** The axis's master position at an edge's own time. */
export function latchMaster(rack: Rack, axis: Axis, edge: Edge): number {
  return axis.master.signal < 0 ? 0 : positionFor(axis.master, latchSignal(rack, axis.master.signal, edge));
}

/** The command at a part of this tick, in the program's coordinates. */
export function latchCommand(axis: Axis, fraction: number): number {
  return quantised(axis, axis.previousCommand + (axis.command - axis.previousCommand) * fraction) + axis.offset;
}

/** The feedback at a part of this tick, in the program's coordinates. */
export function latchActual(axis: Axis, fraction: number): number {
  const { previousPosition, position } = axis.drive;
  return quantised(axis, previousPosition + (position - previousPosition) * fraction) + axis.offset;
}

/**
 * Restarts the cycle count at master position `at`. A move that is held for a position before the new cycle's first
 * starts from `at`, since from its own position it would leap.
 */
export function restartAxisCycle(rack: Rack, { cycle, master, held, number }: Axis, at: number): void {
  restartCycle(cycle, at, master.position);
  if (held?.when.kind !== 'cycle') return;
  const late = at - cycle.firstOrigin - held.when.counts;
  if (late <= 0) return;
  held.when.counts += late;
  const message = `axis ${number} starts ${late} master counts late, since its new cycle begins past the start position`;
  rack.outcomes.push({ kind: 'note', type: 'late-start', axis: number, message });
}

function triggerAxis(rack: Rack, axis: Axis, edge: Edge): void {
  const { master, cycle, held } = axis;
  if (cycle.trigger === edge.input) restartAxisCycle(rack, axis, latchMaster(rack, axis, edge));
  if (held?.when.kind === 'trigger' && held.when.input === edge.input) {
    const position = latchMaster(rack, axis, edge);
    if (trails(master)) held.when = { kind: 'master', position, direction: Math.sign(position - master.tracked) };
    else releaseHeldMove(axis, position);
    if (master.signal < 0) releaseHeldMove(axis);
  }
  releaseAtMasterPosition(axis);
}

/** Acts on this tick's edges: cycles restart and held moves start, from the master position at each edge. */
export function latchTriggers(rack: Rack): void {
  const { edges } = rack.inputs;
  for (let i = 0; i < edges.length; i++) {
    const edge = edges[i];
    debounce(rack.inputs, edge, rack.tick);
    if (edge.triggers) for (const index of rack.order) triggerAxis(rack, rack.axes[index], edge);
  }
}
