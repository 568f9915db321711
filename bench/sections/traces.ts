/** A plain table against csv-parse, and memory against size. `TRACE_MEGABYTES=1000` sets the larger file's size. */
import { appendFileSync, createReadStream, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { finished } from 'node:stream/promises';
import { parse } from 'csv-parse';
import { openRecording } from '../../src/traces/open-recording.js';
import { measureCommand, median, printTable, secondsFor } from '../measure.js';

const LARGE_MEGABYTES = Number(process.env.TRACE_MEGABYTES ?? 100);
const SMALL_MEGABYTES = 10;

function writeTable(file: string, megabytes: number): void {
  appendFileSync(file, 'time [s],enc1,torque,lag,speed,in1\n');
  for (let row = 0, bytes = 0; bytes < megabytes * 1e6; ) {
    let text = '';
    for (const end = row + 10_000; row < end; row++)
      text += `${row / 1000},${row * 24 + (row % 7)},${(row % 997) / 8},${-(row % 89) / 64},${2400 + (row % 313) / 4},${(row >> 11) & 1}\n`;
    appendFileSync(file, text);
    bytes += text.length;
  }
}

async function readEveryColumn(file: string): Promise<void> {
  const recording = await openRecording(file, {});
  const taps = recording.channels.map((channel) => ({ channel, sink: () => {} }));
  for await (const _ of recording.read(taps, []));
}

const folder = mkdtempSync(join(tmpdir(), 'lineshaft-bench-'));
try {
  const [small, large] = [join(folder, 'small.csv'), join(folder, 'large.csv')];
  writeTable(small, SMALL_MEGABYTES);
  const [ours, theirs]: number[][] = [[], []];
  for (let round = 0; round < 3; round++) {
    ours.push(await secondsFor(() => readEveryColumn(small)));
    theirs.push(await secondsFor(() => finished(createReadStream(small).pipe(parse()).resume())));
  }
  const [read, tokenised] = [ours, theirs].map((seconds) => SMALL_MEGABYTES / median(seconds));
  printTable(
    ['Six numeric columns', 'csv-parse, to text cells', 'Lineshaft, to timed numbers', 'Ratio'],
    [['MB a second', tokenised.toFixed(1), read.toFixed(1), (read / tokenised).toFixed(2)]],
  );

  writeTable(large, LARGE_MEGABYTES);
  const [less, more] = [small, large].map((file) => measureCommand('run', 'cut-to-length', '--trace', file).megabytes);
  console.log();
  printTable(
    ['run cut-to-length --trace', `${SMALL_MEGABYTES} MB`, `${LARGE_MEGABYTES} MB`, 'Ratio'],
    [['Peak MB', less.toFixed(0), more.toFixed(0), (more / less).toFixed(2)]],
  );
} finally {
  rmSync(folder, { recursive: true });
}
