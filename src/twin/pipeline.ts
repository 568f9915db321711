/** The one pipeline. Every way of running a twin is a clock, `simulate`, and subscribers. */
import { map, type OperatorFunction } from 'rxjs';
import { ticksCovering } from '../motion/time.js';
import { parseMilliseconds } from '../text/duration.js';
import type { Feed } from './feed.js';
import { sampleTick } from './observe.js';
import type { Simulation } from './simulation.js';
import type { Tick } from './tick.js';

/**
 * Steps the simulation once for each tick of a clock, and emits it. Nothing is copied, so what a subscriber reads from
 * it holds for that tick only. A feed must also be among the clock's gates.
 */
export function simulate(simulation: Simulation, feed?: Feed): OperatorFunction<number, Simulation> {
  const { outside } = simulation;
  return map((tick) => {
    if (tick !== simulation.tick + 1)
      throw new RangeError(`the clock gave tick ${tick}, but the simulation is at ${simulation.tick}`);
    if (feed) {
      if (outside.edges.length > 0) outside.edges = [];
      outside.stale = false;
      feed.read(tick, outside);
    }
    simulation.step();
    return simulation;
  });
}

/** Each tick as a copy that can be kept. */
export function toTicks(): OperatorFunction<Simulation, Tick> {
  return map(sampleTick);
}

/** A run's length when none is asked for: the feed's, else the scenario's, else the twin's. */
export function defaultTicks({ scenario, rig }: Simulation, feed?: Feed): number {
  return feed?.ticks ?? ticksCovering(parseMilliseconds(scenario?.duration ?? rig.twin.duration, 'duration'));
}
