/** Sets a job up in a worker's folder. The worker chooses every path, so a job has no way to name a file or a host. */
import { createWriteStream } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { z } from 'zod';
import type { SweepJob } from '../../analytics/sweep/job.js';
import { FileStore } from '../../journal/files/file-store.js';
import { HEAD_BYTES, readHead, readRecord } from '../../journal/record.js';
import type { TraceOptions } from '../../traces/recording.js';
import type { Definition } from '../../twin/definition.js';
import { fetchParcel } from './parcel.js';
import { decode, type Order, valuesSchema } from './protocol.js';
import type { WorkQueue } from './work-queue.js';

const whole = z.number().int().nonnegative();
const isObject = (value: unknown): boolean => typeof value === 'object' && value !== null;
/** A definition and a trace's options name nothing that is opened, and are checked in full when a point is built. */
const travellingSchema = z.discriminatedUnion('kind', [
  z.strictObject({
    kind: z.literal('twin'),
    definition: z.custom<Definition>(isObject),
    ticks: whole.optional(),
    trace: z.strictObject({ options: z.custom<TraceOptions>(isObject), meanSpeed: z.number().optional() }).optional(),
  }),
  z.strictObject({ kind: z.literal('fork'), tick: whole, ticks: whole, set: valuesSchema }),
]);
export type TravellingJob = z.infer<typeof travellingSchema>;

/** The name of the recording or journal in the folder, and so in a worker's messages. */
export const DATA_NAME = 'sweep-data';

async function writeJournal(pieces: AsyncIterable<Buffer>, folder: string): Promise<void> {
  const appender = await new FileStore(folder).openAppender();
  try {
    let rest = Buffer.alloc(0);
    for await (const piece of pieces) {
      rest = Buffer.concat([rest, piece]);
      for (let head = readHead(rest); head && rest.length >= HEAD_BYTES + head.bodyBytes; head = readHead(rest)) {
        const record = readRecord(rest);
        if (typeof record === 'string') throw new Error(record);
        appender.append(record);
        await appender.ready();
        rest = rest.subarray(HEAD_BYTES + head.bodyBytes);
      }
    }
  } finally {
    await appender.close();
  }
}

export async function unpackJob(queue: WorkQueue, order: Order, folder: string): Promise<SweepJob> {
  const job = decode(travellingSchema, await buffer(fetchParcel(queue, order, 'job')));
  if (!job) throw new Error('the job is not of a form that a worker takes');
  const place = join(folder, DATA_NAME);
  if (job.kind === 'fork') {
    await writeJournal(fetchParcel(queue, order, 'data'), place);
    return { ...job, journal: place };
  }
  if (job.trace) await pipeline(fetchParcel(queue, order, 'data'), createWriteStream(place));
  return { ...job, trace: job.trace && { ...job.trace, file: place } };
}
