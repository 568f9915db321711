import { expect, test } from 'vitest';
import { resumeJournal } from '../../src/journal/start.js';
import { stateHash } from '../../src/twin/result.js';
import { runSimulation } from '../../src/twin/run.js';
import { runTwin } from '../support/twins.js';
import { play, record, roughFeed } from './support.js';

/** Record n covers up to tick 10n, and every fifth from the first is a checkpoint. */
export const numbered = (sequence, bytes = 40) => ({
  type: sequence % 5 === 1 ? 'checkpoint' : 'span',
  sequence,
  tick: 10 * sequence,
  body: Buffer.alloc(bytes, (sequence % 255) + 1),
});

export async function fill(store, from, through, retention?, bytes?) {
  const appender = await store.openAppender(retention);
  for (let sequence = from; sequence <= through; sequence++) {
    await appender.ready();
    appender.append(numbered(sequence, bytes));
  }
  await appender.close();
  return appender;
}

export async function readAll(store, tick = 0) {
  const records = [];
  for await (const each of store.read(tick)) records.push(each);
  return records;
}

const range = (from, through) => Array.from({ length: through - from + 1 }, (_, i) => from + i);

/** What every store must do. `place()` makes a new, empty place, and gives a function that opens a store on it. */
export function storeSuite(place: () => Promise<() => any> | (() => any)) {
  const open = async () => (await place())();

  test('an empty store says so, and has nothing to read', async () => {
    const store = await open();
    expect(await store.isEmpty()).toBe(true);
    await expect(readAll(store)).rejects.toThrow(/no journal/);
  });

  test('records come back whole and in order, over several writers in turn', async () => {
    const store = await place();
    expect((await fill(await store(), 1, 7)).stored).toEqual({ sequence: 7, tick: 70 });
    await fill(await store(), 8, 12);
    expect(await (await store()).isEmpty()).toBe(false);
    expect(await readAll(await store())).toEqual(range(1, 12).map((n) => numbered(n)));
  });

  test.each([
    [0, 1],
    [59, 1],
    [60, 6],
    [109, 6],
    [110, 11],
    [Number.POSITIVE_INFINITY, 11],
  ])('reading for tick %d starts at record %d', async (tick, first) => {
    const store = await open();
    await fill(store, 1, 13);
    expect((await readAll(store, tick)).map(({ sequence }) => sequence)).toEqual(range(first, 13));
  });

  test('a record of 3 MB is kept', async () => {
    const store = await open();
    await fill(store, 1, 2, {}, 3 << 20);
    expect((await readAll(store)).map(({ body }, i) => body.equals(numbered(i + 1, 3 << 20).body))).toEqual([
      true,
      true,
    ]);
  });

  test('of two writers, only one gets its record in', async () => {
    const store = await place();
    await fill(await store(), 1, 1);
    const first = await (await store()).openAppender();
    const write = async (appender, filler) => {
      appender.append({ ...numbered(2), body: Buffer.alloc(8, filler) });
      await appender.close();
      return filler;
    };
    const second = (await store()).openAppender();
    await second.catch(() => {});
    const results = await Promise.allSettled([write(first, 1), second.then((appender) => write(appender, 2))]);
    const winners = results.flatMap((result) => (result.status === 'fulfilled' ? [result.value] : []));
    expect(winners).toHaveLength(1);
    expect((await readAll(await store())).slice(1).map(({ body }) => body[0])).toEqual(winners);
  });

  test('retention by size keeps the end, from a checkpoint, within the allowance', async () => {
    const store = await open();
    await fill(store, 1, 400, { bytes: 100_000 }, 1000);
    const records = await readAll(store);
    expect(records[0].type).toBe('checkpoint');
    expect(records.map(({ sequence }) => sequence)).toEqual(range(records[0].sequence, 400));
    expect(records.length).toBeLessThanOrEqual(100);
    expect(records.length).toBeGreaterThan(70);
  });

  test('retention by age keeps at least that long, and not much more', async () => {
    const store = await open();
    await fill(store, 1, 400, { ticks: 1000 });
    const [first] = await readAll(store);
    expect(first.type).toBe('checkpoint');
    expect(first.tick).toBeLessThanOrEqual(3000);
    expect(first.tick).toBeGreaterThan(2750);
  });

  test('a run with a feed and commands replays from its start and from a checkpoint', async () => {
    const store = await open();
    const commands = { 4001: { set: { length: 30 } }, 9000: { pulse: 'in12', for: '3s' } };
    const run = await record(store, {
      ticks: 20_123,
      feed: roughFeed(),
      commands,
      checkpointTicks: 5000,
      watch: [12_345],
    });
    expect(run.simulation.state.tally.parts).toBeGreaterThan(4);
    expect(await play(store)).toMatchObject({ hash: run.hash, divergence: undefined, closed: true });
    const part = await play(store, { from: 12_345, through: 12_345 });
    expect(part).toMatchObject({ hash: run.hashes[12_345], firstTick: 9000, divergence: undefined });
  });

  test('a resumed run is the unbroken run', async () => {
    const store = await place();
    await record(await store(), { ticks: 7777, checkpointTicks: 5000 });
    const { simulation, writer } = await resumeJournal(await store());
    await runSimulation(simulation, { through: 15_000, recorders: [writer] });
    const { hash } = runTwin('cut-to-length', { seconds: 30 });
    expect([stateHash(simulation), (await play(await store())).hash]).toEqual([hash, hash]);
  });
}
