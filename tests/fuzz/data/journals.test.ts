import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { decodeCheckpoint, encodeCheckpoint } from '../../../src/journal/checkpoint.js';
import { extentOf } from '../../../src/journal/extent.js';
import { FileStore } from '../../../src/journal/files/file-store.js';
import { readHistory } from '../../../src/journal/history.js';
import { frameRecord } from '../../../src/journal/record.js';
import { decodeSpan, encodeSpan } from '../../../src/journal/span.js';
import { bundledTwins } from '../../../src/twin/load/bundled.js';
import { newFileStore, play, record, roughFeed } from '../../journal/support.js';
import { scratch } from '../../support/cli.js';
import { campaign, checkFinite } from './campaign.js';
import { mutateBytes, mutateTree } from './mutate.js';
import { checkResult } from './play-on.js';

const TICKS = 1000;

async function recorded(target = 'cut-to-length') {
  const store = newFileStore();
  const feed = target === 'cut-to-length' ? roughFeed() : undefined;
  const commands = { 650: { pulse: 'in12' } };
  const watch = Array.from({ length: TICKS }, (_, i) => i + 1);
  const options = { target, ticks: TICKS, feed, commands, watch, spanTicks: 200, checkpointTicks: 400 };
  const { hashes } = await record(store, options);
  const records = [];
  for await (const each of store.read(0)) records.push(each);
  return { records, hashes, folder: scratch() };
}

/** Reads it in every way. What is not refused and does not differ must be the run that was recorded. */
async function read({ folder, hashes }, bytes, from) {
  writeFileSync(join(folder, '00000000000000.journal'), bytes);
  const store = new FileStore(folder);
  const replay = await play(store, { from });
  checkResult(replay.simulation);
  const { tick } = replay.simulation;
  if (!replay.divergence && tick > replay.firstTick) expect(replay.hash).toBe(hashes[tick]);
  checkFinite((await extentOf(store)).lastTick);
  for await (const { time, timestamp, type } of readHistory(store))
    checkFinite([time, type.length, Date.parse(new Date(timestamp).toISOString())]);
}

test('damaged bytes', async () => {
  const journal = await recorded();
  const sound = Buffer.concat(journal.records.map(frameRecord));
  await campaign(60, {
    make: (dice) => ({ from: dice.pick([0, TICKS]), bytes: mutateBytes(dice, sound) }),
    read: ({ bytes, from }) => read(journal, bytes, from),
  });
});

function changeRecord(dice, { type, body }) {
  if (dice.oneIn(10)) return { change: 'bytes', body: mutateBytes(dice, body) };
  if (type === 'checkpoint') {
    const content = decodeCheckpoint(body);
    const change = mutateTree(dice, dice.oneIn(2) ? content : content.header);
    return { change, body: encodeCheckpoint(content) };
  }
  const { checks, positions, ...notes } = decodeSpan(body);
  const change = mutateTree(dice, notes);
  const lists = Object.fromEntries(['edges', 'commands', 'events'].map((key) => [key, notes[key] ?? []]));
  return { change, body: encodeSpan({ ...notes, ...lists, checks, positions }) };
}

test.each(bundledTwins())('sound checksums over wrong content: %s', async (target) => {
  const journal = await recorded(target);
  await campaign(25, {
    make(dice) {
      const index = dice.oneIn(3)
        ? journal.records.findLastIndex(({ type }) => type === 'checkpoint')
        : dice.below(journal.records.length);
      const { change, body } = changeRecord(dice, journal.records[index]);
      const records = journal.records.with(index, { ...journal.records[index], body });
      return { index, change, from: dice.pick([0, TICKS]), frame: () => Buffer.concat(records.map(frameRecord)) };
    },
    read: ({ frame, from }) => read(journal, frame(), from),
  });
});
