import { edgeSensor, flyingSaw, knife } from './cutting.js';
import type { Drawer } from './drawer.js';
import { bottleConveyor, bottleEye, filler } from './filling.js';
import { LABELLING_DRAWERS } from './labelling.js';
import { markSensor, printedWeb, registerJudge } from './printing.js';
import { ROTARY_DRAWERS } from './rotary.js';

/** How each plant part is drawn, by its `type`. The axes of a part that is not here get gauges. */
export const DRAWERS: Readonly<Record<string, Drawer | undefined>> = {
  'edge-sensor': edgeSensor,
  'flying-saw': flyingSaw,
  knife,
  'bottle-conveyor': bottleConveyor,
  'bottle-eye': bottleEye,
  filler,
  'printed-web': printedWeb,
  'mark-sensor': markSensor,
  'register-judge': registerJudge,
  ...ROTARY_DRAWERS,
  ...LABELLING_DRAWERS,
};
