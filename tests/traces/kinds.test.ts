import { describe, expect, test } from 'vitest';
import { play } from './play.js';

const rows = (length, row) => Array.from({ length }, (_, i) => row(i)).join('\n');
const PHASES = ['0,0', '1,0', '1,1', '0,1'];
const lines = (counts) => `t_ms,A,B\n${counts.map((count, i) => `${2 * i},${PHASES[count & 3]}`).join('\n')}`;
const pair = (kind, channels = 'A,B') => ({ map: { enc1: channels }, as: kind && { enc1: kind } });

describe('a velocity', () => {
  test('that ramps gives a parabola between rows', async () => {
    const { counts } = await play('t_ms,enc1\n0,0\n10,20\n', { as: { enc1: 'velocity/ms' } });
    expect(counts).toEqual([0, 4, 16, 36, 64, 100]);
  });

  test.each([
    ['v [m/min]', 'velocity', 2000, /^$/],
    ['v (rpm)', 'speed', 2000, /^$/],
    ['v', 'velocity/h', 33, /^$/],
    ['v', 'velocity', 120_000, /taken as a velocity per second/],
  ])('of 60 under %s as %s, for 2 s', async (name, as, travel, warning) => {
    const options = { map: { enc1: '2' }, as: { enc1: as }, scale: { enc1: 1000 } };
    const { counts, said } = await play(`t_s,${name}\n0,60\n2,60\n`, options);
    expect(counts.at(-1)).toBe(travel);
    expect(said).toMatch(warning);
  });

  test('does not drift', async () => {
    const options = { as: { enc1: 'velocity/s' }, scale: { enc1: 1e14 }, speed: 100 };
    const { counts } = await play(`t_ms,enc1\n${rows(20_001, (i) => `${i},0.0123456789`)}`, options);
    expect(counts.at(-1)).toBe(24_691_357_800_000);
  });
});

describe('two lines', () => {
  const WALK = [0, 1, 2, 3, 4, 5, 5, 4, 3, 2, 1, 0, -1, -2];

  test.each([pair('quadrature'), pair('a/b', '2+3'), pair(undefined, 'quad:A,B'), pair()])(
    'in quadrature count every edge: %j',
    async (options) => expect((await play(lines(WALK), options)).counts).toEqual(WALK),
  );

  test('keep every count of a long file that is faster than the tick', async () => {
    const file = `t_us,A,B\n${rows(30_001, (i) => `${i * 10},${PHASES[i & 3]}`)}`;
    expect((await play(file, pair('quadrature'))).counts).toEqual(Array.from({ length: 151 }, (_, i) => i * 200));
  });

  test('that change together are warned of, and not counted', async () => {
    const { counts, said } = await play(lines([0, 1, 3, 4]), pair('quadrature'));
    expect(counts).toEqual([0, 1, 1, 2]);
    expect(said).toMatch(/:4: .*illegal double step/);
  });

  test('as step and direction count rising edges', async () => {
    const file = 't_ms,A,B\n0,1,1\n2,0,\n4,1,\n6,0,0\n8,1,\n10,0,\n12,1,\n';
    expect((await play(file, pair('step/dir'))).counts).toEqual([0, 0, 1, 1, 0, 0, -1]);
  });

  test.each([
    [lines([0, 1]), pair('quadrature', 'A'), 'takes two channels'],
    [lines([0, 1]), pair('velocity'), 'takes one'],
    [lines([0, 1]), pair('velocity/week', 'A'), '--as enc1 takes'],
    [lines([0, 1]), { ...pair('quadrature'), wrap: { enc1: 4 } }, '--wrap is for'],
    ['t_ms,A,B\n0,0.1,0\n2,4.9,0\n', pair('quadrature'), 'holds both'],
  ])('wrongly given are refused: %#', async (file, options, message) => {
    await expect(play(file, options)).rejects.toThrow(message);
  });
});

test.each([
  ['in', 8000],
  ['ft', 96_000],
])('a channel in %s with no scale gets a hint of %d', async (unit, scale) => {
  const twinScales = { enc1: { unit: 'in', countsPerUnit: 8000 } };
  expect((await play(`t_ms,enc1 [${unit}]\n0,0\n2,1\n`, { twinScales })).said).toContain(`--scale enc1=${scale}`);
});
