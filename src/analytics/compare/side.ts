/** One of the two runs of a comparison, which can be played a stretch at a time. */
import type { Replay } from '../../journal/replay.js';
import type { Feed } from '../../twin/feed.js';
import { type Recorder, runSimulation } from '../../twin/run.js';
import type { Simulation } from '../../twin/simulation.js';

export interface Side {
  simulation: Simulation;
  lastTick: number;
  /** It stops short where a journal is damaged. */
  playTo(through: number, recorders: readonly Recorder[]): Promise<void>;
}

/** The feed is still the caller's to close. */
export function simulatedSide(simulation: Simulation, lastTick: number, feed?: Feed): Side {
  const kept = feed && {
    start: feed.start,
    ticks: feed.ticks,
    ready: feed.ready.bind(feed),
    read: feed.read.bind(feed),
    close: async (): Promise<void> => {},
  };
  return {
    simulation,
    lastTick,
    playTo: (through, recorders) => runSimulation(simulation, { through, recorders, feed: kept }),
  };
}

export function replayedSide(replay: Replay, lastTick: number): Side {
  return {
    simulation: replay.simulation,
    lastTick,
    playTo: (through, recorders) => replay.run({ through, recorders }),
  };
}
