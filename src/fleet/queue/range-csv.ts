/** An InfluxDB range as the annotated CSV that reads back with the same channels, times and values. */
import type { Channel, Recording } from '../../traces/recording.js';

type Sample = [nanoseconds: number, value: number];

async function* pagesOf(range: Recording, channel: Channel): AsyncGenerator<Sample[]> {
  const page: Sample[] = [];
  const sink = (nanoseconds: number, value: number): void => void page.push([nanoseconds, value]);
  for await (const _ of range.read([{ channel, sink }], [])) if (page.length > 0) yield page.splice(0);
}

/** A run that Lineshaft stored is the one kind of range whose first sample comes after time 0. */
async function isStoredRun(range: Recording): Promise<boolean> {
  for (const channel of range.channels)
    for await (const [[nanoseconds]] of pagesOf(range, channel)) {
      if (nanoseconds === 0) return false;
      break;
    }
  return true;
}

/** Its times are in nanoseconds. */
export async function* rangeAsCsv(range: Recording): AsyncGenerator<Buffer> {
  const tags = (await isStoredRun(range)) ? 'twin,run' : 'from,copy';
  yield Buffer.from(`,result,table,_time,_value,_field,${tags}\n`);
  for (const channel of range.channels) {
    const field = `"${channel.name.replaceAll('"', '""')}"`;
    for await (const page of pagesOf(range, channel))
      yield Buffer.from(page.map(([time, value]) => `,,0,${time},${value},${field},a,a\n`).join(''));
  }
}
