import { expect, test } from 'vitest';
import { play, save } from './play.js';
import { readSamples } from './table-samples.js';

const read = (lines, options = {}) => readSamples(save(`${lines.join('\r\n')}\r\n`), options);
/** Samples as `ms:value`, which is short to write. */
const brief = (samples) => samples.map((sample) => sample.join(':')).join(' ');

test.each([
  ['the same name', ['Time [ms],a,Time [ms],b', '100,1,104,7', '102,2,114,8', '104,3,,']],
  ['numbered names and units of their own', ['t1 [ms];a;t2 [s];b', '100;1;0,104;7', '102;2;0,114;8', '104;3']],
  ['names that a data frame made distinct', ['time [ms],a,time [ms].1,b', '0,1,4,7', '2,2,14,8', '4,3,NaN,NaN']],
  [
    'clock times',
    ['a Time;a;b Time;b', '8:00:00.000;1;8:00:00.004;7', '8:00:00.002;2;8:00:00.014;8', '8:00:00.004;3;;'],
  ],
])('each channel takes the time column on its left, with %s', async (_, lines) => {
  const { channels, said } = await read(lines);
  expect(Object.keys(channels)).toEqual(['a', 'b']);
  expect([brief(channels.a), brief(channels.b)]).toEqual(['0:1 2:2 4:3', '4:7 14:8']);
  expect(said).toMatch(/:1: each channel takes the time column on its left/);
});

test('a slower channel beside a faster one drives its port at its own speed', async () => {
  const content = 't1 [ms],a,t2 [ms],b\n0,0,0,0\n2,1,4,100\n4,2,8,200\n6,3,,\n';
  expect((await play(content, { map: { enc1: 'b' } })).counts).toEqual([0, 50, 100, 150, 200]);
  expect((await play(content, { map: { enc1: 'b', time: '1' } })).counts).toEqual([0, 100, 200]);
});

test.each(['time [ms],a,run time,run', 't [ms],a,T1,run'])('%s has one time column', async (names) => {
  const { channels } = await read([names, '0,1,50,7', '2,2,51,8']);
  expect(brief(channels.run)).toBe('0:7 2:8');
});

test.each([
  ['Time_uS', '5000', '7000', {}],
  ['Time_mS', '5', '7', {}],
  ['Time [0.1 ms]', '50', '70', { timeUnit: '0.1ms' }],
  ['time', '134000000000000007', '134000000000020007', {}],
  ['time', '638700000000000063', '638700000000020063', {}],
  ['time', 'T#59s999ms', 'T#1m1ms', {}],
  ['time', '0 days 23:59:59.999000', '1 days 00:00:00.001000', {}],
  ['time', 'DT#2025-12-31-23:59:59.999', 'DT#2026-01-01-00:00:00.001', {}],
  ['time', '2025-10-26 02:59:59.999 +0200 CEST', '2025-10-26 02:00:00.001 +0100 CET', {}],
  ['time', '[08:00:00.000]', '[08:00:00.002]', {}],
  ['time', "'08:00:00.000", "'08:00:00.002", {}],
])('%s from %s to %s is 2 ms', async (name, from, to, options) => {
  expect(brief((await read([`${name},x`, `${from},1`, `${to},2`], options)).channels.x)).toBe('0:1 2:2');
});

test('of two times in a row, the one that tells rows apart is taken', async () => {
  const { counts, said } = await play('Time,Elapsed [ms],enc1\n08:00:00,0,0\n08:00:00,4,20\n08:00:01,8,60\n');
  expect(counts).toEqual([0, 10, 20, 40, 60]);
  expect(said).toContain('time is taken from "Elapsed [ms]"');
});

test.each([
  ['0x00ff', '0x1E3', '0:255 4:483'],
  ['16#0001_0000', '2#101', '0:65536 4:5'],
  ['FAUX', 'VRAI', '0:0 4:1'],
  ['VERDADERO', 'FALSO', '0:1 4:0'],
])('%s and %s are values, with a lost one between them', async (first, last, expected) => {
  for (const lost of ['#NV', '#N/D', '-1.#IND']) {
    const { channels, said } = await read(['t [ms];x', `0;${first}`, `2;${lost}`, `4;${last}`]);
    expect(brief(channels.x)).toBe(expected);
    expect(said).toContain(':3: "x" has no value');
  }
});

test.each([
  ['rows that a spreadsheet took for one cell', ['"t [ms],""x"""', '"0,""1.5"""', '"2,""2.5"""']],
  ['the same, padded', ['"t [ms],""x""";;', '0,1.5;;', '2,2.5;;', ';;']],
  ['a separator after each row', ['t [ms];x;', '0;1,5;', '2;2,5;']],
  ['a rule under the names', ['t_ms x', '---- -', '0    1.5', '2    2.5']],
  ['a rule under a time with no unit', ['time x', '---- -', '0     1.5', '0.002 2.5']],
])('%s read like a clean table', async (_, lines) => {
  const { channels } = await read(lines);
  expect(Object.keys(channels)).toEqual(['x']);
  expect(brief(channels.x)).toBe('0:1.5 2:2.5');
});

test('series whose rows take turns are parted, or else pointed out', async () => {
  const rows = [0, 1, 2, 3, 4, 5].map((i) => `${i},${i % 2 ? 'south' : 'north'},${i * 10}`);
  expect(brief((await read(['t_ms,VarName,VarValue', ...rows])).channels.south)).toBe('1:10 3:30 5:50');
  const { said } = await play(['t_ms,line,enc1', ...rows, ''].join('\n'));
  expect(said).toContain('the rows take turns under "line"');
});

test('the captures of a Rockwell trend follow one another, if their tags agree', async () => {
  const capture = (second, tag) => [
    `Capture:,${second}`,
    `Header:,Date,Time,${tag}`,
    `Data,3/1/2025,08:00:0${second};010,${second}`,
  ];
  const { channels, said } = await read([...capture(1, 'x'), '', ...capture(3, 'x')]);
  expect(brief(channels.x)).toBe('0:1 2000:3');
  expect(said).toContain(':6: another capture begins');
  await expect(read([...capture(1, 'x'), ...capture(3, 'y')])).rejects.toThrow(':5: this capture has other tags');
});

test('rows that run newest first are not sent to --period, which would play them backwards', async () => {
  const refusal = await play('t_ms,enc1\n4,20\n2,10\n0,0\n').catch((error) => error.message);
  expect(refusal).toMatch(/:3: time goes back by 0.002 s; .*oldest first/);
  expect(refusal).not.toContain('--period');
});

test('a count that disagrees with the clock beside it is refused until one is chosen', async () => {
  const content = 'TimeString;enc1;Time_ms\n01.03.2025 08:00:00;0;1000\n01.03.2025 08:00:10;5;1115,74\n';
  await expect(play(content)).rejects.toThrow(/:1: "Time_ms" disagrees with .*"TimeString".*--map time=/);
  expect((await play(content, { map: { time: 'TimeString' } })).ticks).toBe(5000);
  expect((await play(content.replace('1115,74', '11400'))).ticks).toBe(5200);
});

test('times that a spreadsheet has rounded to one are refused', async () => {
  const content = 'Time,enc1\n1.76723E+12,0\n1.76723E+12,10\n';
  await expect(play(content)).rejects.toThrow(/:2: a spreadsheet has rounded the times.*--period/);
  expect((await play(content, { periodMilliseconds: 4 })).counts).toEqual([0, 5, 10]);
});
