/** Joins a live twin to the servers that need more than a sink. Each client is loaded only when it is asked for. */
import type { ListenOptions } from '../commands/listen.js';
import type { MirrorOptions } from '../journal/jetstream/mirrored-store.js';
import type { JournalStore } from '../journal/store.js';
import type { InfluxSinkOptions } from '../publish/influx-sink.js';
import type { InfluxProjection } from './influx-projection.js';
import type { LiveTwin } from './live-twin.js';

/** Keeps a database in step with the twin's journal, also across outages and restarts. */
export async function projectToInflux(
  twin: LiveTwin,
  url: string,
  options: InfluxSinkOptions = {},
): Promise<InfluxProjection> {
  const { openInfluxProjection } = await import('./influx-projection.js');
  const projection = await openInfluxProjection(url, twin, options);
  twin.addRecorder(projection);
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
