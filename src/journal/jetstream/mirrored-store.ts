/** A local journal with a copy in JetStream, for a run whose clock cannot wait for a server. */
import { secondsAt } from '../../motion/time.js';
import { InputError, type Notice } from '../../text/input-error.js';
import { decodeCheckpoint, type JournalHeader } from '../checkpoint.js';
import type { JournalPosition, JournalRecord } from '../record.js';
import { powerUp } from '../snapshot.js';
import type { Appender, JournalStore, Retention } from '../store.js';
import { connectJetStream, JetStreamStore } from './jetstream-store.js';
import { markOf, type RecordMark } from './message.js';
import { MirrorAppender, recordsAfter } from './mirror-appender.js';
import { checkName, journalName } from './names.js';
import type { JetStreamOptions, JetStreamServer } from './server.js';
import { JournalStream } from './stream.js';
import { readEnd } from './stream-reader.js';
import { StreamWriter } from './stream-writer.js';

export interface MirrorOptions extends JetStreamOptions {
  /**
   * Whose word an appender's `stored` is. With `remote`, it is only what JetStream has confirmed, so nothing downstream
   * sees a tick that a successor would lack, and a server that loses records stops the run.
   */
  authority?: 'local' | 'remote';
  /** With `latest`, an empty folder is filled only from the last checkpoint, and earlier ticks are read from JetStream. */
  fill?: 'all' | 'latest';
  /** The twin whose name finds this journal in a URL. The default is the one that the journal records. */
  twin?: string;
  /** Hears when the server goes and comes back. */
  onNotice?(message: string): void;
}

/** The default is `journalName(twin, run)`. */
export type MirrorName = string | ((header: JournalHeader) => string) | undefined;

/** Nothing if the store does not hold that record. */
async function markAt(store: JournalStore, { sequence, tick }: JournalPosition): Promise<RecordMark | undefined> {
  for await (const record of recordsAfter(store, { sequence: sequence - 1, tick }))
    return record.sequence === sequence ? markOf(record) : undefined;
  return undefined;
}

export class MirroredStore implements JournalStore {
  readonly label: string;
  private stream: JournalStream | undefined;
  /** The tick at which the local journal begins, if the copy has more. */
  private filledFromTick = Number.NEGATIVE_INFINITY;

  constructor(
    private readonly local: JournalStore,
    private readonly server: JetStreamServer,
    private readonly name: MirrorName,
    private readonly options: MirrorOptions,
  ) {
    this.label = local.label;
    if (typeof name === 'string') this.stream = new JournalStream(server, name, options.twin);
    server.onOutage = (reason) =>
      this.notify(
        reason === undefined
          ? `NATS server at ${server.origin} is back, and the journal is catching up`
          : `NATS server at ${server.origin}: ${reason}; the journal goes on in ${local.label}`,
      );
  }

  get notices(): Notice[] {
    return this.local.notices;
  }

  /** Where the copy is. For a new journal that is named after its run, it is known from the first record on. */
  get remoteLabel(): string | undefined {
    return this.stream?.label;
  }

  async isEmpty(): Promise<boolean> {
    return (await this.source()).isEmpty();
  }

  async *read(tick: number): AsyncGenerator<JournalRecord> {
    const source = tick < this.filledFromTick ? new JetStreamStore(await this.findStream()) : await this.source();
    yield* source.read(tick);
  }

  /** Fences off the copy's earlier writer, and brings whichever journal is behind up to the other. */
  async openAppender(retention: Retention = {}): Promise<Appender> {
    const { local, server } = this;
    const appender = await local.openAppender(retention);
    try {
      if (appender.stored.sequence > 0 || typeof this.name === 'string') await this.findStream();
      const writer = this.stream && (await this.takeOver(this.stream, appender, retention));
      const mirror = new MirrorAppender({
        local,
        appender,
        server,
        writer,
        claim: async () => StreamWriter.claim(await this.findStream(), retention),
        onFirstRecord: (record) => this.stream ?? this.nameAfter(record),
        isRemoteAuthority: this.options.authority === 'remote',
        notify: (message) => this.notify(message),
      });
      await mirror.start();
      return mirror;
    } catch (error) {
      await appender.close().catch(() => {});
      throw error;
    }
  }

  async close(): Promise<void> {
    await this.server.close().finally(() => this.local.close());
  }

  private notify(message: string): void {
    this.options.onNotice?.(message);
  }

  /** The copy is read only where there is no local journal yet. */
  private async source(): Promise<JournalStore> {
    const isRemote = typeof this.name === 'string' && (await this.local.isEmpty());
    return isRemote ? new JetStreamStore(await this.findStream()) : this.local;
  }

  private nameAfter({ body }: JournalRecord): JournalStream {
    const { name, server, options } = this;
    const { header } = decodeCheckpoint(body);
    const twin = powerUp(header).rig.twin.name;
    const text = typeof name === 'string' ? name : (name?.(header) ?? journalName(twin, header.run));
    this.stream ??= new JournalStream(server, text, options.twin ?? twin);
    return this.stream;
  }

  private async findStream(): Promise<JournalStream> {
    if (this.stream) return this.stream;
    for await (const record of this.local.read(Number.POSITIVE_INFINITY)) return this.nameAfter(record);
    throw new InputError('the journal holds no checkpoint', { file: this.label });
  }

  private async takeOver(stream: JournalStream, appender: Appender, retention: Retention): Promise<StreamWriter> {
    const remote = new JetStreamStore(stream);
    // Before the fence, so that a stale folder does not stop the rightful writer; and after it, when the end stands still.
    await this.refuseFork(remote, (await readEnd(stream)).standing.stored, appender.stored);
    const writer = await StreamWriter.claim(stream, retention);
    await this.refuseFork(remote, writer.stored, appender.stored);
    if (writer.stored.sequence > appender.stored.sequence) await this.fill(appender, remote);
    return writer;
  }

  private async fill(appender: Appender, remote: JournalStore): Promise<void> {
    const isShort = this.options.fill === 'latest' && appender.stored.sequence === 0;
    for await (const record of isShort
      ? remote.read(Number.POSITIVE_INFINITY)
      : recordsAfter(remote, appender.stored)) {
      if (isShort && appender.stored.sequence === 0) this.filledFromTick = record.tick;
      appender.append(record);
    }
  }

  /** The shorter journal's last record must be in the longer one. */
  private async refuseFork(remote: JournalStore, remoteEnd: RecordMark, localEnd: JournalPosition): Promise<void> {
    if (remoteEnd.sequence === 0 || localEnd.sequence === 0) return;
    const isRemoteLonger = remoteEnd.sequence > localEnd.sequence;
    const end = isRemoteLonger ? localEnd : remoteEnd;
    const here = await markAt(this.local, end);
    const there = isRemoteLonger ? await markAt(remote, end) : remoteEnd;
    if (here && here.tick === there?.tick && here.checksum === there.checksum) return;
    if (!here && (await this.beginsAfter(end))) return;
    const reason = `it is not the same run as ${remote.label} at ${secondsAt(end.tick)} s: another writer has carried that on`;
    throw new InputError(reason, { file: this.label });
  }

  /** Whether local retention has removed that record. */
  private async beginsAfter({ sequence }: JournalPosition): Promise<boolean> {
    for await (const first of this.local.read(-1)) return first.sequence > sequence;
    return false;
  }
}

/**
 * `natsUrl` has no path. Opening the appender brings whichever journal is shorter up to the other, so a named run resumes
 * in an empty folder. Closing the store closes the local one too.
 */
export async function openMirroredStore(
  local: JournalStore,
  natsUrl: string,
  name?: MirrorName,
  options: MirrorOptions = {},
): Promise<MirroredStore> {
  if (typeof name === 'string') checkName(name);
  return new MirroredStore(local, await connectJetStream(natsUrl, options), name, options);
}
