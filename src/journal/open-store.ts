import { FileStore } from './files/file-store.js';
import type { JournalStore } from './store.js';

/** The store at a place, which is a folder. Close it after use. */
export async function openStore(place: string): Promise<JournalStore> {
  return new FileStore(place);
}
