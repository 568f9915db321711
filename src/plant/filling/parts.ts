import { bottleConveyor } from './bottle-conveyor.js';
import { bottleEye } from './bottle-eye.js';
import { filler } from './filler.js';

export const FILLING_PARTS = { 'bottle-conveyor': bottleConveyor, 'bottle-eye': bottleEye, filler };
