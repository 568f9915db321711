import { readHead } from './lines.js';
import type { Recording, TraceOptions } from './recording.js';
import { openTable } from './table/table.js';

/** Opens a file with the reader for its layout, which is told from its first lines. */
export async function openRecording(file: string, options: TraceOptions): Promise<Recording> {
  return openTable(file, await readHead(file, options.encoding), options);
}
