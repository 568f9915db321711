/** The stream that holds one journal, on one subject. */
import { DiscardPolicy, StorageType } from '@nats-io/jetstream';
import { type Message, readStanding, type Standing, standingHeaders } from './message.js';
import { checkName, describeJournal, STREAM_PREFIX } from './names.js';
import type { JetStreamServer } from './server.js';

const NO_STREAM = 10059;
const WRONG_LAST_SEQUENCE = 10071;
const MESSAGE_BYTES = 128 << 10;
/** More than a message's headers and the server's own frame take, apart from the subject. */
const ENVELOPE_BYTES = 200;

export interface Bounds {
  first: number;
  last: number;
}

export class JournalStream {
  readonly label: string;
  /** What a message takes on the server beside its data. */
  readonly envelopeBytes: number;
  readonly mostDataBytes: number;
  private readonly stream: string;
  private readonly subject: string;

  constructor(
    readonly server: JetStreamServer,
    readonly name: string,
    private readonly twin?: string,
  ) {
    checkName(name);
    this.label = `${server.origin}/${name}`;
    this.stream = STREAM_PREFIX + name;
    this.subject = `lineshaft-journal.${name}`;
    this.envelopeBytes = ENVELOPE_BYTES + this.subject.length;
    // Half, because a message that is read back comes in base 64.
    const allowed = server.mostPayloadBytes / 2 - this.envelopeBytes;
    this.mostDataBytes = Math.max(ENVELOPE_BYTES, Math.min(MESSAGE_BYTES, Math.floor(allowed)));
  }

  /** Nothing if there is no such stream. */
  async bounds(): Promise<Bounds | undefined> {
    const info = await this.server.ask(() => this.server.manager.streams.info(this.stream), NO_STREAM);
    return info && { first: Math.max(1, info.state.first_seq), last: info.state.last_seq };
  }

  /** A stream that is there is left as it is, so its owner may give it replicas. */
  async create(): Promise<void> {
    if (await this.bounds()) return;
    const config = {
      name: this.stream,
      description: describeJournal(this.twin),
      subjects: [this.subject],
      storage: StorageType.File,
      discard: DiscardPolicy.New,
    };
    await this.server.ask(() => this.server.manager.streams.add(config));
  }

  async get(at: number): Promise<Message | undefined> {
    const found = await this.server.ask(
      () => this.server.manager.streams.getMessage(this.stream, { seq: at }),
      NO_STREAM,
    );
    if (!found) return undefined;
    const { buffer, byteOffset, byteLength } = found.data;
    return { at, standing: readStanding(found.header), data: Buffer.from(buffer, byteOffset, byteLength) };
  }

  /** Stores message `at`, but only straight after the one before it. False if the stream stands elsewhere. */
  async put(at: number, standing: Standing, data: Buffer): Promise<boolean> {
    const { server, subject, stream } = this;
    const publish = async (): Promise<unknown> => {
      const options = { headers: standingHeaders(standing), expect: { lastSubjectSequence: at - 1 } };
      try {
        return await server.manager.jetstream().publish(subject, data, options);
      } catch (error) {
        // Nobody listens for a stream that is gone, and only asking for it tells that from a server that is starting.
        if ((error as Error).name === 'JetStreamNotEnabled') await server.manager.streams.info(stream);
        throw error;
      }
    };
    if (await server.ask(publish, WRONG_LAST_SEQUENCE, NO_STREAM)) return true;
    // An earlier attempt may have been stored and its answer lost. Unlike a message id, this holds after any delay.
    return (await this.get(at))?.standing?.writer === standing.writer;
  }

  async removeBefore(at: number): Promise<void> {
    await this.server.ask(() => this.server.manager.streams.purge(this.stream, { seq: at }));
  }

  /**
   * By halving, the last standing of which `holds` is true and the first of which it is not. It must be true of all
   * before some message and of none after. Damaged messages are stepped over.
   */
  async bisect({ first, last }: Bounds, holds: (standing: Standing) => boolean): Promise<(Standing | undefined)[]> {
    let before: Standing | undefined;
    let after: Standing | undefined;
    for (let low = first, high = last; low <= high; ) {
      const middle = Math.floor((low + high) / 2);
      let at = middle;
      let standing: Standing | undefined;
      while (!standing && at <= high) standing = (await this.get(at++))?.standing;
      if (standing && holds(standing)) [before, low] = [standing, at];
      else [after, high] = [standing ?? after, middle - 1];
    }
    return [before, after];
  }
}
