import type { Task } from '../controllers/machine/task.js';
import type { World } from '../plant/part.js';
import type { Digest } from './digest.js';
import type { MasterState } from './master-stage.js';
import type { Comparison } from './residual.js';
import type { Command } from './schema/command.js';
import type { Staleness } from './staleness.js';
import type { Tally } from './tally.js';

export interface TimedCommand {
  atMilliseconds: number;
  command: Command;
}

/** All that changes as a twin runs. It is plain data: with the definition, a copy of it carries the run on. */
export interface SimulationState {
  parameters: Record<string, number>;
  world: World;
  masters: MasterState[];
  /** The inputs that a feed drives. */
  fedInputs: number[];
  /** The language's own state, and its tasks. */
  controller: unknown;
  tasks: Task[];
  /** How many of the scenario's events have happened. */
  scenarioCursor: number;
  /** The ends of pulses, stops and faults, in order of time. */
  followUps: TimedCommand[];
  tally: Tally;
  digest: Digest;
  /** One for each real axis that is fed, if any is. */
  comparisons?: Comparison[];
  staleness?: Staleness;
}
