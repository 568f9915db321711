/** How fast a recorded line ran, so that a sweep can speak of its speed in the twin's unit. */
import { TICKS_PER_SECOND } from '../../motion/time.js';
import type { TraceOptions } from '../../traces/recording.js';
import { openTraceFeed } from '../../traces/trace-feed.js';
import type { Definition } from '../../twin/definition.js';
import type { FeedSample } from '../../twin/feed.js';
import { Simulation } from '../../twin/simulation.js';

const WINDOW_TICKS = TICKS_PER_SECOND / 5;
/** Below this share of its usual speed, a line is standing or creeping. */
const RUNNING_SHARE = 0.1;

/** The speed below which half of the travel was made. Neither long stops nor a spike can move it far. */
function usualSpeed(speeds: readonly number[]): number {
  let left = speeds.reduce((sum, speed) => sum + speed, 0) / 2;
  for (const speed of speeds.toSorted((a, b) => a - b)) {
    left -= speed;
    if (left <= 0) return speed;
  }
  return 0;
}

/** The first master's mean speed while it runs, as recorded. Nothing if the recording does not move it forwards. */
export async function meanSpeedOf(
  definition: Definition,
  { file, options }: { file: string; options: TraceOptions },
): Promise<number | undefined> {
  const feed = await openTraceFeed(file, { ...options, speed: undefined, loop: false });
  try {
    const { state, rig } = new Simulation(definition, { feed: feed.start });
    const signal = state.masters[0]?.fed ?? -1;
    if (signal < 0) return undefined;
    const sample: FeedSample = { positions: [...feed.start.positions], edges: [] };
    const speeds: number[] = [];
    for (let end = WINDOW_TICKS; end <= (feed.ticks ?? 0); end += WINDOW_TICKS) {
      await feed.ready(end);
      const before = sample.positions[signal];
      for (let tick = end - WINDOW_TICKS + 1; tick <= end; tick++) feed.read(tick, sample);
      sample.edges.length = 0;
      if (sample.positions[signal] > before) speeds.push(sample.positions[signal] - before);
    }
    const least = usualSpeed(speeds) * RUNNING_SHARE;
    const running = speeds.filter((speed) => speed >= least);
    if (running.length === 0) return undefined;
    const counts = running.reduce((sum, speed) => sum + speed, 0) / running.length;
    return Number(((counts * TICKS_PER_SECOND) / WINDOW_TICKS / rig.masters[0].countsPerUnit).toPrecision(5));
  } finally {
    await feed.close();
  }
}
