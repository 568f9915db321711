import { expect, it } from 'vitest';
import { FileStore } from '../../../src/journal/files/file-store.js';
import { extendTimeline, NO_TIMELINE } from '../../../src/web/server/timeline.js';
import { lineshaft, scratch } from '../../support/cli.js';

async function rejecting() {
  const folder = scratch();
  const flags = ['--set', 'speed=40', '--for', '5m', '--journal', folder, '--json'];
  const { kpis } = (await lineshaft(['run', 'web-sync', ...flags])).json;
  return { store: new FileStore(folder), kpis };
}

const rejectsIn = ({ marks }) => marks.reduce((sum, { kind, count }) => sum + (kind === 'reject' ? count : 0), 0);

it('counts each reject once, whether the journal is read at once, as it grows or in turns', async () => {
  const { store, kpis } = await rejecting();
  const whole = await extendTimeline(store, NO_TIMELINE, 150_000, 60_000);
  expect(kpis.rejects).toBeGreaterThan(1000);
  expect(rejectsIn(whole)).toBe(kpis.rejects);
  expect(whole.marks.filter(({ kind }) => kind === 'reject').length).toBeLessThanOrEqual(1000);

  let grown = NO_TIMELINE;
  for (const tick of [0, 777, 777, 30_000, 30_001, 99_999, 150_000])
    grown = await extendTimeline(store, grown, tick, 60_000);
  expect(grown).toEqual(whole);
  let turned = await extendTimeline(store, NO_TIMELINE, 150_000, 0);
  expect(turned.markedTick).toBeLessThan(150_000);
  while (turned.markedTick < 150_000) turned = await extendTimeline(store, turned, 150_000, 0);
  expect(turned).toEqual(whole);
});

it('forgets what retention has removed', async () => {
  const { store } = await rejecting();
  const cut = { label: 'cut', read: (tick) => store.read(Math.max(tick, 100_000)) } as any;
  const before = await extendTimeline(store, NO_TIMELINE, 150_000, 60_000);
  const after = await extendTimeline(cut, before, 150_000, 60_000);
  expect(after.firstTick).toBeGreaterThan(0);
  expect(after.marks[0].tick).toBeGreaterThan(after.firstTick);
  const rest = before.marks.filter(({ tick }) => tick > after.firstTick);
  expect(after.marks.slice(-rest.length)).toEqual(rest);
  expect(rejectsIn(after)).toBeLessThan(rejectsIn(before));
});
