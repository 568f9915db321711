/** Starts the journal of an unpaced run. */
import type { JournalHeader } from '../../journal/checkpoint.js';
import { journalName } from '../../journal/jetstream/names.js';
import { isServerPlace, openStore } from '../../journal/open-store.js';
import { startJournal } from '../../journal/start.js';
import type { JournalStore } from '../../journal/store.js';
import { InputError } from '../../text/input-error.js';
import type { Recorder } from '../../twin/run.js';
import type { Simulation } from '../../twin/simulation.js';
import { type JournalFlags, parseRetention } from '../flags/journal.js';
import type { OutputFlags } from '../flags/output.js';

type RecordingFlags = JournalFlags & Pick<OutputFlags, 'nats' | 'ca' | 'cert' | 'key'>;

export interface Recording extends Recorder {
  /** What `replay` takes to open it. */
  place: string;
  /** Where it is in NATS, with `--nats`. */
  natsPlace: string | undefined;
}

async function openRecordingStore(
  twin: string,
  run: string,
  { journal, nats, ca, cert, key }: RecordingFlags,
): Promise<{ store: JournalStore; natsPlace?: string } | undefined> {
  const access = { ca, cert, key };
  const local = journal === undefined ? undefined : await openStore(journal, access);
  if (nats === undefined) return local && { store: local };
  if (local && isServerPlace(local.label)) return { store: local, natsPlace: local.label };
  if (!local) {
    const { openRunStore } = await import('../../journal/jetstream/jetstream-store.js');
    const store = await openRunStore(nats, twin, run, access);
    return { store, natsPlace: store.label };
  }
  const { openMirroredStore } = await import('../../journal/jetstream/mirrored-store.js');
  const store = await openMirroredStore(local, nats, journalName(twin, run), { ...access, twin });
  return { store, natsPlace: store.remoteLabel };
}

/** Nothing if the flags ask for no journal. */
export async function startRecording(
  simulation: Simulation,
  header: Omit<JournalHeader, 'definition'>,
  flags: RecordingFlags,
): Promise<Recording | undefined> {
  const retention = parseRetention(flags.keep);
  const opened = await openRecordingStore(simulation.rig.twin.name, header.run, flags);
  if (!opened) {
    if (flags.keep) throw new InputError('--keep needs a journal: add --journal FOLDER');
    return undefined;
  }
  const { store, natsPlace } = opened;
  const writer = await startJournal(store, simulation, header, { retention }).catch(async (error: unknown) => {
    await store.close();
    throw error;
  });
  return {
    place: store.label,
    natsPlace,
    record: () => writer.record(simulation),
    ready: () => writer.ready(),
    close: () => writer.close().finally(() => store.close()),
  };
}

/** What a report says of a recording: keys for `--json`, and rows for people. */
export function describeRecording(recording: Recording | undefined): { keys: object; rows: string[][] } {
  const { place, natsPlace } = recording ?? {};
  const rows = [
    ['Journal', place ?? ''],
    ['Copy', natsPlace === place ? '' : (natsPlace ?? '')],
  ];
  return { keys: { journal: place, natsJournal: natsPlace }, rows };
}

/** Before any server is contacted or file overwritten, and without leaving an empty journal behind if those then fail. */
export async function refuseUsedJournal({ journal, keep, ca, cert, key }: RecordingFlags): Promise<void> {
  parseRetention(keep);
  if (journal === undefined) return;
  const store = await openStore(journal, { ca, cert, key });
  if (await store.isEmpty().finally(() => store.close())) return;
  throw new InputError('there is a journal here already; name another place', { file: store.label });
}
