/**
 * The one writer of a stream. Each message names the one that it must follow, and only one is ever on its way: of
 * several, a later one could land behind another writer's. Speed comes from putting many records in a message.
 */
import { randomBytes } from 'node:crypto';
import { InputError } from '../../text/input-error.js';
import { DeliveryError } from '../../twin/sink.js';
import { frameRecord, HEAD_BYTES, type JournalRecord } from '../record.js';
import type { Retention } from '../store.js';
import { type CheckpointMark, markOf, type RecordMark, type Standing } from './message.js';
import type { JournalStream } from './stream.js';
import { readEnd } from './stream-reader.js';

const CLAIM_ATTEMPTS = 50;
/** Retention removes this part of the allowance at a time. */
const CUT = 1 / 8;

/** The server no longer has what it confirmed, as after a power cut, and no other writer has been there. */
export class RecordsLost extends DeliveryError {}

export class StreamWriter {
  /** The oldest checkpoint that is kept, once retention has looked. */
  private oldest: CheckpointMark | undefined;

  private constructor(
    private readonly stream: JournalStream,
    private readonly retention: Retention,
    private at: number,
    private standing: Standing,
  ) {}

  /** Takes the journal over with an empty message, after which the earlier writer's next one is refused. */
  static async claim(stream: JournalStream, retention: Retention): Promise<StreamWriter> {
    const writer = randomBytes(6).toString('hex');
    await stream.create();
    for (let attempt = 0; attempt < CLAIM_ATTEMPTS; attempt++) {
      const end = await readEnd(stream);
      const standing = { ...end.standing, writer, bytes: end.standing.bytes + stream.envelopeBytes };
      if (await stream.put(end.at + 1, standing, Buffer.alloc(0)))
        return new StreamWriter(stream, retention, end.at + 1, standing);
    }
    throw new InputError('another process is writing this journal, and only one may', { file: stream.label });
  }

  get stored(): RecordMark {
    return this.standing.stored;
  }

  /** Stores the records in order. One call must end before the next. */
  async write(records: readonly JournalRecord[]): Promise<void> {
    let batch: JournalRecord[] = [];
    let bytes = 0;
    for (const record of records) {
      const size = HEAD_BYTES + record.body.length;
      // A checkpoint begins a message, so that reading and retention can start there.
      if (batch.length > 0 && (record.type === 'checkpoint' || bytes + size > this.stream.mostDataBytes)) {
        await this.send(batch);
        [batch, bytes] = [[], 0];
      }
      batch.push(record);
      bytes += size;
    }
    if (batch.length > 0) await this.send(batch);
  }

  /** For a checkpoint that does not follow the last record: the journal begins anew with it. */
  async startOver(checkpoint: JournalRecord): Promise<void> {
    await this.send([checkpoint]);
    await this.keepFrom(this.standing.checkpoint);
  }

  /** In one message, or in several if it is one large record. */
  private async send(batch: readonly JournalRecord[]): Promise<void> {
    const { stream } = this;
    const data = Buffer.concat(batch.map(frameRecord));
    const isCheckpoint = batch[0].type === 'checkpoint';
    await this.prune(data.length + stream.envelopeBytes * Math.ceil(data.length / stream.mostDataBytes), isCheckpoint);
    const whole = {
      stored: markOf(batch[batch.length - 1]),
      checkpoint: isCheckpoint
        ? { at: this.at + 1, tick: batch[0].tick, bytesBefore: this.standing.bytes }
        : this.standing.checkpoint,
    };
    for (let done = 0; done < data.length; ) {
      const part = data.subarray(done, done + stream.mostDataBytes);
      done += part.length;
      const bytes = this.standing.bytes + part.length + stream.envelopeBytes;
      const standing = { ...this.standing, ...(done === data.length && whole), bytes };
      if (!(await stream.put(this.at + 1, standing, part))) throw await this.refusal();
      this.at++;
      this.standing = standing;
    }
  }

  private async refusal(): Promise<DeliveryError> {
    const { stream } = this;
    const last = (await stream.bounds())?.last ?? 0;
    const isOurs = last === 0 || (await stream.get(last))?.standing?.writer === this.standing.writer;
    const start = `the journal at ${stream.label} cannot be written`;
    if (isOurs) return new RecordsLost(`${start}: the server has lost records that it had confirmed.`);
    return new DeliveryError(`${start}: another process has taken it over.`);
  }

  /** Before the write, so that the allowance is never passed. The last checkpoint always stays. */
  private async prune(comingBytes: number, mayBeDue: boolean): Promise<void> {
    const { bytes = Number.POSITIVE_INFINITY, ticks = Number.POSITIVE_INFINITY } = this.retention;
    const { stream, standing } = this;
    const { at = 0, tick = 0, bytesBefore = 0 } = this.oldest ?? {};
    const total = standing.bytes + comingBytes;
    const isLarge = total - bytesBefore > bytes;
    const isOld = mayBeDue && standing.stored.tick - tick > ticks * (1 + CUT);
    const bounds = (isLarge || isOld) && standing.checkpoint.at > at && (await stream.bounds());
    if (!bounds) return;
    if (isLarge) {
      const [, fits] = await stream.bisect(bounds, (each) => total - each.checkpoint.bytesBefore > bytes * (1 - CUT));
      await this.keepFrom((fits ?? standing).checkpoint);
    } else {
      const [old] = await stream.bisect(bounds, (each) => each.checkpoint.tick <= standing.stored.tick - ticks);
      if (old) await this.keepFrom(old.checkpoint);
    }
  }

  private async keepFrom(checkpoint: CheckpointMark): Promise<void> {
    // To the server, a purge up to message 0 or 1 is a purge of everything.
    if (checkpoint.at > 1) await this.stream.removeBefore(checkpoint.at);
    this.oldest = checkpoint;
  }
}
