import { markSensor } from './mark-sensor.js';
import { printedWeb } from './printed-web.js';
import { registerJudge } from './register-judge.js';

export const PRINTING_PARTS = {
  'printed-web': printedWeb,
  'mark-sensor': markSensor,
  'register-judge': registerJudge,
};
