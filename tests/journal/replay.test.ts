import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromExactJson, toExactJson } from '../../src/journal/exact-json.js';
import { decodePositions, encodePositions } from '../../src/journal/positions.js';
import { Replay } from '../../src/journal/replay.js';
import { openFork } from '../../src/journal/seek.js';
import { stateSeal } from '../../src/journal/snapshot.js';
import { bundledFiles } from '../../src/twin/load/bundled.js';
import { loadTarget } from '../../src/twin/load/load-target.js';
import { defaultTicks } from '../../src/twin/pipeline.js';
import { resultOf, stateHash } from '../../src/twin/result.js';
import { Simulation } from '../../src/twin/simulation.js';
import { altered, newFileStore, play, record, roughFeed } from './support.js';

test('positions and odd numbers survive their encodings', () => {
  const counts = fc.array(fc.integer({ min: -(2 ** 50), max: 2 ** 50 }));
  fc.assert(
    fc.property(counts, (values) => {
      expect(decodePositions(encodePositions(values), 0, values.length).counts).toEqual(values);
    }),
    { seed: 1 },
  );
  const odd = { list: [Infinity, -Infinity, NaN, -0, undefined, null, 'NaN'], '#': 'NaN' };
  expect(fromExactJson(toExactJson(odd))).toStrictEqual(odd);
});

test.each([...bundledFiles().keys()])('%s carries on from a snapshot at any tick as if unbroken', (name) => {
  const { definition } = loadTarget(name);
  const unbroken = new Simulation(definition);
  const ticks = Math.min(30_000, defaultTicks(unbroken));
  const cuts = new Set(fc.sample(fc.noBias(fc.integer({ min: 1, max: ticks })), { seed: 4, numRuns: 60 }));
  let broken = new Simulation(definition);
  while (unbroken.tick < ticks) {
    unbroken.step();
    broken.step();
    if (cuts.has(broken.tick))
      broken = new Simulation(definition, { state: fromExactJson(toExactJson(broken.state)) as any });
  }
  expect(resultOf(broken)).toEqual(resultOf(unbroken));
  expect(toExactJson(broken.state)).toBe(toExactJson(unbroken.state));
});

test('any instant of a journal has the hash that the run had', async () => {
  const store = newFileStore();
  const watch = fc.sample(fc.noBias(fc.integer({ min: 1, max: 20_000 })), { seed: 7, numRuns: 15 });
  const run = await record(store, { ticks: 20_000, feed: roughFeed(), spanTicks: 250, checkpointTicks: 1000, watch });
  for (const tick of watch) {
    const replay = await play(store, { from: tick, through: tick });
    expect([replay.hash, replay.firstTick]).toEqual([run.hashes[tick], tick - (tick % 1000)]);
  }
});

test('the first tick that differs is named', async () => {
  const store = newFileStore();
  await record(store, { ticks: 10_000, feed: roughFeed() });
  // The 6K sees its master 4 ms late but predicts it, so a count at tick n shows in the cycle position by n + 2.
  const copy = await altered(store, {
    span: (span, tick) => tick === 10_000 && span.checks.length && span.positions[0][1233]++,
  });
  const { divergence } = await play(copy);
  expect(divergence.tick).toBeGreaterThanOrEqual(6234);
  expect(divergence.tick).toBeLessThanOrEqual(6236);
  const flipped = await altered(store, {
    span: (span, tick) => {
      if (tick === 5000) span.checks[776] ^= 1;
    },
  });
  expect((await play(flipped)).divergence).toEqual({ tick: 777, reason: expect.stringContaining('position') });
});

test('an outcome that is not as recorded is named, and its wording may change', async () => {
  const store = newFileStore();
  await record(store, { ticks: 10_000 });
  const reworded = await altered(store, {
    span: ({ events }) => events.map((event) => (event.message = 'other words')),
  });
  expect((await play(reworded)).divergence).toBeUndefined();
  let changed: any;
  const other = await altered(store, {
    span: ({ events }) => {
      changed ??= events.find(({ kind }) => kind === 'part');
      if (changed) Object.assign(changed, { good: false, message: 'too short' });
    },
  });
  expect((await play(other)).divergence).toEqual({
    tick: changed.tick,
    reason: expect.stringContaining('"too short"'),
  });
});

test('a fork is the run that would have had that command then', async () => {
  const [parent, direct] = [newFileStore(), newFileStore()];
  const later = { 15000: { pulse: 'in12' } };
  const change = { set: { length: 40 } };
  const original = await record(parent, { ticks: 20_000, feed: roughFeed(), commands: later, checkpointTicks: 5000 });
  const expected = await record(direct, { ticks: 20_000, feed: roughFeed(), commands: { ...later, 7001: change } });
  const replay = await Replay.open(parent, 7000);
  replay.fork(7001, [change]);
  await replay.run();
  expect([stateHash(replay.simulation), replay.divergence]).toEqual([expected.hash, undefined]);
  expect(expected.hash).not.toBe(original.hash);
});

test("a fork does not build on another release's state, even one of the same layout", async () => {
  const store = newFileStore();
  await record(store, { ticks: 7000, feed: roughFeed(), checkpointTicks: 5000 });
  // As a model that was since corrected might have left it: sound in form, with another number.
  const checkpoint = (content, tick) => {
    content.release = '0.0.1';
    if (tick > 0) content.state.tally.parts += 100;
    content.seal = stateSeal(content.state);
  };
  const fork = async (from) => {
    const replay = await openFork(from, { tick: 5001, set: { length: 30 } });
    await replay.run().finally(() => replay.close());
    return replay;
  };
  const [own, other] = [await fork(store), await fork(await altered(store, { checkpoint }))];
  expect(other.simulation.state).toEqual(own.simulation.state);
  expect(other.notices).toEqual([]);
  const pruned = await fork(await altered(store, { checkpoint }, 5000));
  expect(pruned.notices[0].message).toMatch(/at 10 s was migrated from release 0.0.1/);
});

test("another release's snapshot gives way to a run from the start, or is migrated if the start is gone", async () => {
  const store = newFileStore();
  const run = await record(store, { ticks: 12_000, feed: roughFeed(), checkpointTicks: 5000 });
  const checkpoint = (content) => {
    content.layout = 'earlier';
    delete content.state.followUps;
  };
  expect(await play(await altered(store, { checkpoint }), { from: 11_000 })).toMatchObject({
    firstTick: 0,
    hash: run.hash,
    notices: [],
  });
  const pruned = await play(await altered(store, { checkpoint }, 5000), { from: 11_000 });
  expect(pruned).toMatchObject({ firstTick: 10_000, hash: run.hash, divergence: undefined });
  expect(pruned.notices[0].message).toMatch(/at 20 s was migrated/);
});
