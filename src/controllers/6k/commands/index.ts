/** Every command word of the 6K that Lineshaft knows. */
import type { Commands } from '../command.js';
import { ASSIGNMENTS } from './assignments.js';
import { FLOW } from './flow.js';
import { FOLLOWING } from './following.js';
import { GO_AND_STOP } from './go-and-stop.js';
import { INPUTS_OUTPUTS } from './inputs-outputs.js';
import { INTERRUPTS } from './interrupts.js';
import { LIMITS } from './limits.js';
import { MASTER_INPUTS } from './master-inputs.js';
import { REGISTRATION } from './registration.js';
import { REPORTS } from './reports.js';
import { SETTINGS } from './settings.js';
import { SHIFTS } from './shifts.js';
import { UNMODELLED } from './unmodelled.js';
import { VIRTUAL_MASTERS } from './virtual-masters.js';
import { WAITS } from './waits.js';

export const COMMANDS: Readonly<Commands> = {
  ...UNMODELLED,
  ...FLOW,
  ...ASSIGNMENTS,
  ...WAITS,
  ...SETTINGS,
  ...GO_AND_STOP,
  ...FOLLOWING,
  ...VIRTUAL_MASTERS,
  ...INPUTS_OUTPUTS,
  ...MASTER_INPUTS,
  ...SHIFTS,
  ...LIMITS,
  ...REGISTRATION,
  ...INTERRUPTS,
  ...REPORTS,
};
