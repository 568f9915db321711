import { gapSensor } from './gap-sensor.js';
import { labelWeb } from './label-web.js';
import { labeller } from './labeller.js';

export const LABELLING_PARTS = {
  'label-web': labelWeb,
  'gap-sensor': gapSensor,
  labeller,
};
