import { edgeSensor } from './edge-sensor.js';
import { FILLING_PARTS } from './filling/parts.js';
import { flyingSaw } from './flying-saw.js';
import { knife } from './knife.js';
import { LABELLING_PARTS } from './labelling/parts.js';
import type { PartKind } from './part.js';
import { PRINTING_PARTS } from './printing/parts.js';
import { ROTARY_PARTS } from './rotary/parts.js';

/** Every part that a twin's `plant` can list, by its `type`. */
export const PART_KINDS: Readonly<Record<string, PartKind>> = {
  'edge-sensor': edgeSensor,
  'flying-saw': flyingSaw,
  knife,
  ...FILLING_PARTS,
  ...PRINTING_PARTS,
  ...ROTARY_PARTS,
  ...LABELLING_PARTS,
};
