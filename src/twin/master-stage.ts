/** The first stage of a tick: the twin's masters and whatever is fed from outside reach the controller's ports. */
import { analogCount } from '../masters/analog.js';
import { createLine, type Line, replayLine, setLineVelocity, stepLine } from '../masters/line.js';
import { changeInput, presetInput } from '../motion/inputs.js';
import { wholeCounts } from '../motion/portable-math.js';
import { realAxisOf } from '../motion/ports.js';
import { type Rack, setSignal } from '../motion/rack.js';
import { TICKS_PER_SECOND } from '../motion/time.js';
import type { FeedSample, FeedStart } from './feed.js';
import type { RigMaster } from './rig.js';
import type { SimulationState } from './state.js';

/** What has been done to a master, beside where its line is. */
export interface MasterState {
  /** Its place among the feed's signals, or -1 when it is simulated. */
  fed: number;
  /** Counts a second that it runs at unless it is stopped. */
  velocity: number;
  stopped: boolean;
  /** An encoder that has lost its signal, and the counts it has missed. */
  dead: boolean;
  lostCounts: number;
}

export function connectFeed(rack: Rack, feed: FeedStart): void {
  rack.outsideSignals = feed.signals.map((port) => (realAxisOf(port) < 0 ? port : -1));
  rack.drivenSignals = rack.outsideSignals.filter((signal) => signal >= 0);
  for (const [place, signal] of rack.outsideSignals.entries()) {
    if (signal < 0) continue;
    rack.signals[signal] = feed.positions[place];
    rack.previousSignals[signal] = feed.positions[place];
  }
  for (const [place, input] of feed.inputs.entries()) presetInput(rack.inputs, input, feed.levels[place]);
}

/** What was last fed, which holds until something else is. */
export function lastSample({ world: { rack }, comparisons = [], staleness }: SimulationState): FeedSample {
  const positions = rack.outsideSignals.map((signal) => (signal < 0 ? 0 : rack.signals[signal]));
  for (const { place, count } of comparisons) positions[place] = count;
  return { positions, edges: [], stale: staleness?.lastTick === rack.tick };
}

export function startMaster(rack: Rack, master: RigMaster): { line: Line; state: MasterState } {
  const { signal, sign, analog, velocity } = master;
  const fed = rack.outsideSignals.indexOf(signal);
  const state = { fed, velocity, stopped: false, dead: false, lostCounts: 0 };
  if (fed >= 0) return { line: createLine(0, rack.signals[signal] * sign + 0), state };
  rack.drivenSignals.push(signal);
  const count = analog ? analogCount(analog, 0) : 0;
  rack.signals[signal] = count - wholeCounts((velocity * sign) / TICKS_PER_SECOND);
  setSignal(rack, signal, count);
  return { line: createLine(velocity, count), state };
}

/** Heads for the master's speed, or for rest. With no time given, it takes the master's own acceleration. */
export function steerMaster(master: RigMaster, state: MasterState, line: Line, overMilliseconds?: number): void {
  const velocity = state.stopped ? 0 : state.velocity;
  const rate = overMilliseconds ? (Math.abs(velocity - line.velocity) * 1000) / overMilliseconds : 0;
  setLineVelocity(line, velocity, overMilliseconds === undefined ? master.acceleration : rate);
}

export function applyFeed(rack: Rack, { positions, edges }: FeedSample): void {
  const { outsideSignals } = rack;
  for (let place = 0; place < outsideSignals.length; place++)
    if (outsideSignals[place] >= 0) setSignal(rack, outsideSignals[place], positions[place]);
  for (let i = 0; i < edges.length; i++)
    changeInput(rack.inputs, edges[i].input, edges[i].level, edges[i].fraction, edges[i].positions);
}

/** On a `blind` tick a fed master's step says nothing of its speed, so the last known one is kept. */
export function stepMaster(rack: Rack, master: RigMaster, state: MasterState, line: Line, blind: boolean): void {
  if (state.fed >= 0) {
    const { velocity } = line;
    replayLine(line, rack.signals[master.signal] * master.sign + 0);
    if (blind) line.velocity = velocity;
    return;
  }
  const before = line.count;
  if (master.analog) replayLine(line, analogCount(master.analog, rack.tick));
  else stepLine(line, master.roughness, rack.tick);
  if (state.dead) state.lostCounts += line.count - before;
  setSignal(rack, master.signal, (line.count - state.lostCounts) * master.sign + 0);
}
