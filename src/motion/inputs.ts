/** The controller's on/off inputs, and the edges that fell within this tick. */
import { INPUT_PORTS, MOST_INPUTS } from './ports.js';

export interface Edge {
  /** An index into `INPUT_PORTS`. */
  input: number;
  level: number;
  /** When, as a part of the tick: 1 is this tick's own instant. */
  fraction: number;
  /** Whether it acts as a trigger: it rises, and the input's hold-off since its last trigger has passed. */
  triggers: boolean;
  /** The counts of the signals that come from outside at that time, where the source knows them. */
  positions: number[] | null;
}

export interface Inputs {
  levels: number[];
  /** `in1` to `in32` as bits. */
  bits: number;
  /** This tick's, in order of time. */
  edges: Edge[];
  holdOffTicks: number[];
  /** When each input last triggered, in ticks with their fraction. */
  triggeredAt: number[];
}

const LONG_AGO_TICKS = -1e9;

export function createInputs(): Inputs {
  return {
    levels: INPUT_PORTS.map(() => 0),
    bits: 0,
    edges: [],
    holdOffTicks: INPUT_PORTS.map(() => 0),
    triggeredAt: INPUT_PORTS.map(() => LONG_AGO_TICKS),
  };
}

/** Sets a level with no edge, as it stands when a run begins. */
export function presetInput(inputs: Inputs, input: number, level: number): void {
  inputs.levels[input] = level;
  if (input < MOST_INPUTS) inputs.bits = (level ? inputs.bits | (1 << input) : inputs.bits & ~(1 << input)) >>> 0;
}

/** Changes an input within this tick. Each source reports its own edges in order of time. */
export function changeInput(
  inputs: Inputs,
  input: number,
  level: number,
  fraction: number,
  positions: number[] | null = null,
): void {
  if (inputs.levels[input] === level) return;
  presetInput(inputs, input, level);
  let place = inputs.edges.length;
  while (place > 0 && inputs.edges[place - 1].fraction > fraction) place--;
  inputs.edges.splice(place, 0, { input, level, fraction, triggers: false, positions });
}

/** Decides whether an edge is a trigger. */
export function debounce(inputs: Inputs, edge: Edge, tick: number): void {
  const at = tick - 1 + edge.fraction;
  edge.triggers = edge.level === 1 && at - inputs.triggeredAt[edge.input] >= inputs.holdOffTicks[edge.input];
  if (edge.triggers) inputs.triggeredAt[edge.input] = at;
}
