/** Joins a live twin to the servers that need more than a sink. Each client is loaded only when it is asked for. */
import type { ListenOptions } from '../commands/listen.js';
import { extentOf } from '../journal/extent.js';
import type { MirrorOptions } from '../journal/jetstream/mirrored-store.js';
import type { JournalStore } from '../journal/store.js';
import { secondsAt } from '../motion/time.js';
import type { Health } from '../publish/influx/health.js';
import type { InfluxSinkOptions } from '../publish/influx/sink.js';
import type { InfluxProjection } from './influx-projection/projection.js';
import type { LiveTwin } from './live-twin.js';

function healthOf({ simulation, lateness }: LiveTwin, projection: InfluxProjection): () => Health | undefined {
  const firstTick = simulation.tick;
  const sinceLast = lateness.intervals();
  return () => {
    const { tick, stale } = simulation;
    if (tick === firstTick) return undefined;
    const { ticks, p99Milliseconds, worstMilliseconds } = sinceLast();
    const late = ticks > 0 && { lateness_p99: p99Milliseconds, lateness_max: worstMilliseconds };
    return { ...late, lag: secondsAt(projection.lagTicks), stale: Number(stale), tick };
  };
}

/** Keeps a database in step with the twin's journal, also across outages and restarts, and reports its health there. */
export async function projectToInflux(
  twin: LiveTwin,
  url: string,
  options: InfluxSinkOptions = {},
): Promise<InfluxProjection> {
  const { openInfluxProjection } = await import('./influx-projection/projection.js');
  const { HealthWriter } = await import('../publish/influx/health.js');
  const projection = await openInfluxProjection(url, twin, options);
  twin.addRecorder(projection);
  const health = new HealthWriter(url, twin.info, healthOf(twin, projection), options);
  // Only the closed journal knows whether the run has ended or was cut off.
  const hasEnded = (): Promise<boolean> =>
    extentOf(twin.store).then(
      ({ closed }) => closed,
      () => false,
    );
  twin.closeLast({ close: async () => health.close(await hasEnded()) });
  return projection;
}

/** Lets whoever can publish on these servers command the twin. */
export async function takeCommands(twin: LiveTwin, options: ListenOptions): Promise<void> {
  const { listenForCommands } = await import('../commands/listen.js');
  twin.closeLast(await listenForCommands(options, twin.desk, twin.name));
}

/** For `FolderOptions.mirror`: copies the journal to JetStream, under the names of its twin and run. */
export function mirrorToNats(url: string, options: MirrorOptions): (local: JournalStore) => Promise<JournalStore> {
  return async (local) => {
    const { openMirroredStore } = await import('../journal/jetstream/mirrored-store.js');
    return openMirroredStore(local, url, undefined, options);
  };
}
