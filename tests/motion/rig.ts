import fc from 'fast-check';
import { changeInput } from '../../src/motion/inputs.js';
import { assignMaster, beginTick, createRack, latchTriggers, setSignal, stepAxes } from '../../src/motion/rack.js';
import { ratioOf } from '../../src/motion/ratio.js';

/** One tick of a rack with the first encoder at `position`. An edge is `[input, level, fraction, positions?]`. */
export function tickRack(rack, position, edges = []) {
  beginTick(rack);
  setSignal(rack, 0, position);
  for (const edge of edges) changeInput(rack.inputs, ...edge);
  stepAxes(rack);
  latchTriggers(rack);
  return rack.axes[0].command;
}

/** Axis 1 on the first encoder, with no delay unless `measurement` says otherwise. Each way to run gives the commands. */
export function rig(measurement = {}, start = 0) {
  const rack = createRack();
  const [axis] = rack.axes;
  Object.assign(axis.master, { delayTicks: 0 }, measurement);
  rack.signals[0] = start;
  assignMaster(rack, axis, 0);
  axis.following = true;
  const at = (position, edges) => tickRack(rack, position, edges);
  const run = (ticks, step = 0) => Array.from({ length: ticks }, () => at(rack.signals[0] + step));
  const travel = (to, step) => {
    const commands = [];
    while (rack.signals[0] !== to)
      commands.push(at(rack.signals[0] + Math.max(-step, Math.min(step, to - rack.signals[0]))));
    return commands;
  };
  return { rack, axis, at, run, travel, said: () => rack.outcomes.map(({ type }) => type) };
}

export const ramp = (follower, master = 1, masterCounts = 0) => ({
  kind: 'ramp',
  ratio: ratioOf(follower, master),
  masterCounts,
});
export const preset = (counts, masterCounts, ratio = 1) => ({
  kind: 'preset',
  to: { counts },
  mostRatio: ratioOf(ratio, 1),
  masterCounts,
});
export const rates = (acceleration, deceleration = acceleration) => ({ acceleration, deceleration });

/** Per second, from values a tick apart. */
export const differentiate = (values) => values.slice(1).map((value, i) => (value - values[i]) * 500);
export const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

export const integer = (min, max) => fc.integer({ min, max });
export const forAll = (arbitraries, check, numRuns = 100) =>
  fc.assert(fc.property(...arbitraries, check), { seed: 6000, numRuns });
