/** A journal in NATS JetStream. */
import { NATS, readNatsAddress } from '../../publish/nats/connection.js';
import { badUrl } from '../../publish/server-address.js';
import { InputError, type Notice } from '../../text/input-error.js';
import type { JournalRecord } from '../record.js';
import type { Appender, JournalStore, Retention } from '../store.js';
import { JetStreamAppender } from './jetstream-appender.js';
import { describeJournal, journalName } from './names.js';
import { type JetStreamOptions, JetStreamServer, type ListedJournal } from './server.js';
import { JournalStream } from './stream.js';
import { readEnd, readStream } from './stream-reader.js';
import { StreamWriter } from './stream-writer.js';

const MOST_LISTED = 10;

function offer(journals: readonly ListedJournal[]): string {
  if (journals.length === 0) return 'the server holds none';
  const names = journals.slice(0, MOST_LISTED).map(({ name }) => name);
  const more = journals.length > MOST_LISTED ? ` and ${journals.length - MOST_LISTED} more` : '';
  return `the server holds, latest first: ${names.join(', ')}${more}`;
}

export class JetStreamStore implements JournalStore {
  readonly label: string;
  readonly notices: Notice[] = [];

  constructor(private readonly stream: JournalStream) {
    this.label = stream.label;
  }

  async isEmpty(): Promise<boolean> {
    return (await readEnd(this.stream)).standing.stored.sequence === 0;
  }

  async *read(tick: number): AsyncGenerator<JournalRecord> {
    const { stream, label: file, notices } = this;
    const bounds = await stream.bounds();
    if (!bounds) throw new InputError(`there is no journal here; ${offer(await stream.server.journals())}`, { file });
    yield* readStream(stream, bounds, tick, (bytes) => {
      const message = `the last record is torn, as by a crash, and its ${bytes} bytes are dropped`;
      if (notices.length === 0) notices.push({ file, message });
    });
  }

  /** Fences off any earlier writer, whose next record fails. */
  async openAppender(retention: Retention = {}): Promise<Appender> {
    return new JetStreamAppender(await StreamWriter.claim(this.stream, retention));
  }

  close(): Promise<void> {
    return this.stream.server.close();
  }
}

/** For a URL without a journal's name. */
export async function connectJetStream(url: string, options: JetStreamOptions): Promise<JetStreamServer> {
  const address = readNatsAddress(url, options);
  if (address.path.length > 0) throw badUrl(NATS, 'takes no path here');
  return JetStreamServer.connect(address, options);
}

/** The journal of one run, which need not exist yet. */
export async function openRunStore(
  url: string,
  twin: string,
  run: string,
  options: JetStreamOptions = {},
): Promise<JournalStore> {
  return new JetStreamStore(new JournalStream(await connectJetStream(url, options), journalName(twin, run), twin));
}

/** The journal at `nats://HOST:PORT/NAME`. A name that no journal has may be a twin's, for its latest run. */
export async function openJetStreamStore(url: string, options: JetStreamOptions = {}): Promise<JournalStore> {
  const address = readNatsAddress(url, options);
  const asked = address.path.join('/');
  const server = await JetStreamServer.connect(address, options);
  try {
    const journals = await server.journals();
    if (asked === '') throw new InputError(`add a journal's name, as in ${server.origin}/NAME; ${offer(journals)}`);
    const found =
      journals.find(({ name }) => name === asked) ??
      journals.find(({ description }) => description === describeJournal(asked));
    return new JetStreamStore(new JournalStream(server, found?.name ?? asked));
  } catch (error) {
    await server.close();
    throw error;
  }
}
