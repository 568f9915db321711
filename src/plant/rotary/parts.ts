import { rotaryKnife } from './rotary-knife.js';

export const ROTARY_PARTS = { 'rotary-knife': rotaryKnife };
