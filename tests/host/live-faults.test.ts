import { spawnSync } from 'node:child_process';
import { readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { SegmentContent } from '../../src/journal/files/segment.js';
import { lineshaft, MAIN, scratch } from '../support/cli.js';
import { extent, startLive, stopAfter, TWIN, unbrokenHash } from './live-support.js';

const FIRST_SEGMENT = '00000000000000.journal';
const live = (cwd, length, ...more) =>
  lineshaft(['live', TWIN, '--journal', 'j', '--for', length, '--json', ...more], { cwd });
const verify = (cwd) => lineshaft(['replay', 'j', '--verify', '--json'], { cwd });

test('after kill -9 it has lost at most a second, and goes on to the hash of an unbroken run', async () => {
  const cwd = scratch();
  const first = await startLive([TWIN, '--journal', 'j', '--for', '3s'], cwd);
  await first.printed(/2\.2\d\d s .*trimmed/);
  await stopAfter(first, 0, 'SIGKILL');
  const left = await extent(join(cwd, 'j'));
  expect(left.lastTick).toBeGreaterThanOrEqual(1100 - 500);
  expect(left.closed).toBe(false);

  const { json, stderr } = await live(cwd, '3s');
  expect(stderr).toContain(`resuming run ${left.header.run} at ${left.lastTick / 500} s`);
  expect(json).toMatchObject({ run: left.header.run, resumedAt: left.lastTick, ticks: 1500 });
  expect(json.hash).toBe(await unbrokenHash(1500));
  expect((await verify(cwd)).json).toMatchObject({ verified: true, hash: json.hash });
});

test('a torn last record is dropped with a warning, and its ticks are run again', async () => {
  const cwd = scratch();
  await live(cwd, '700ms');
  const path = join(cwd, 'j', FIRST_SEGMENT);
  // The very last record only says that the run ended.
  truncateSync(path, new SegmentContent(path, true).frames.at(-1).at - 9);
  const { json, stderr } = await live(cwd, '1s');
  expect(stderr).toMatch(/warning: .*the last record is torn/);
  expect(json).toMatchObject({ resumedAt: 250, hash: await unbrokenHash(500) });
  expect((await verify(cwd)).json).toMatchObject({ verified: true, ticks: 500 });
});

test('a damaged journal is named and left as it is', async () => {
  const cwd = scratch();
  await live(cwd, '700ms');
  const path = join(cwd, 'j', FIRST_SEGMENT);
  const bytes = readFileSync(path);
  bytes[bytes.length - 100] ^= 0xff;
  writeFileSync(path, bytes);
  const { status, stderr } = await live(cwd, '1s');
  expect(status).toBe(2);
  expect(stderr).toMatch(/0\.journal: at byte \d+/);
  expect(readFileSync(path).equals(bytes)).toBe(true);
});

test.skipIf(process.platform === 'win32')('a disk with no more room stops it, and the journal opens', async () => {
  const cwd = scratch();
  await lineshaft(['live', TWIN, '--journal', 'sample', '--for', '600ms'], { cwd });
  const blocks = Math.ceil(statSync(join(cwd, 'sample', FIRST_SEGMENT)).size / 512);
  const command = [process.execPath, MAIN, 'live', TWIN, '--journal', 'j', '--for', '10s'];
  const full = spawnSync('sh', ['-c', `ulimit -f ${blocks}; exec "$@"`, 'sh', ...command], { cwd, encoding: 'utf8' });
  expect(full.status).toBe(1);
  const [, seconds] = /error: the journal in j cannot be written: .* It holds the run up to ([\d.]+) s\.\n$/.exec(
    full.stderr,
  );
  const opened = await verify(cwd);
  expect(opened.json).toMatchObject({ verified: true, ticks: seconds * 500 });
  expect(opened.stderr).not.toContain('torn');
  expect((await live(cwd, '1600ms')).json).toMatchObject({ resumedAt: seconds * 500, hash: await unbrokenHash(800) });
});

test.each(['SIGINT', 'SIGTERM'])('%s stores and writes every tick, and exits with 0', async (signal) => {
  const cwd = scratch();
  const running = await startLive([TWIN, '--journal', 'j', '--ticks', 't.csv'], cwd);
  const { status, json } = await stopAfter(running, 700, signal);
  expect(status).toBe(0);
  expect(json.hash).toBe(await unbrokenHash(json.ticks));
  expect(await extent(join(cwd, 'j'))).toMatchObject({ lastTick: json.ticks, closed: true });
  expect(readFileSync(join(cwd, 't.csv'), 'utf8').trim().split('\n')).toHaveLength(json.ticks + 1);
});

test('a second process is refused, and the first is none the worse', async () => {
  const cwd = scratch();
  const first = await startLive([TWIN, '--journal', 'j'], cwd);
  const second = await live(cwd, '1h');
  expect(second.status).toBe(2);
  expect(second.stderr).toContain(`process ${first.child.pid} is writing this journal`);
  const { json } = await stopAfter(first, 0, 'SIGINT');
  expect((await verify(cwd)).json).toMatchObject({ verified: true, ticks: json.ticks, hash: json.hash });
});

test('a stall of 200 ms costs no tick and leaves no lag', async () => {
  const cwd = scratch();
  const running = await startLive([TWIN, '--journal', 'j', '--for', '2s'], cwd);
  await sleep(300);
  running.child.kill('SIGSTOP');
  const { json } = await stopAfter(running, 200, 'SIGCONT');
  expect(json.lateness.ticks).toBe(1000);
  expect(json.lateness.worstMilliseconds).toBeGreaterThan(150);
  // A clock that had slipped would end as late as it was at its worst.
  expect(json.lateness.currentMilliseconds).toBeLessThan(json.lateness.worstMilliseconds * 0.75);
  expect((await verify(cwd)).json).toMatchObject({ verified: true, hash: await unbrokenHash(1000) });
});

test('--keep removes the oldest part, and the rest has the totals of the whole', async () => {
  const cwd = scratch();
  await lineshaft(['run', TWIN, '--for', '5m', '--journal', 'j', '--keep', '8m'], { cwd });
  expect((await extent(join(cwd, 'j'))).firstTick).toBe(0);
  const { json } = await live(cwd, '300.2s', '--keep', '1m');
  const { firstTick } = await extent(join(cwd, 'j'));
  expect(firstTick).toBeGreaterThan(0);
  expect(firstTick).toBeLessThanOrEqual(150_100 - 30_000);
  expect(json.hash).toBe(await unbrokenHash(150_100));
  expect((await verify(cwd)).json).toMatchObject({ verified: true, hash: json.hash });
});
