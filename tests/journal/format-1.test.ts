/** The fixture was written by the first release, and is never written again. */
import { cpSync } from 'node:fs';
import { expect, test } from 'vitest';
import { FileStore } from '../../src/journal/files/file-store.js';
import { readHistory } from '../../src/journal/history.js';
import { resumeJournal } from '../../src/journal/start.js';
import { newFileStore, play } from './support.js';

const FIXTURE = 'tests/fixtures/journal-1';

test('a journal of format 1 replays as it was recorded, from its start and from each checkpoint', async () => {
  for (const from of [0, 6000, 11_000]) {
    const { simulation, divergence, damage, closed } = await play(new FileStore(FIXTURE), { from });
    expect({ divergence, damage, closed }).toEqual({ divergence: undefined, damage: undefined, closed: true });
    // Its encoder starts at 50,000,000 and makes 96 counts a tick.
    expect([simulation.tick, simulation.rack.signals[2]]).toEqual([12_000, 50_000_000 + 96 * 12_000]);
  }
});

test('its history is whole', async () => {
  const events = [];
  for await (const event of readHistory(new FileStore(FIXTURE))) events.push(event);
  const of = (wanted) => events.filter(({ kind }) => kind === wanted);
  expect(of('command')).toMatchObject([{ time: 6, command: { set: { length: 30 } } }]);
  expect(of('part').map(({ value }) => Math.round(value))).toEqual([36, 30, 30, 30]);
  expect(of('input').map(({ tick }) => tick)).toEqual([1, 2, 3, 4, 5, 6, 7, 8].map((n) => 1400 * n));
});

test('it can be resumed', async () => {
  const store = newFileStore();
  cpSync(FIXTURE, store.label, { recursive: true });
  const { simulation, writer } = await resumeJournal(store);
  await writer.close();
  expect(simulation.state).toMatchObject({ parameters: { length: 30 }, tally: { parts: 4, rejects: 0 } });
});
