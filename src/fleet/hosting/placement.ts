/** Which worker should have which twin. All workers reckon alike, and compare-and-set settles it when they differ. */
import type { TwinRecord, WorkerRecord } from './records.js';

const FIRST_RETRY_MILLISECONDS = 2000;
const LONGEST_RETRY_MILLISECONDS = 300_000;

/** How long the record must stand still before the twin may be taken. */
export function freeAfterMilliseconds({ state, lease, failure }: TwinRecord): number {
  if (state === 'ended') return Number.POSITIVE_INFINITY;
  if (lease) return lease.milliseconds;
  if (state !== 'failed') return 0;
  return Math.min(LONGEST_RETRY_MILLISECONDS, FIRST_RETRY_MILLISECONDS * 2 ** ((failure?.count ?? 1) - 1));
}

export function loadOf({ id }: WorkerRecord, twins: readonly TwinRecord[]): number {
  return twins.filter(({ lease }) => lease?.id === id).length;
}

export function canTake(worker: WorkerRecord, twin: TwinRecord, twins: readonly TwinRecord[]): boolean {
  const suits = worker.hasBroker || !twin.needsBroker;
  return suits && worker.id !== twin.lease?.id && loadOf(worker, twins) < worker.mostTwins;
}

/** The one that was asked for; else the least loaded, but last of all one that the twin has just left or failed on. */
export function bestWorker(
  twin: TwinRecord,
  workers: readonly WorkerRecord[],
  twins: readonly TwinRecord[],
): WorkerRecord | undefined {
  const rank = ({ name }: WorkerRecord): number =>
    name === twin.move?.to ? 0 : name === twin.move?.from || name === twin.failure?.worker ? 2 : 1;
  return workers
    .filter((worker) => canTake(worker, twin, twins))
    .sort((a, b) => rank(a) - rank(b) || loadOf(a, twins) - loadOf(b, twins) || (a.id < b.id ? -1 : 1))[0];
}

/** A twin that `giver` should pass to a worker with at least two fewer. One moves at a time. */
export function surplus(
  giver: WorkerRecord,
  workers: readonly WorkerRecord[],
  twins: readonly TwinRecord[],
): { twin: TwinRecord; to: string } | undefined {
  if (twins.some(({ move }) => move)) return undefined;
  for (const twin of twins) {
    if (twin.lease?.id !== giver.id || twin.state !== 'running' || twin.isPinned) continue;
    const taker = bestWorker(twin, workers, twins);
    if (taker && taker.name !== twin.failure?.worker && loadOf(taker, twins) + 2 <= loadOf(giver, twins))
      return { twin, to: taker.name };
  }
  return undefined;
}
