import type { Commands } from '../compiler.js';
import { CYCLE } from './cycle.js';
import { FLOW } from './flow.js';
import { FOLLOWING } from './following.js';
import { INPUTS_OUTPUTS } from './inputs-outputs.js';
import { MOVES } from './moves.js';
import { MOVING_SYSTEM } from './moving-system.js';
import { READING } from './reading.js';
import { SETTINGS } from './settings.js';
import { UNMODELLED } from './unmodelled.js';

export const COMMANDS: Commands = {
  ...FOLLOWING,
  ...CYCLE,
  ...MOVING_SYSTEM,
  ...MOVES,
  ...SETTINGS,
  ...READING,
  ...INPUTS_OUTPUTS,
  ...FLOW,
  ...UNMODELLED,
};
