/** Appends to a local journal at once, and copies it to a stream in the background. */
import { secondsAt } from '../../motion/time.js';
import { DeliveryError } from '../../twin/sink.js';
import { HEAD_BYTES, type JournalPosition, type JournalRecord } from '../record.js';
import type { Appender, JournalStore } from '../store.js';
import type { JetStreamServer } from './server.js';
import { RecordsLost, type StreamWriter } from './stream-writer.js';

/** Past this, records wait in the local journal alone. */
const MOST_HELD_BYTES = 256 << 10;

export interface Mirror {
  local: JournalStore;
  appender: Appender;
  server: JetStreamServer;
  /** Nothing while a new journal's name is not known. */
  writer: StreamWriter | undefined;
  claim(): Promise<StreamWriter>;
  onFirstRecord(record: JournalRecord): void;
  isRemoteAuthority: boolean;
  notify(message: string): void;
}

/** The records that follow `position`, or all that are kept if those are gone. */
export async function* recordsAfter(store: JournalStore, position: JournalPosition): AsyncGenerator<JournalRecord> {
  // A tick earlier, since a checkpoint at the same tick may be later in the journal.
  for await (const record of store.read(position.tick - 1)) if (record.sequence > position.sequence) yield record;
}

export class MirrorAppender implements Appender {
  private held: JournalRecord[] = [];
  private heldBytes = 0;
  private copying: Promise<void> | undefined;
  private failure: Error | undefined;

  constructor(private readonly mirror: Mirror) {}

  get stored(): JournalPosition {
    return this.mirror.isRemoteAuthority ? this.copied : this.mirror.appender.stored;
  }

  append(record: JournalRecord): void {
    if (this.failure) throw this.failure;
    if (record.sequence === 1) this.mirror.onFirstRecord(record);
    this.mirror.appender.append(record);
    this.heldBytes += HEAD_BYTES + record.body.length;
    if (this.heldBytes > MOST_HELD_BYTES) this.held = [];
    else this.held.push(record);
    this.copying ??= this.copy();
  }

  ready(): Promise<void> | undefined {
    return this.mirror.appender.ready();
  }

  /** Copies what an earlier process left uncopied. From then on, the server is waited for however long it is away. */
  async start(): Promise<void> {
    if (this.isBehind) this.copying = this.copy();
    // A journal's writer carries on from `stored`, which must therefore be the end of both.
    if (this.mirror.isRemoteAuthority) await this.copying;
    if (this.failure) throw this.failure;
    this.mirror.server.patientUntil = Number.POSITIVE_INFINITY;
  }

  async close(): Promise<void> {
    this.mirror.server.patientUntil = 0;
    // The local journal is made safe first, in case the wait for the server is cut short.
    await this.mirror.appender.close().finally(() => this.copying);
    if (this.failure) throw this.failure;
  }

  private get copied(): JournalPosition {
    const { sequence = 0, tick = 0 } = this.mirror.writer?.stored ?? {};
    return { sequence, tick };
  }

  private get isBehind(): boolean {
    return this.copied.sequence < this.mirror.appender.stored.sequence;
  }

  private async copy(): Promise<void> {
    const { mirror } = this;
    try {
      do {
        await this.copySome().catch((error: unknown) => {
          if (!(error instanceof RecordsLost) || mirror.isRemoteAuthority) throw error;
          mirror.notify(`NATS server at ${mirror.server.origin} has lost part of the journal, which is copied again`);
          mirror.writer = undefined;
        });
      } while (this.isBehind);
    } catch (error) {
      const reason = (error as Error).message.replace(/\.$/, '');
      const kept = `NATS confirmed this run up to ${secondsAt(this.copied.tick)} s, and ${mirror.local.label} has it all`;
      this.failure = new DeliveryError(`${reason}. ${kept}.`);
    }
    this.copying = undefined;
  }

  private async copySome(): Promise<void> {
    this.mirror.writer ??= await this.mirror.claim();
    const { writer } = this.mirror;
    const held = this.held.splice(0).filter(({ sequence }) => sequence > writer.stored.sequence);
    this.heldBytes = 0;
    if (held[0]?.sequence === writer.stored.sequence + 1) await writer.write(held);
    else await this.copyFromLocal(writer);
  }

  private async copyFromLocal(writer: StreamWriter): Promise<void> {
    const { local, notify } = this.mirror;
    const records: JournalRecord[] = [];
    let bytes = 0;
    // Read before any is sent: while the server is waited for, retention may remove the files.
    for await (const record of recordsAfter(local, writer.stored)) {
      records.push(record);
      bytes += HEAD_BYTES + record.body.length;
      if (bytes > 8 * MOST_HELD_BYTES) break;
    }
    const [first] = records;
    if (!first) throw new DeliveryError(`the journal in ${local.label} has lost its end`);
    if (writer.stored.sequence === 0 || first.sequence === writer.stored.sequence + 1) return writer.write(records);
    notify(`retention removed records that NATS never got, so its journal now begins at ${secondsAt(first.tick)} s`);
    await writer.startOver(first);
  }
}
