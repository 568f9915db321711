import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { play, save } from './play.js';
import { readSamples } from './table-samples.js';

const read = (content, options = {}) => readSamples(save(content), options);
const stamped = (...times) => `time;x\n${times.map((time, i) => `${time};${i}\n`).join('')}`;
const lastTime = async (content, options = {}) => (await read(content, options)).channels.x.at(-1)[0];
const DAY = 86_400_000;

test.each([
  ['31-Jan-2024 23:59:59.998', '01-Feb-2024 00:00:00.002', 4],
  ['Feb 28, 2024 11:59:59.5 PM', 'Mar 1, 2024 12:00:00.5 AM', DAY + 1000],
  ['Tuesday, 31 December 2024 23:59', 'Wednesday, 1 January 2025 00:01', 120_000],
  ['31. März 2025 23:59:59', '1. April 2025 00:00:01', 2000],
  ['31.12.24 23:59:59', '01.01.25 00:00:01', 2000],
  ['24/12/31 23:59:59', '25/01/01 00:00:01', 2000],
  ['12/13/2024 10:00:00', '12/15/2024 10:00:00', 2 * DAY],
  ['2024-10-27 02:59:59 +0200', '2024-10-27 02:00:00 +0100', 1000],
  ['2024-05-01_08:00:00:250', '2024-05-01_08:00:01:005', 755],
  ['59:59.8', '00:00.3', 500],
  ['23:59:59', '24:00:01', 2000],
])('from %s to %s', async (from, to, milliseconds) => {
  expect(await lastTime(stamped(from, to))).toBe(milliseconds);
});

test('day and month that read both ways need --date-order', async () => {
  const content = stamped('01/02/2023 10:00:00', '03/02/2023 10:00:00');
  await expect(read(content)).rejects.toThrow(/:3: cannot tell the day from the month.*--date-order dmy or mdy/);
  expect(await lastTime(content, { dateOrder: 'dmy' })).toBe(2 * DAY);
  expect(await lastTime(content, { dateOrder: 'mdy' })).toBe((31 + 28) * DAY);
  expect((await read(stamped('01/02/2023 23:59:59', '02/02/2023 00:00:00'))).said).toMatch(/next day; --date-order/);
});

test.each([
  ['a date column', 'Date,Time,x\n2024-03-01,08:00:00,5\n2024-03-02,09:00:00,6\n', DAY + 3_600_000],
  ['a column of milliseconds', 'Date,Time,Millitm,x\n3/1/2024,08:00:00,990,5\n3/1/2024,08:00:01,10,6\n', 20],
  ['dates among spaces', 'time   x\n2024-03-01 08:00:00.0   5\n2024-03-01 08:00:00.5   6\n', 500],
  ['dates among single spaces', 'Date Time x\n2024-03-01 08:00:00.0 5\n2024-03-01 08:00:00.5 6\n', 500],
  ['names with spaces among spaces', 'Elapsed time [ms]   x\n   0    5\n  12    6\n', 12],
  ['bars', 't_ms | x\n-----|---\n0 | 5\n12 | 6\n', 12],
])('%s', async (_, content, milliseconds) => {
  expect((await read(content)).channels).toEqual({
    x: [
      [0, 5],
      [milliseconds, 6],
    ],
  });
});

test('a code page is Windows-1252 unless it is named', async () => {
  const names = async (name, encoding, options = {}) =>
    Object.keys((await read(iconv.encode(`t_ms;${name}\n0;1\n`, encoding), options)).channels);
  expect(await names('Länge', 'windows-1252')).toEqual(['Länge']);
  expect(await names('位置', 'shift_jis', { encoding: 'shift_jis' })).toEqual(['位置']);
});

test('a long table has a channel for each name, timed from the earliest row', async () => {
  const { channels } = await read('Series;Time [ms];Value\nbelt;14;1\nbelt;18;2\nknife;10;7\nknife;20;8\n');
  expect(channels).toEqual({
    belt: [
      [4, 1],
      [8, 2],
    ],
    knife: [
      [0, 7],
      [10, 8],
    ],
  });
});

test("Grafana's export has holes where its series do not meet, and no units in cells", async () => {
  const text =
    'sep=,\n"Time","a {k=""1"", j=""2""}","b"\n1700000000000,1,undefined\n1700000000100,,5\n1700000000200,3,6';
  const { channels, layout } = await read(text);
  expect(layout).toBe('Grafana export');
  expect(channels).toEqual({
    'a {k="1", j="2"}': [
      [0, 1],
      [200, 3],
    ],
    b: [
      [100, 5],
      [200, 6],
    ],
  });
  await expect(read(stamped('10:00:00').replace(';0', ';1.2 km'))).rejects.toThrow(/"1.2 km".*Formatted data/);
});

test.each([
  ['whole counts', (row) => `${52_000 + row * 37}`],
  ['counts that gain a digit', (row) => `${9_810 + row * 10}`],
  ['fixed decimals', (row) => (-120 - row * 0.371).toFixed(3)],
])('a last row of %s is never read in part', async (_, cell) => {
  const whole = `t_ms,x\n${Array.from({ length: 20 }, (_, row) => `${row * 10},${cell(row)}`).join('\n')}`;
  expect((await read(whole)).channels.x.at(-1)).toEqual([190, Number(cell(19))]);
  for (let length = whole.lastIndexOf('\n') + 2; length < whole.length; length++) {
    const { channels, said } = await read(whole.slice(0, length));
    expect(channels.x.at(-1)).toEqual([180, Number(cell(18))]);
    expect(said).toMatch(/:21: /);
  }
});

test.each([['0,0\n1,1000\n2,100'], ['0,101\n1,100\n2,99'], ['0,24\n1,24\n2,0'], ['0,0.5\n1,1.5\n2,2']])(
  'a whole last row needs no line end: %j',
  async (rows) => {
    expect((await read(`t_ms,x\n${rows}`)).channels.x).toHaveLength(3);
  },
);

test('a ticks file keeps each row at its own tick', async () => {
  const rows = ['0.002,0,0,0,7', '0.004,0,0,0,19', '0.006,0,0,0,20'];
  const { counts, said } = await play(`time,axis1.command,axis1.cyclePosition,out1,enc1\n${rows.join('\n')}\n`);
  expect(counts).toEqual([7, 7, 19, 20]);
  expect(said).toBe('');
});

test.each([
  ['a gzip bomb', gzipSync(`t_ms,x\n0,1\n${`${' '.repeat(999)}\n`.repeat(20_000)}`), /limit of 300 times its size/],
  ['a packed endless line', gzipSync('7'.repeat(1 << 22)), /:1: the line is longer than the limit/],
  ['a binary file', Buffer.from(Array.from({ length: 9999 }, (_, i) => (i * 7) % 256)), /not a text file/],
])('%s is refused', async (_, content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});
