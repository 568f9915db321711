import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { CommandDesk } from '../../src/commands/desk.js';
import { newSimulation } from './support.js';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function open(journal?, twin?) {
  const simulation = newSimulation(twin);
  const desk = new CommandDesk(simulation, journal);
  const carried: any[] = [];
  const tick = async (ticks = 1) => {
    for (let i = 0; i < ticks; i++) {
      simulation.step();
      carried.push(...simulation.commands);
      desk.record();
      vi.advanceTimersByTime(2);
    }
    await vi.advanceTimersByTimeAsync(0);
  };
  const ask = async (data) => (await Promise.all([desk.submit(data), tick(2)]))[0];
  return { simulation, desk, carried, tick, ask };
}

const write = (value, id?) => ({ id, variables: { VAR50: value } });

test('the answer names the tick in which the command acts, and waits for the journal', async () => {
  const journal = { storedTick: 0, close: async () => {} };
  const { simulation, desk, tick } = open(journal);
  await tick(10);
  const answered = vi.fn();
  desk.submit(write(7, 'a')).then(answered);
  await tick();
  expect(simulation.variables().VAR50 ?? 0).toBe(0);
  await tick();
  expect(simulation.variables().VAR50).toBe(7);
  journal.storedTick = 11;
  await tick(5);
  expect(answered).not.toHaveBeenCalled();
  journal.storedTick = 12;
  await vi.advanceTimersByTimeAsync(100);
  expect(answered).toHaveBeenCalledWith({ id: 'a', ok: true, tick: 12, time: 0.024 });
});

test.each([
  ['speed=8', 'not JSON'],
  [undefined, 'not JSON'],
  [Buffer.from([255, 0, 1]), 'not JSON'],
  ['[1]', 'one JSON object'],
  ['null', 'one JSON object'],
  [{}, 'exactly one of'],
  [{ id: {}, stop: true }, '"id" needs'],
  [{ id: 'x'.repeat(101), stop: true }, '"id" needs'],
  [{ send: 'x'.repeat(5000) }, 'at most 4096 bytes'],
  [{ at: '1s', stop: true }, 'at: is not a known key'],
  [{ set: { sped: 1 } }, 'speed'],
  [{ set: { speed: 101 } }, '100'],
  ['{"speed": 1e999}', 'speed: needs a number'],
  [{ variables: { Q1: 1 } }, 'no variable Q1'],
  [{ pulse: 'in1' }, 'a sensor drives in1'],
  [{ stop: true, over: `${'9'.repeat(400)}s` }, 'too long'],
  [{ send: 'FLY' }, 'FLY'],
])('case %# is refused, and nothing is done', async (data, reason) => {
  const { ask, carried } = open();
  expect(await ask(data)).toEqual({ ok: false, reason: expect.stringContaining(reason) });
  expect(carried).toEqual([]);
});

test('JSON with a byte order mark is read', async () => {
  expect(await open().ask(Buffer.from('\uFEFF{"stop": true}\r\n'))).toMatchObject({ ok: true });
});

test("a bad amount for a part's fault is refused before it is queued", async () => {
  const { ask, carried } = open(undefined, 'bottle-filling');
  expect((await ask({ fault: 'blocked-nozzle', amount: 7 })).reason).toMatch(/from 1 to 6, not 7/);
  expect(carried).toEqual([]);
});

test('a command that an earlier one in its tick spoils is refused', async () => {
  const { desk, tick } = open(undefined, 'web-sync');
  // Together they pass half of the 4 in repeat.
  const answers = Promise.all([1, 2].map(() => desk.submit({ fault: 'splice', amount: 1.5 })));
  await tick(2);
  expect(await answers).toEqual([
    { ok: true, tick: 2, time: 0.004 },
    { ok: false, reason: expect.stringContaining('half a repeat') },
  ]);
});

test('an id acts once, whether its repeat comes before or after the answer', async () => {
  const { desk, ask, carried } = open();
  const [first, early] = await Promise.all([desk.submit(write(1, 5)), ask(write(1, 5))]);
  expect(first).toEqual({ id: 5, ok: true, tick: 2, time: 0.004 });
  expect(early).toEqual({ ...first, repeat: true });
  expect(await ask(write(1, 5))).toEqual(early);
  expect(await ask(write(2, 5))).toEqual({ id: 5, ok: false, reason: 'this id was used for another command' });
  expect(carried).toHaveLength(1);
});

test('the last 10,000 ids are remembered, and no more', async () => {
  const { ask } = open();
  for (let id = 0; id <= 10_000; id++) {
    vi.advanceTimersByTime(20);
    await ask(write(1, id));
  }
  expect((await ask(write(1, 1))).repeat).toBe(true);
  expect((await ask(write(1, 0))).repeat).toBeUndefined();
});

test('a flood gets 100 at once and 50 a second, and what is turned away can be sent again', async () => {
  const { desk, tick, carried } = open();
  const flood = async (first) => {
    const answers = Promise.all(Array.from({ length: 300 }, (_, i) => desk.submit(write(1, first + i))));
    await tick(500);
    return answers;
  };
  expect((await flood(0))[100]).toEqual({ id: 100, ok: false, reason: expect.stringContaining('too many') });
  expect(carried).toHaveLength(100);
  expect((await flood(100)).filter(({ ok }) => ok)).toHaveLength(50);
});

test('costly commands are spread out, with ten times their cost between them', async () => {
  const { simulation, desk, tick } = open();
  const queue = simulation.queue.bind(simulation);
  simulation.queue = (data) => {
    vi.advanceTimersByTime(4);
    return queue(data);
  };
  const answers = Promise.all([1, 2, 3].map((value) => desk.submit(write(value))));
  await tick(60);
  // 40 ms is the 4 ms of checking and 18 ticks.
  expect((await answers).map((answer) => answer.tick)).toEqual([2, 20, 38]);
});

test('a command does not lie in wait while the clock stands still', async () => {
  const { desk, tick, carried } = open();
  const answer = desk.submit(write(1));
  await vi.advanceTimersByTimeAsync(3200);
  expect((await answer).reason).toMatch(/did not get to it in 3 s/);
  await tick(3);
  expect(carried).toEqual([]);
});

test.each([true, false])('at the end of the run everyone is answered (journal stores: %s)', async (stores) => {
  const journal = {
    storedTick: 0,
    async close() {
      if (!stores) throw new Error('full');
      this.storedTick = 2;
    },
  };
  const { desk, tick } = open(journal);
  const done = desk.submit(write(1));
  await tick();
  const queued = desk.submit(write(2));
  await tick();
  const waiting = desk.submit(write(3));
  await desk.close();
  expect(await done).toMatchObject({ ok: stores, tick: 2 });
  for (const answer of [queued, waiting, desk.submit(write(4))])
    expect(await answer).toEqual({ ok: false, reason: 'the run ended before the command took effect' });
});
