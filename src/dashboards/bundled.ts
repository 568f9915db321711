import { bundledTwins } from '../twin/load/bundled.js';
import { loadTarget } from '../twin/load/load-target.js';
import { describeTwin } from '../twin/observe.js';
import { Simulation } from '../twin/simulation.js';
import type { TwinDescription } from '../twin/tick.js';
import { lineDashboard } from './line-dashboard.js';

export function describeBundledTwin(name: string): TwinDescription {
  return describeTwin(new Simulation(loadTarget(name).definition));
}

/** The text of every file in dashboards/, by its name. */
export function bundledDashboards(): Record<string, string> {
  const json = (name: string): string => `${JSON.stringify(lineDashboard(describeBundledTwin(name)), null, 2)}\n`;
  return Object.fromEntries(bundledTwins().map((name) => [`${name}.json`, json(name)]));
}
