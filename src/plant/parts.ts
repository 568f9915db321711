import { edgeSensor } from './edge-sensor.js';
import { flyingSaw } from './flying-saw.js';
import { knife } from './knife.js';
import type { PartKind } from './part.js';

/** Every part that a twin's `plant` can list, by its `type`. */
export const PART_KINDS: Readonly<Record<string, PartKind>> = {
  'edge-sensor': edgeSensor,
  'flying-saw': flyingSaw,
  knife,
};
