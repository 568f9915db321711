import type { Commands } from '../compiler.js';
import { DATA } from './data.js';
import { FLOW } from './flow.js';
import { MOTION } from './motion.js';
import { SETTINGS } from './settings.js';
import { UNMODELLED } from './unmodelled.js';
import { WAITS } from './waits.js';

export const COMMANDS: Commands = { ...SETTINGS, ...MOTION, ...WAITS, ...FLOW, ...DATA, ...UNMODELLED };
