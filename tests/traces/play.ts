import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { locate } from '../../src/text/input-error.js';
import { openTraceFeed } from '../../src/traces/trace-feed.js';

const folder = mkdtempSync(join(tmpdir(), 'lineshaft-trace-'));
afterAll(() => rmSync(folder, { recursive: true }));

export function save(content) {
  const path = join(folder, 'trace.csv');
  writeFileSync(path, content);
  return path;
}

/** Plays a trace to its end and `extraTicks` on. `counts[n]` is the first signal at tick n. */
export async function play(content, options = {}, extraTicks = 0) {
  const feed = await openTraceFeed(save(content), options);
  const rows = [feed.start.positions];
  const edges = [];
  for (let tick = 1; tick <= feed.ticks + extraTicks; tick++) {
    const waiting = feed.ready(tick);
    if (waiting) await waiting;
    const sample = { positions: [], edges: [] };
    feed.read(tick, sample);
    rows.push(sample.positions);
    edges.push(...sample.edges.map((edge) => ({ tick, ...edge })));
  }
  await feed.close();
  return { ...feed, rows, edges, counts: rows.map((row) => row[0]), said: feed.notices.map(locate).join('\n') };
}
