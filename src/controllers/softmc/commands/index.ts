/** Every statement that begins with a word of its own. A name of two words may be typed as one. */
import type { Commands } from '../compiler.js';
import { CAMS } from './cams.js';
import { DECLARATIONS } from './declarations.js';
import { FLOW } from './flow.js';
import { HANDLER_COMMANDS } from './handlers.js';
import { MOTION } from './motion.js';
import { TEXT } from './text.js';
import { UNMODELLED } from './unmodelled.js';

export const COMMANDS: Readonly<Commands> = {
  ...DECLARATIONS,
  ...FLOW,
  ...HANDLER_COMMANDS,
  ...TEXT,
  ...MOTION,
  ...CAMS,
  ...UNMODELLED,
};
