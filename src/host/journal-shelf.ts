/** Where journals go when no place is named: a folder for each twin, and in it one for each run. */
import { existsSync, mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { FolderLock } from '../journal/files/lock.js';
import { listSegments } from '../journal/files/segment.js';
import type { Retention } from '../journal/store.js';
import { describeFileFault } from '../text/file-fault.js';
import { InputError } from '../text/input-error.js';

export const SHELF_FOLDER = join('.lineshaft', 'journals');
export const SHELF_RETENTION: Retention = { bytes: 250e6 };
const MOST_EARLIER_RUNS = 50;
const MOST_EARLIER_BYTES = 750e6;
/** A folder that the user has renamed or added is theirs. */
const RUN_NAME = /^\d{8}-\d{6}-[0-9a-f]{6}$/;

interface ShelvedRun {
  folder: string;
  bytes: number;
  writtenMilliseconds: number;
}

function measure(folder: string): ShelvedRun {
  const files = listSegments(folder).flatMap(({ path }) => statSync(path, { throwIfNoEntry: false }) ?? []);
  const bytes = files.reduce((sum, { size }) => sum + size, 0);
  const last = files.at(-1) ?? statSync(folder, { throwIfNoEntry: false });
  return { folder, bytes, writtenMilliseconds: last?.mtimeMs ?? 0 };
}

export class JournalShelf {
  private readonly folder: string;

  constructor(root: string, twin: string) {
    this.folder = join(root, twin);
    try {
      mkdirSync(this.folder, { recursive: true });
      if (!existsSync(join(root, '.gitignore'))) writeFileSync(join(root, '.gitignore'), '*\n');
    } catch (error) {
      const reason = `a journal cannot be written here: ${describeFileFault(error)}. Name a place with --journal`;
      throw new InputError(reason, { file: this.folder });
    }
  }

  folderOf(run: string): string {
    return join(this.folder, run);
  }

  /** The one last written comes first. */
  runs(): ShelvedRun[] {
    return readdirSync(this.folder, { withFileTypes: true })
      .filter((entry) => entry.isDirectory() && RUN_NAME.test(entry.name))
      .map(({ name }) => measure(this.folderOf(name)))
      .sort((a, b) => b.writtenMilliseconds - a.writtenMilliseconds);
  }

  /** Removes the runs past the allowance, and gives their folders. The latest stays, and so does any that is being written. */
  makeRoom(): string[] {
    let totalBytes = 0;
    return this.runs().flatMap(({ folder, bytes }, index) => {
      totalBytes += bytes;
      if (index === 0 || (index < MOST_EARLIER_RUNS && totalBytes <= MOST_EARLIER_BYTES)) return [];
      let lock: FolderLock | undefined;
      try {
        lock = new FolderLock(folder);
        rmSync(folder, { recursive: true });
        return folder;
      } catch {
        return [];
      } finally {
        lock?.release();
      }
    });
  }
}
