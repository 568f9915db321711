import { TICK_MILLISECONDS } from '../motion/time.js';
import type { TwinDescription } from '../twin/tick.js';
import { lineDashboard } from './line-dashboard.js';

export const CUT_TO_LENGTH: TwinDescription = {
  name: 'cut-to-length',
  description: 'A flying saw cuts moving stock to length.',
  unit: 'in',
  dialect: '6k',
  tickMilliseconds: TICK_MILLISECONDS,
  parameters: { speed: 6, length: 36 },
  masters: [{ name: 'stock', port: 'enc1', countsPerUnit: 8000 }],
  axes: [
    { axis: 'axis1', name: 'carriage', countsPerUnit: 8000 },
    { axis: 'axis2', name: 'saw', countsPerUnit: 8000 },
  ],
  quality: { name: 'length', unit: 'in', lowerLimit: -0.02, upperLimit: 0.02 },
};

/** The text of every file in dashboards/, by its name. */
export function bundledDashboards(): Record<string, string> {
  return { [`${CUT_TO_LENGTH.name}.json`]: `${JSON.stringify(lineDashboard(CUT_TO_LENGTH), null, 2)}\n` };
}
