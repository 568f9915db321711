import { existsSync, mkdirSync, readdirSync, truncateSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { JournalShelf } from '../../src/host/journal-shelf.js';
import { FolderLock } from '../../src/journal/files/lock.js';
import { lineshaft, scratch } from '../support/cli.js';
import { freePort } from '../support/servers.js';
import { extent, startLive, stopAfter, TWIN, unbrokenHash } from './live-support.js';

const live = (cwd, ...args) => lineshaft(['live', ...args, '--json'], { cwd });
const shelved = (cwd) => readdirSync(join(cwd, '.lineshaft/journals', TWIN));

test('by default only the same run, cut off, is resumed, and no journal is lost', async () => {
  const cwd = scratch();
  const killed = await startLive([TWIN], cwd);
  await stopAfter(killed, 900, 'SIGKILL');
  const other = await live(cwd, TWIN, '--set', 'speed=7', '--for', '100ms');
  expect(other.json.resumedAt).toBeUndefined();
  const away = await live(cwd, TWIN, '--mqtt', `mqtt://127.0.0.1:${await freePort()}`);
  expect(away.status).toBe(1);

  const resumed = await startLive([TWIN], cwd);
  expect(resumed.journal).toBe(killed.journal);
  const { json } = await stopAfter(resumed, 100, 'SIGINT');
  expect(json.hash).toBe(await unbrokenHash(json.ticks));
  const next = await stopAfter(await startLive([TWIN], cwd), 0, 'SIGINT');
  expect(shelved(cwd).sort()).toEqual([json.run, other.json.run, next.json.run].sort());
});

test('two at once in one folder each have a journal', async () => {
  const cwd = scratch();
  const first = await startLive([TWIN], cwd);
  const second = await startLive([TWIN], cwd);
  expect(second.journal).not.toBe(first.journal);
  for (const running of [first, second]) {
    const { json } = await stopAfter(running, 0, 'SIGINT');
    expect(await extent(join(cwd, running.journal))).toMatchObject({ lastTick: json.ticks, closed: true });
  }
});

test('a named journal refuses another run, and a length that it has passed', async () => {
  const cwd = scratch();
  await live(cwd, TWIN, '--journal', 'j', '--for', '200ms');
  for (const [args, reason] of [
    [['web-sync'], 'its twin is not this one'],
    [[TWIN, '--set', 'speed=7'], 'it started with speed at 6, not 7'],
    [[TWIN, '--for', '100ms'], 'already 0.2 s long'],
  ] as const) {
    const { status, stderr } = await live(cwd, ...args, '--journal', 'j');
    expect([status, stderr]).toEqual([2, expect.stringContaining(reason)]);
  }
  expect(await extent(join(cwd, 'j'))).toMatchObject({ lastTick: 100, closed: true });
});

test('a start that fails leaves no journal', async () => {
  const cwd = scratch();
  expect((await live(cwd, TWIN, '--ticks', 'missing/t.csv')).status).toBe(2);
  expect(shelved(cwd)).toEqual([]);
  expect((await live(cwd, TWIN, '--ticks', 'missing/t.csv', '--journal', 'j')).status).toBe(2);
  expect((await live(cwd, 'web-sync', '--for', '10ms', '--journal', 'j')).status).toBe(0);
});

test('several twins have a subfolder each', async () => {
  const cwd = scratch();
  const { json } = await live(cwd, TWIN, 'web-sync', '--journal', 'j', '--for', '200ms');
  expect(json.twins.map(({ journal }) => journal)).toEqual([join('j', TWIN), join('j', 'web-sync')]);
  expect((await extent(join(cwd, 'j/web-sync'))).lastTick).toBe(100);
});

test('a recording goes on from the tick that was reached, and another one is refused', async () => {
  const rows = (step) => Array.from({ length: 400 }, (_, i) => `${i / 10},${i * step + (i % 3) * 40}\n`).join('');
  const cwd = scratch({ 'a.csv': `time,enc2\n${rows(500)}`, 'b.csv': `time,enc2\n${rows(600)}` });
  const target = (file) => ['cut.prg', '--dialect', '6k', '--trace', file];
  writeFileSync(join(cwd, 'cut.prg'), 'FOLMAS21\nFOLRN1\nFOLRD2\nFOLMD100\nFOLEN1\nMC1\nD+\nGO1\n');
  await lineshaft(['run', ...target('a.csv'), '--for', '20s', '--journal', 'j'], { cwd });
  const other = await live(cwd, ...target('b.csv'), '--journal', 'j', '--for', '20.4s');
  expect(other.stderr).toContain('its recording had other positions at 20 s');
  const { json } = await live(cwd, ...target('a.csv'), '--journal', 'j', '--for', '20.4s');
  expect(json).toMatchObject({ resumedAt: 10_000, hash: await unbrokenHash(10_200, target('a.csv'), cwd) });
});

function shelfOf(sizes: number[]) {
  const shelf = new JournalShelf(scratch(), 'line');
  const folders = sizes.map((bytes, age) => {
    const folder = shelf.folderOf(`20260101-000000-${String(age).padStart(6, '0')}`);
    const path = join(folder, '00000000000000.journal');
    mkdirSync(folder);
    writeFileSync(path, '');
    truncateSync(path, bytes);
    utimesSync(path, 1e9 - age, 1e9 - age);
    return folder;
  });
  return { shelf, folders };
}

test('the default folder keeps 50 earlier runs, and any that is in use or renamed', () => {
  const { shelf, folders } = shelfOf(Array(53).fill(1));
  mkdirSync(shelf.folderOf('night-shift'));
  const lock = new FolderLock(folders[51]);
  expect(shelf.makeRoom()).toEqual([folders[50], folders[52]]);
  lock.release();
  expect(folders.filter((folder) => existsSync(folder))).toHaveLength(51);
  expect(existsSync(shelf.folderOf('night-shift'))).toBe(true);
});

test('it keeps 750 MB of them, and the latest whatever its size', () => {
  const even = shelfOf([250e6, 250e6, 250e6, 1]);
  expect(even.shelf.makeRoom()).toEqual([even.folders[3]]);
  const large = shelfOf([800e6, 1]);
  expect(large.shelf.makeRoom()).toEqual([large.folders[1]]);
});
