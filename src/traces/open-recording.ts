import { isInfluxCsv, openInfluxCsv } from './influx/csv.js';
import { isInfluxUrl } from './influx/range-url.js';
import { openCodesys } from './layouts/codesys.js';
import { openHalsampler } from './layouts/halsampler.js';
import { openHalscope } from './layouts/halscope.js';
import type { LayoutReader } from './layouts/layout.js';
import { openRockwell } from './layouts/rockwell.js';
import { openSysmac } from './layouts/sysmac.js';
import { openTia } from './layouts/tia.js';
import { openTwinCat } from './layouts/twincat.js';
import { readHead } from './lines.js';
import type { Recording, TraceOptions } from './recording.js';
import { openAnyTable } from './table/long-table.js';

/** Those with the surest signature come first. */
const READERS: readonly LayoutReader[] = [
  openCodesys,
  openSysmac,
  openRockwell,
  openTwinCat,
  openTia,
  openHalscope,
  openHalsampler,
];

/** Opens a file with the reader for its layout, which is told from its first lines. */
export async function openRecording(file: string, options: TraceOptions): Promise<Recording> {
  // Loaded on demand, since a file has no need of the client.
  if (isInfluxUrl(file)) return (await import('./influx/range.js')).openInfluxRange(file, options);
  const head = await readHead(file, options.encoding);
  if (isInfluxCsv(head)) return openInfluxCsv(file, options);
  for (const open of READERS) {
    const recording = await open(file, head, options);
    if (recording) return recording;
  }
  return openAnyTable(file, head, options);
}
