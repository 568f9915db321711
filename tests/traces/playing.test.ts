import { lastValueFrom, take, toArray } from 'rxjs';
import { expect, test } from 'vitest';
import { traceEncoder } from '../../src/streams/trace-encoder.js';
import { openTraceFeed } from '../../src/traces/trace-feed.js';
import { play, save } from './play.js';

/** 100 counts a millisecond, with a pulse from 3 to 7 ms. */
const PULSE = 't_ms,enc1,in1\n0,0,0\n3,300,1\n7,700,0\n11,1100,0\n';
const timed = (edges) =>
  edges.map(({ tick, fraction, level, positions }) => [2 * (tick - 1 + fraction), level, positions[0]]);

/** A loop has no end, so it is played for a number of ticks. */
async function loop(content, options, ticks) {
  const feed = await openTraceFeed(save(content), { ...options, loop: true });
  const [counts, edges] = [[feed.start.positions[0]], []];
  for (let tick = 1; tick <= ticks; tick++) {
    const sample = { positions: [], edges: [] };
    await feed.ready(tick);
    feed.read(tick, sample);
    counts.push(sample.positions[0]);
    edges.push(...sample.edges.map((edge) => ({ tick, ...edge })));
  }
  await feed.close();
  return { counts, edges, ticks: feed.ticks };
}

test('a range starts with the position and level of its instant, and holds after its end', async () => {
  const { counts, start, edges } = await play(PULSE, { fromMilliseconds: 4, toMilliseconds: 9 }, 1);
  expect(counts).toEqual([400, 600, 800, 900, 900]);
  expect(start.levels).toEqual([1]);
  expect(timed(edges)).toEqual([[3, 0, 700]]);
});

test.each([0.25, 2])('at speed %d, edges move in time and latch the same positions', async (speed) => {
  const { counts, edges, ticks } = await play(PULSE, { speed });
  expect([ticks, counts[1], counts.at(-1)]).toEqual([Math.ceil(5.5 / speed), 200 * speed, 1100]);
  expect(timed(edges).flat()).toEqual([3 / speed, 1, 300, 7 / speed, 0, 700]);
});

test('a loop with its seam between ticks has no jump, and repeats its edges', async () => {
  const { counts, edges, ticks } = await loop(PULSE, {}, 1100);
  expect(ticks).toBeUndefined();
  expect(counts).toEqual(Array.from({ length: 1101 }, (_, tick) => 200 * tick));
  const times = Array.from({ length: 200 }, (_, lap) => [11 * lap + 3, 11 * lap + 7]).flat();
  expect(timed(edges)).toEqual(times.map((time, i) => [time, 1 - (i % 2), 100 * time]));
});

test('an input returns to its first level at the seam', async () => {
  const { edges } = await loop(PULSE, { toMilliseconds: 5 }, 4);
  expect(timed(edges).flat()).toEqual([3, 1, 300, 5, 0, 500, 8, 1, 800]);
});

test('a lap of a fraction of a count does not drift', async () => {
  const { counts } = await loop('t_ms,enc1\n0,0\n4,1\n', { scale: { enc1: 2.4 } }, 2000);
  expect(counts.at(-1)).toBe(2400);
});

test('a loop too long for memory is read again, unwrapped alike', async () => {
  const file = `enc1\n${Array.from({ length: 130_001 }, (_, i) => (7 * i) % 1000).join('\n')}`;
  const options = { periodMilliseconds: 1, wrap: { enc1: 1000 }, speed: 50, fromMilliseconds: 333 };
  const { counts } = await loop(file, options, 1400);
  expect(counts).toEqual(Array.from({ length: 1401 }, (_, tick) => 7 * 333 + 700 * tick));
}, 30_000);

test('traceEncoder plays a loop past the end of the file', async () => {
  const samples$ = traceEncoder(() => openTraceFeed(save(PULSE), { loop: true, speed: 2 }));
  const samples = await lastValueFrom(samples$.pipe(take(20), toArray()));
  expect(samples.at(-1).position - samples[0].position).toBe(19 * 400);
});

test.each([
  [{ speed: 0 }, '--trace-speed needs'],
  [{ fromMilliseconds: 11 }, 'ends 11 ms after'],
  [{ fromMilliseconds: 5, toMilliseconds: 5 }, 'must be later'],
  [{ loop: true, speed: 10 }, 'at least one tick'],
])('%j is refused', async (options, message) => {
  await expect(play(PULSE, options)).rejects.toThrow(message);
});
