/** Starts the journal of an unpaced run. */
import type { JournalHeader } from '../journal/checkpoint.js';
import { openStore } from '../journal/open-store.js';
import { startJournal } from '../journal/start.js';
import { InputError } from '../text/input-error.js';
import type { Recorder } from '../twin/run.js';
import type { Simulation } from '../twin/simulation.js';
import { type JournalFlags, parseRetention } from './journal-flags.js';

export interface Recording extends Recorder {
  /** What `replay` takes to open it. */
  place: string;
}

/** Nothing if the flags ask for no journal. */
export async function startRecording(
  simulation: Simulation,
  header: Omit<JournalHeader, 'definition'>,
  flags: JournalFlags,
): Promise<Recording | undefined> {
  const retention = parseRetention(flags.keep);
  if (flags.journal === undefined) {
    if (flags.keep) throw new InputError('--keep needs a journal: add --journal FOLDER');
    return undefined;
  }
  const store = await openStore(flags.journal);
  const writer = await startJournal(store, simulation, header, { retention }).catch(async (error: unknown) => {
    await store.close();
    throw error;
  });
  return {
    place: store.label,
    record: () => writer.record(simulation),
    ready: () => writer.ready(),
    close: () => writer.close().finally(() => store.close()),
  };
}

/** Before any server is contacted or file overwritten, and without leaving an empty journal behind if those then fail. */
export async function refuseUsedJournal({ journal, keep }: JournalFlags): Promise<void> {
  parseRetention(keep);
  if (journal === undefined) return;
  const store = await openStore(journal);
  if (await store.isEmpty().finally(() => store.close())) return;
  throw new InputError('there is a journal here already; name another place', { file: store.label });
}
