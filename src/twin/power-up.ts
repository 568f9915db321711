/** A simulation's state at time 0, before its program has run. */
import type { Program } from '../controllers/machine/language.js';
import { createTask } from '../controllers/machine/task.js';
import { INPUT_PORTS } from '../motion/ports.js';
import { createRack, useAxis } from '../motion/rack.js';
import type { Definition } from './definition.js';
import type { FeedStart } from './feed.js';
import { fitAxis } from './fit-axis.js';
import { connectFeed, startMaster } from './master-stage.js';
import { createComparisons } from './residual.js';
import type { Rig } from './rig.js';
import type { SimulationState } from './state.js';
import { createTally } from './tally.js';

const NO_FEED: FeedStart = { signals: [], positions: [], inputs: [], levels: [] };

export function powerUp(
  { definition, rig, program, axes }: { definition: Definition; rig: Rig; program: Program; axes: readonly number[] },
  feed: FeedStart = NO_FEED,
): SimulationState {
  const rack = createRack();
  connectFeed(rack, feed);
  const masters = rig.masters.map((master) => startMaster(rack, master));
  for (const index of axes) useAxis(rack, index);
  for (const settings of rig.axes) fitAxis(rack.axes[settings.number - 1], settings);
  const overridden = INPUT_PORTS.map((_, input) => feed.inputs.includes(input));
  const world = { rack, lines: masters.map(({ line }) => line), parts: [] as unknown[], overridden };
  for (const { part } of rig.parts) world.parts.push(part.create(world));
  const comparisons = createComparisons(feed);
  return {
    parameters: { ...definition.parameters },
    world,
    masters: masters.map(({ state }) => state),
    fedInputs: [...feed.inputs],
    controller: program.powerUp(rack),
    tasks: [createTask(0)],
    scenarioCursor: 0,
    followUps: [],
    tally: createTally(),
    digest: { low: 0, high: 0 },
    ...(comparisons.length > 0 ? { comparisons } : {}),
  };
}
