import type { AccessOptions } from '../publish/server-address.js';
import { FileStore } from './files/file-store.js';
import type { JournalStore } from './store.js';

/** Any URL counts, so that a mistyped one is refused without being printed or made into a folder. */
export const isServerPlace = (place: string): boolean => /^\s*[a-z]{2,}:\/\//i.test(place);

/** The store at a place: a folder, or `nats://HOST:PORT/NAME`. Close it after use. */
export async function openStore(place: string, access: AccessOptions = {}): Promise<JournalStore> {
  if (!isServerPlace(place)) return new FileStore(place);
  const { openJetStreamStore } = await import('./jetstream/jetstream-store.js');
  return openJetStreamStore(place, access);
}
