/** Starts or resumes a live twin whose journal is a folder: one that is named, or one on the shelf. */
import { rmSync } from 'node:fs';
import { type Extent, extentOf } from '../journal/extent.js';
import { FileStore } from '../journal/files/file-store.js';
import { JournalTaken } from '../journal/files/lock.js';
import { segmentFor } from '../journal/files/segment.js';
import type { JournalStore } from '../journal/store.js';
import { secondsAt } from '../motion/time.js';
import { InputError, type Notice } from '../text/input-error.js';
import type { Feed } from '../twin/feed.js';
import { newRunId } from '../twin/run.js';
import type { Simulation } from '../twin/simulation.js';
import { JournalShelf, SHELF_RETENTION } from './journal-shelf.js';
import { type LiveOptions, LiveTwin } from './live-twin.js';
import { differenceFrom, isLive, windTo } from './same-run.js';

/** A twin at time 0. */
export interface LiveTarget {
  simulation: Simulation;
  /** For a resumed run, a recording is wound on, and a `LiveFeed` is told where the twin stands. */
  feed?: Feed;
}

export interface FolderOptions extends LiveOptions {
  /** Gives the store that is used in the folder's place, such as one that also copies it to a server. */
  mirror?(local: JournalStore): Promise<JournalStore>;
}

async function withStore(
  folder: string,
  { mirror }: FolderOptions,
  open: (store: JournalStore) => Promise<LiveTwin>,
): Promise<LiveTwin> {
  const local = new FileStore(folder);
  const store = (await mirror?.(local)) ?? local;
  return open(store).catch(async (error: unknown) => {
    await store.close().catch(() => {});
    throw error;
  });
}

function resume(folder: string, target: LiveTarget, options: FolderOptions): Promise<LiveTwin> {
  const { simulation, feed } = target;
  const another = (difference: string): InputError =>
    new InputError(`this is the journal of another run: ${difference}`, {
      file: folder,
    });
  return withStore(folder, options, (store) =>
    LiveTwin.resume(store, {
      ...options,
      accept: async (header, resumed) => {
        const difference = differenceFrom(header, simulation.definition, feed);
        if (difference) throw another(difference);
        if (isLive(feed)) feed.resumeFrom(resumed);
        else if (feed && !(await windTo(feed, resumed)))
          throw another(`its recording had other positions at ${secondsAt(resumed.tick)} s`);
        return feed;
      },
    }),
  );
}

/** Resumes the journal in the folder, or starts one if there is none. Throws an `InputError` if it is another run's. */
export async function openInFolder(folder: string, target: LiveTarget, options: FolderOptions = {}): Promise<LiveTwin> {
  if (!(await new FileStore(folder).isEmpty())) return resume(folder, target, options);
  const discard = (): void => rmSync(segmentFor(folder, 0).path);
  return withStore(folder, options, (store) =>
    LiveTwin.start(store, target.simulation, { ...options, feed: target.feed, discard }),
  );
}

async function extentIfReadable(folder: string): Promise<Extent | undefined> {
  return extentOf(new FileStore(folder)).catch((error: unknown) => {
    if (error instanceof InputError) return undefined;
    throw error;
  });
}

/**
 * Resumes the target's latest run under `root` if that was cut off, and otherwise starts a new one beside it.
 * `reopen` gives the target afresh, since a recording that was wound on in vain cannot be wound back.
 */
export async function openOnShelf(
  root: string,
  first: LiveTarget,
  reopen: () => Promise<LiveTarget>,
  { retention = SHELF_RETENTION, ...rest }: FolderOptions = {},
): Promise<LiveTwin> {
  const options = { ...rest, retention };
  const shelf = new JournalShelf(root, first.simulation.rig.twin.name);
  const notices: Notice[] = [];
  let target = first;
  for (const { folder } of shelf.runs()) {
    const extent = await extentIfReadable(folder);
    if (!extent || differenceFrom(extent.header, target.simulation.definition, target.feed)) continue;
    if (extent.closed || extent.lastTick > (options.through ?? Number.POSITIVE_INFINITY)) break;
    try {
      return await resume(folder, target, options);
    } catch (error) {
      if (error instanceof JournalTaken) {
        notices.push({ file: folder, message: `${error.reason}, so this is another run beside it` });
        continue;
      }
      if (!(error instanceof InputError && error.file?.startsWith(folder))) throw error;
      notices.push({ file: error.file, message: `its run was cut off, but is not resumed: ${error.reason}` });
      await target.feed?.close();
      target = await reopen();
      break;
    }
  }
  for (const file of shelf.makeRoom()) notices.push({ file, message: 'this old journal is removed, to make room' });
  const run = newRunId();
  const folder = shelf.folderOf(run);
  const discard = (): void => rmSync(folder, { recursive: true });
  const twin = await withStore(folder, options, (store) =>
    LiveTwin.start(store, target.simulation, { ...options, run, feed: target.feed, discard }),
  );
  twin.notices.push(...notices);
  return twin;
}
