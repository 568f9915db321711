import { join } from 'node:path';
import { expect, test } from 'vitest';
import { uniformNoise } from '../../src/motion/portable-math.js';
import { JitterBuffer } from '../../src/shadow/jitter-buffer.js';
import { LARGEST_MESSAGE_BYTES } from '../../src/shadow/message.js';
import { schedule } from '../../src/shadow/player.js';
import { openTraceFeed } from '../../src/traces/trace-feed.js';
import { scratch } from '../support/cli.js';

/** Runs a buffer on a clock of the test's own. Each message is `[arrival, body]`. */
function shadow(messages: [number, any][], ticks: number, options = {}) {
  const notices: string[] = [];
  const buffer = new JitterBuffer({ delayMilliseconds: 100, onNotice: (text) => notices.push(text), ...options });
  const waiting = [...messages].sort((a, b) => a[0] - b[0]);
  let next = 0;
  const deliver = (until: () => number) => {
    for (; next < waiting.length && waiting[next][0] <= until(); next++) {
      const [arrival, body] = waiting[next];
      buffer.receive(Buffer.from(typeof body === 'string' ? body : JSON.stringify(body)), arrival);
    }
  };
  deliver(() => buffer.beginsAt ?? Infinity);
  const start = buffer.begin();
  const read = Array.from({ length: ticks }, (_, i) => {
    deliver(() => buffer.dueAt(i + 1));
    const sample = { positions: [], edges: [], stale: false } as any;
    buffer.read(i + 1, sample);
    return sample;
  });
  const counts = read.map(({ positions }) => positions[0]);
  return { start, read, counts, notices, health: buffer.health(buffer.dueAt(ticks)) };
}

/** A sample every 10 ms, arriving at once. */
const every10 = (milliseconds: number, body: (time: number) => any): [number, any][] =>
  Array.from({ length: milliseconds / 10 + 1 }, (_, i): [number, any] => [i * 10, body(i * 10)]).filter(([, b]) => b);
const steps = (values: number[]) => values.slice(1).map((value, i) => value - values[i]);
const largest = (values: number[]) => Math.max(...values.map(Math.abs));

async function ticksOf(file: string, options = {}) {
  const feed = await openTraceFeed(file, options);
  await feed.ready(feed.ticks as number);
  const read = Array.from({ length: feed.ticks as number }, (_, i) => {
    const sample = { positions: [], edges: [], stale: false };
    feed.read(i + 1, sample);
    return sample;
  });
  await feed.close();
  return { start: feed.start, read };
}

test.each([1, 2, 3, 4, 5])(
  'uneven samples, shuffled and repeated, give the ticks of the file (seed %i)',
  async (seed) => {
    let draw = 0;
    const random = () => uniformNoise(seed, draw++);
    const rows = [{ time: 0, enc1: 350, in1: 0 }];
    for (let time = 0, angle = 350; time < 6000; ) {
      time = Math.min(6000, time + Math.ceil(random() * 56) / 8);
      angle += Math.round(random() * 400 - 80) / 16;
      rows.push({ time, enc1: angle % 360, in1: random() < 0.2 ? 1 : 0 });
    }
    const csv = `time [ms],enc1,in1\n${rows.map((row) => Object.values(row).join()).join('\n')}\n`;
    const path = join(scratch({ 'line.csv': csv }), 'line.csv');
    const options = { scale: { enc1: 11.3 }, wrap: { enc1: 360 } };
    const file = await ticksOf(path, options);
    expect(file.read.flatMap(({ edges }) => edges).length).toBeGreaterThan(100);

    const stamped = rows.map((row): [number, any] => [row.time + random() * 80, { ...row, time: row.time + 1.8e12 }]);
    const repeats = stamped.slice(0, 500).map(([arrival, body]): [number, any] => [arrival + 300, body]);
    const fed = shadow([...stamped, ...repeats], 3000, options);
    expect({ start: fed.start, read: fed.read }).toEqual(file);
    expect(fed.health).toMatchObject({ repeated: 500, late: 0, samples: rows.length, staleTicks: 0 });
    expect(fed.health.reordered).toBeGreaterThan(500);

    const played: [number, any][] = [];
    const recording = await openTraceFeed(path, options);
    for await (const message of schedule(recording, { batchTicks: 7, jitterMilliseconds: 70, repeat: 0.1, seed }))
      played.push([message.dueMilliseconds, message.text]);
    await recording.close();
    expect(shadow(played, 3000).read).toEqual(file.read);
  },
);

test.each([
  ['a list', '[{"t":0,"Wheel":0,"in1":false},{"t":3,"Wheel":30,"in1":true},{"t":4,"Wheel":40}]'],
  ['columns, padded', '{"time":[0,3,4],"wheel":[0,30,40],"in1":[0,1,null]}\0\0'],
  [
    'ISO stamps',
    JSON.stringify({
      samples: [0, 3, 4].map((ms) => ({
        timestamp: `2026-01-05T14:30:00.00${ms}+01:00`,
        values: { wheel: ms * 10, in1: ms > 0 },
      })),
    }),
  ],
])('reads %s, and latches between ticks', (_, text) => {
  expect(shadow([[0, text]], 2, { map: { enc1: 'wheel' } }).read).toEqual([
    { positions: [20], edges: [], stale: false },
    { positions: [40], edges: [{ input: 0, level: 1, fraction: 0.5, positions: [30] }], stale: false },
  ]);
});

test('malformed messages and a wild stamp are counted, and change nothing', () => {
  const bad = ['', '{', '7', '[]', '[null]', '{"enc1":1}', '{"time":"noon","enc1":1}', '{"time":505,"enc1":"x"}'];
  bad.push(
    '{"time":505,"enc1":1e300}',
    '{"time":[1,2],"enc1":[1]}',
    `{"time":505}${' '.repeat(LARGEST_MESSAGE_BYTES)}`,
  );
  const { counts, health, notices } = shadow(
    [
      ...every10(1000, (time) => ({ time, enc1: time * 5 })),
      ...bad.map((text): [number, any] => [500, text]),
      [1, { time: 9e9, enc1: 0 }],
    ],
    500,
  );
  expect(counts).toEqual(counts.map((_, i) => (i + 1) * 10));
  expect(health).toMatchObject({ malformed: bad.length, early: 1, staleTicks: 0, clockJumps: 0 });
  expect(notices).toHaveLength(2);
});

test('a feed with no port says what it has', () => {
  expect(() => shadow([[0, { time: 0, wheel: 1 }]], 1)).toThrow(/--map enc1=NAME.*"wheel"/);
  expect(() => shadow([[0, { time: 0, enc1: 1 }]], 1, { map: { enc2: 'roll' } })).toThrow(/no channel "roll"/);
});

test('a short silence is stale, and the position is exact again after it, rollovers and all', () => {
  // The line gains 5 % in the silence, and its counter goes round twice.
  const line = (time: number) => time * 20 + Math.max(0, time - 1000);
  const { read, counts, health } = shadow(
    every10(4000, (time) => (time <= 1000 || time >= 1400) && { time, enc1: line(time) % 4096 }),
    2000,
    { wrap: { enc1: 4096 } },
  );
  expect(read.slice(500, 700).every(({ stale }) => stale)).toBe(true);
  for (const [i, { stale }] of read.entries()) if (!stale) expect(counts[i]).toBe(line((i + 1) * 2));
  expect(Math.min(...steps(counts))).toBeGreaterThanOrEqual(39);
  expect(largest(steps(counts))).toBeLessThanOrEqual(Math.ceil(42 * 1.1) + 1);
  expect(health).toMatchObject({ stale: false, slips: 0, offsets: { enc1: 0 } });
});

test('after a long silence the master goes on without a jump, and the slip is reported', () => {
  const { read, counts, health, notices } = shadow(
    every10(12_000, (time) => (time <= 1000 || time >= 9000) && { time, enc1: time * 50, real1: time }),
    6000,
  );
  expect(read.slice(500, 4500).every(({ stale }) => stale)).toBe(true);
  expect(largest(steps(steps(counts)))).toBeLessThanOrEqual(2);
  expect(read[5999]).toMatchObject({ positions: [600_000 + health.offsets.enc1, 12_000], stale: false });
  // Of 8 s, it coasted for 1 s and slowed for 1 s, and then took 1 s to get up to speed: 7 s of travel are lost.
  expect(health.offsets.enc1 / -50_000).toBeCloseTo(7, 1);
  expect(health.slips).toBe(1);
  expect(notices.join()).toMatch(/out of phase/);
});

test('a message missing from the sequence makes its ticks stale, and a late edge is still seen', () => {
  const messages = every10(1000, (time) => time !== 300 && { sequence: time / 10, time, enc1: time });
  const { read, health } = shadow([...messages, [800, { time: 605, in1: 1 }], [0, { time: 0, in1: 0 }]], 500);
  const stale = read.flatMap(({ stale }, i) => (stale ? [(i + 1) * 2] : []));
  expect(stale.slice(0, -1)).toEqual([292, 294, 296, 298, 300, 302, 304, 306, 308, 310]);
  expect(read[(stale.at(-1) as number) / 2 - 1].edges).toMatchObject([{ input: 0, level: 1 }]);
  expect(health).toMatchObject({ lost: 1, late: 1 });
});

test.each([1.001, 0.999])(
  'a sender whose clock runs at %f of ours is followed until it is six delays adrift',
  (rate) => {
    const messages = every10(600_000, (time) => ({ time, enc1: time })).map(([time, body]): [number, any] => [
      time / rate + uniformNoise(1, time) * 30,
      body,
    ]);
    const { counts, health } = shadow(messages, 299_000);
    expect(counts.every((count, i) => count === (i + 1) * 2)).toBe(true);
    expect(health).toMatchObject({ staleTicks: 0, late: 0, early: 0, clockJumps: 0 });
    expect(Math.abs(health.bufferedMilliseconds - 85)).toBeLessThan(35);
  },
);

test.each([
  ['jumps ahead', (time) => ({ time: time + 3_600_000, enc1: time * 5 }), 0],
  ['jumps back', (time) => ({ time: time - 3_600_000, enc1: time * 5 }), 0],
  ['restarts with its counter', (time) => ({ time: time - 2000, enc1: (time - 2000) * 5 }), 10_000],
])('a sender that %s is taken up again with no jump', (_, after, offset) => {
  const { counts, health } = shadow(
    every10(6000, (time) => (time < 2000 ? { time, enc1: time * 5 } : after(time))),
    2900,
  );
  expect(new Set(steps(counts))).toEqual(new Set([10]));
  expect(health).toMatchObject({ stale: false, clockJumps: 1, offsets: { enc1: offset } });
  expect(health.staleTicks).toBeGreaterThan(150);
});

test('a sender that floods cannot fill the memory', () => {
  const flood = Array.from({ length: 50 }, (_, i): [number, any] => {
    const time = Array.from({ length: 5000 }, (_, j) => i * 5000 + j + 1);
    return [101, { time, enc1: time }];
  });
  // The 40th finds no room, and those after it no longer follow on from what was taken.
  expect(shadow([[0, { time: 0, enc1: 0 }], ...flood], 1).health).toMatchObject({
    overflowed: 1,
    early: 10,
    samples: 195_001,
  });
});
