import { ticksCovering } from '../../src/motion/time.js';
import { loadTarget } from '../../src/twin/load/load-target.js';
import { defaultTicks } from '../../src/twin/pipeline.js';
import { resultOf } from '../../src/twin/result.js';
import { Simulation } from '../../src/twin/simulation.js';
import type { TwinEvent } from '../../src/twin/tick.js';

/** Runs a twin or scenario that needs no recording. `each(simulation)` sees every tick. */
export function runTwin(target: string, { seconds, each, ...options }: any = {}) {
  const simulation = new Simulation(loadTarget(target, options).definition);
  const through = seconds === undefined ? defaultTicks(simulation) : ticksCovering(seconds * 1000);
  const events: TwinEvent[] = [];
  while (simulation.tick < through) {
    simulation.step();
    events.push(...simulation.events);
    each?.(simulation);
  }
  return { ...resultOf(simulation), simulation, all: events, parts: events.filter(({ kind }) => kind === 'part') };
}
