import { truncateSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { openTraceFeed } from '../../src/traces/trace-feed.js';
import { play, save } from './play.js';

const column = (values) => `enc1\n${values.join('\n')}\n`;
const EACH_TICK = { periodMilliseconds: 2 };

describe('resampling', () => {
  test('the first row is time 0, rows are interpolated, and the last one holds', async () => {
    const { counts, ticks, said } = await play('time [s],enc1\n7,5000\n7.004,5010\n7.009,5000\n', {}, 2);
    expect(ticks).toBe(5);
    expect(counts).toEqual([5000, 5005, 5010, 5006, 5002, 5000, 5000, 5000]);
    expect(said).toBe('');
  });

  test('scaling comes after interpolation and before rounding', async () => {
    expect((await play('t_ms,enc1\n0,0\n8,1\n', { scale: { enc1: -100 } })).counts).toEqual([0, -25, -50, -75, -100]);
  });

  test('an input changes at its own time, with the position at that time', async () => {
    const { edges, start } = await play('t_ms,enc2,in2,in1\n0,0,0,1\n2.5,,1,1\n3,,1,0\n4,400,0,0\n', {}, 3);
    expect(start).toEqual({ signals: [1], positions: [0], inputs: [0, 1], levels: [1, 0] });
    expect(edges).toEqual([
      { tick: 2, input: 1, level: 1, fraction: 0.25, positions: [250] },
      { tick: 2, input: 0, level: 0, fraction: 0.5, positions: [300] },
      { tick: 2, input: 1, level: 0, fraction: 1, positions: [400] },
    ]);
  });

  test('a pulse within one repeated time keeps both edges', async () => {
    const { edges, said } = await play('t_ms,in1\n0,0\n1,0\n1,0\n1,1\n1,0\n1,0\n4,0\n');
    expect(edges.flatMap(({ level, fraction }) => [level, fraction])).toEqual([1, 0.5, 0, 0.5]);
    expect(said).toContain(':4: the time repeats');
  });

  test('uneven rows keep the total travel and every edge', async () => {
    const step = fc.tuple(fc.integer({ min: 1, max: 9000 }), fc.integer({ min: -999, max: 999 }), fc.boolean());
    await fc.assert(
      fc.asyncProperty(fc.array(step, { minLength: 1, maxLength: 300, size: 'max' }), async (steps) => {
        let [time, position, level] = [0, 0, 0];
        const latched = [];
        const rows = steps.map(([micros, move, flips]) => {
          [time, position, level] = [time + micros, position + move, level ^ Number(flips)];
          if (flips) latched.push(position * 3);
          return `${time},${position},${level}`;
        });
        const run = await play(`t_us,enc1,in1\n0,0,0\n${rows.join('\n')}`, { scale: { enc1: 3 } });
        expect(run.ticks).toBe(Math.ceil(time / 2000));
        expect(run.counts.at(-1)).toBe(position * 3);
        expect(run.edges.map((edge) => edge.positions[0])).toEqual(latched);
      }),
      { seed: 2, numRuns: 30 },
    );
  });

  test('a long file streams, with a channel that has values only at its ends', async () => {
    const rows = Array.from({ length: 40_001 }, (_, i) => `${i},${i * 7},${i % 40_000 ? '' : i}`);
    const run = await play(`t_ms,enc1,enc2\n${rows.join('\n')}`);
    expect(run.ticks).toBe(20_000);
    expect(run.rows.every(([a, b], tick) => a === tick * 14 && b === tick * 2)).toBe(true);
  });

  test('a file cut short during the run is an error, not a stopped line', async () => {
    const path = save(column(Array.from({ length: 200_000 }, (_, i) => i)));
    const feed = await openTraceFeed(path, EACH_TICK);
    truncateSync(path, 0);
    await expect(feed.ready(feed.ticks)).rejects.toThrow('became shorter');
    await feed.close();
  });
});

describe('rollover', () => {
  const SIXTEEN_BITS = column([65530, 65534, 2, 6]);

  test('is unwrapped at a declared modulus, in both directions', async () => {
    const options = { ...EACH_TICK, wrap: { enc1: 65536 } };
    expect(await play(SIXTEEN_BITS, options)).toMatchObject({ counts: [65530, 65534, 65538, 65542], said: '' });
    expect((await play(column([2, 65534, 1]), options)).counts).toEqual([2, -2, 1]);
  });

  test('of a signed 32-bit counter keeps the travel', async () => {
    const readings = Array.from({ length: 21 }, (_, i) => (2_147_483_000 + 100 * i) | 0);
    const { counts } = await play(column(readings), { ...EACH_TICK, wrap: { enc1: 2 ** 32 } });
    expect(counts.at(-1) - counts[0]).toBe(2000);
  });

  test('is unwrapped before interpolation and scaling', async () => {
    const { counts } = await play('t_ms,enc1\n0,359\n4,1\n', { wrap: { enc1: 360 }, scale: { enc1: 10 } });
    expect(counts).toEqual([3590, 3600, 3610]);
  });

  test('that is not declared is named, while a reversal is not', async () => {
    expect((await play(SIXTEEN_BITS, EACH_TICK)).said).toMatch(/:4: "enc1" jumps from 65534 to 2.*--wrap enc1=65536/);
    expect((await play('time [s],enc1\n0,0\n1,0\n2,9000\n3,9000\n4,0\n')).said).toBe('');
  });

  test('with too small a modulus is refused', async () => {
    await expect(play(SIXTEEN_BITS, { ...EACH_TICK, wrap: { enc1: 4096 } })).rejects.toThrow('further than --wrap');
  });
});

describe('binding', () => {
  const TABLE = 't_ms,Film.Pos,Film.PosError,Knife.Pos\n0,1,2,3\n2,1,2,3\n';

  test.each([
    ['Film.Pos', 1],
    ['film.pos', 1],
    ['error', 2],
    ['4', 3],
  ])('--map enc1=%s', async (wanted, value) => {
    expect((await play(TABLE, { map: { enc1: wanted } })).counts[0]).toBe(value);
  });

  test.each([
    [{}, /no column is named as a port.*--map enc1=2/],
    [{ map: { enc1: 'Film' } }, /several channels.*\n {2}2 {2}"Film.Pos"\n {2}3/],
    [{ map: { enc1: 'Belt' } }, /fits no channel[\s\S]*Knife/],
    [{ map: { ecn1: '2' } }, /the nearest is enc1/],
    [{ map: { enc1: '2' }, scale: { enc2: 5 } }, /no column drives/],
    [{ map: { enc1: '2' }, scale: { enc1: 0 } }, /other than zero/],
  ])('%j is refused', async (options, message) => {
    await expect(play(TABLE, options)).rejects.toThrow(message);
  });
});
