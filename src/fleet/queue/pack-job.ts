/** A job as it travels: with the content of its recording or journal, and without the place where that was. */
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import type { ForkJob, SweepJob } from '../../analytics/sweep/job.js';
import { openStore } from '../../journal/open-store.js';
import { openAt } from '../../journal/opening.js';
import { frameRecord } from '../../journal/record.js';
import { JournalDamage, type JournalStore } from '../../journal/store.js';
import type { AccessOptions } from '../../publish/server-address.js';
import { describeFileFault } from '../../text/file-fault.js';
import { InputError } from '../../text/input-error.js';
import { isInfluxUrl } from '../../traces/influx/range-url.js';
import { openRecording } from '../../traces/open-recording.js';
import { type Parcel, type Pieces, packParcel, refuseSize } from './parcel.js';
import { encode } from './protocol.js';
import { rangeAsCsv } from './range-csv.js';
import type { TravellingJob } from './unpack-job.js';
import type { WorkQueue } from './work-queue.js';

export interface PackedJob {
  parcels: { job: Parcel; data: Parcel };
  /** What the user calls the recording or journal. It holds no secret. */
  source: string | undefined;
}

async function* fileContent(file: string): AsyncGenerator<Buffer> {
  try {
    refuseSize((await stat(file)).size, file);
    yield* createReadStream(file);
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(describeFileFault(error), { file });
  }
}

/** From the checkpoint that a fork would start at, to its last tick. */
async function* forkedRecords(store: JournalStore, { tick, ticks }: ForkJob): AsyncGenerator<Buffer> {
  const { simulation, entries } = await openAt(store, Math.max(0, tick - 1));
  await entries.return();
  let reached = 0;
  try {
    for await (const record of store.read(simulation.tick)) {
      yield frameRecord(record);
      reached = record.tick;
      if (reached > ticks) return;
    }
  } catch (error) {
    if (!(error instanceof JournalDamage) || reached < ticks) throw error;
  }
}

export async function packJob(queue: WorkQueue, job: SweepJob, access: AccessOptions): Promise<PackedJob> {
  const pack = async (travelling: TravellingJob, data: Pieces, source?: string): Promise<PackedJob> => ({
    parcels: { job: await packParcel(queue, [encode(travelling)]), data: await packParcel(queue, data, source) },
    source,
  });
  if (job.kind === 'fork') {
    const { kind, tick, ticks, set } = job;
    const store = await openStore(job.journal, access);
    return pack({ kind, tick, ticks, set }, forkedRecords(store, job), store.label).finally(() => store.close());
  }
  const { kind, definition, ticks, trace } = job;
  if (!trace) return pack({ kind, definition, ticks }, []);
  const { file, options, meanSpeed } = trace;
  if (!isInfluxUrl(file))
    return pack({ kind, definition, ticks, trace: { options, meanSpeed } }, fileContent(file), file);
  const range = await openRecording(file, options);
  const plain = { ...options, encoding: undefined, timeUnit: 'ns', decimal: undefined };
  return pack({ kind, definition, ticks, trace: { options: plain, meanSpeed } }, rangeAsCsv(range), range.file);
}
