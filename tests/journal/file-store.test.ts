import { appendFileSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { FileStore } from '../../src/journal/files/file-store.js';
import { listSegments } from '../../src/journal/files/segment.js';
import { fill, numbered, readAll, storeSuite } from './store-suite.js';
import { newFileStore, play, record } from './support.js';

describe('as any store', () =>
  storeSuite(() => {
    const { label } = newFileStore();
    return () => new FileStore(label);
  }));

const FRAME = 26 + 40;

async function three() {
  const store = newFileStore();
  await fill(store, 1, 3);
  const [{ path }] = listSegments(store.label);
  return { folder: store.label, path, whole: readFileSync(path) };
}

test('a last record cut at any byte is dropped with a warning, and writing goes on', async () => {
  const { folder, path, whole } = await three();
  for (let length = 2 * FRAME + 1; length < 3 * FRAME; length++) {
    writeFileSync(path, whole.subarray(0, length));
    const store = new FileStore(folder);
    expect(await readAll(store)).toHaveLength(2);
    expect(store.notices).toEqual([{ file: path, message: expect.stringContaining(`${length - 2 * FRAME} bytes`) }]);
  }
  await fill(new FileStore(folder), 3, 3);
  expect(readFileSync(path)).toEqual(whole);
});

test('zeros after a power cut are a torn record too', async () => {
  const { folder, path, whole } = await three();
  appendFileSync(path, Buffer.alloc(500));
  expect(await readAll(new FileStore(folder))).toHaveLength(3);
  writeFileSync(path, Buffer.from(whole).fill(0, 2 * FRAME + 30));
  expect(await readAll(new FileStore(folder))).toHaveLength(2);
});

test('any changed byte is named, what is before it opens, and a writer leaves it alone', async () => {
  const { folder, path, whole } = await three();
  for (let at = FRAME; at < 3 * FRAME; at++) {
    const damaged = Buffer.from(whole);
    damaged[at] ^= 0x10;
    writeFileSync(path, damaged);
    const sound = Math.floor(at / FRAME);
    const seen = [];
    const reading = async () => {
      for await (const each of new FileStore(folder).read(0)) seen.push(each.sequence);
    };
    await expect(reading()).rejects.toThrow(`${path}: at byte ${sound * FRAME}, `);
    expect(seen).toHaveLength(sound);
    await expect(new FileStore(folder).openAppender()).rejects.toThrow(/checksum/);
    expect(readFileSync(path)).toEqual(damaged);
  }
});

test('a missing segment ends the replay there, and what follows opens from its own checkpoint', async () => {
  const store = newFileStore();
  const run = await record(store, {
    ticks: 20_000,
    checkpointTicks: 5000,
    retention: { ticks: 30_000 },
    watch: [5000],
  });
  rmSync(listSegments(store.label)[1].path);
  const replay = await play(store);
  expect(replay.hash).toBe(run.hashes[5000]);
  expect(replay.damage.message).toMatch(/record 5, at 20 s, cannot be used: it follows record 2/);
  expect((await play(store, { from: 16_000 })).hash).toBe(run.hash);
});

test('the folder never passes its allowance', async () => {
  const store = newFileStore();
  const appender = await store.openAppender({ bytes: 50_000 });
  for (let sequence = 1; sequence < 300; sequence++) {
    appender.append(numbered(sequence, 700));
    expect(listSegments(store.label).reduce((sum, { path }) => sum + statSync(path).size, 0)).toBeLessThanOrEqual(
      50_000,
    );
  }
  await appender.close();
});

test('a writer that fell silent is replaced, and stops when it wakes', async () => {
  const { folder } = await three();
  const sleeper = await new FileStore(folder).openAppender();
  await expect(new FileStore(folder).openAppender()).rejects.toThrow(`process ${process.pid} is writing`);
  const past = new Date(Date.now() - 11_000);
  utimesSync(join(folder, 'lock.2'), past, past);
  await fill(new FileStore(folder), 4, 4);
  expect(() => sleeper.append(numbered(4) as any)).toThrow(/taken it over/);
  await expect(sleeper.close()).rejects.toThrow(/taken it over/);
  expect(await readAll(new FileStore(folder))).toHaveLength(4);
});

test('a new run does not write over a journal', async () => {
  const store = newFileStore();
  const { hash } = await record(store, { ticks: 100 });
  await expect(record(store, { ticks: 50 })).rejects.toThrow(/a journal here already/);
  expect((await play(store)).hash).toBe(hash);
});
