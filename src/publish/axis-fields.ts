import type { AxisTick } from '../twin/tick.js';

/** An axis's numbers, as they are named in MQTT and InfluxDB. */
export const AXIS_FIELDS = [
  'command',
  'actual',
  'error',
  'velocity',
  'ratio',
  'master',
  'cyclePosition',
  'cycle',
  'status',
  'torque',
  'real',
  'residual',
] as const satisfies readonly (keyof AxisTick)[];
