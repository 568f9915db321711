import { bundledTwins } from '../twin/load/bundled.js';
import { loadTarget } from '../twin/load/load-target.js';
import { describeTwin } from '../twin/observe.js';
import { Simulation } from '../twin/simulation.js';
import type { TwinDescription } from '../twin/tick.js';
import { dashboardText } from './frame.js';
import { lineDashboard } from './line-dashboard.js';
import { plantDashboard } from './plant-dashboard.js';
import { whatIfDashboard } from './what-if-dashboard.js';

export function describeBundledTwin(name: string): TwinDescription {
  return describeTwin(new Simulation(loadTarget(name).definition));
}

/** The text of every file in dashboards/, by its name. */
export function bundledDashboards(): Record<string, string> {
  const lines = bundledTwins().map((name) => [name, lineDashboard(describeBundledTwin(name))] as const);
  const all = [...lines, ['plant', plantDashboard()] as const, ['what-if', whatIfDashboard()] as const];
  return Object.fromEntries(all.map(([name, dashboard]) => [`${name}.json`, dashboardText(dashboard)]));
}
