import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { InputError } from '../../src/text/input-error.js';
import { play } from './play.js';

const CLEAN = 'time [s],enc1,in1\n0.000,1000,0\n0.004,1010,1\n0.008,1030,1\n';
const DATA = CLEAN.slice(CLEAN.indexOf('\n') + 1);
const timed = (name, [a, b, c]) => `${name};enc1;in1\n${a};1000;0\n${b};1010;1\n${c};1030;1\n`;

test.each([
  ['clean', CLEAN],
  ['semicolons and decimal commas', CLEAN.replaceAll(',', ';').replaceAll('.', ',')],
  ['tabs', CLEAN.replaceAll(',', '\t')],
  ['spaces', CLEAN.replaceAll(',', '   ')],
  ['padding', CLEAN.replaceAll(',', ', ')],
  ['a declared separator', `sep=:\n${CLEAN.replaceAll(',', ':')}`],
  ['quoted decimal commas', CLEAN.replace(/[^,\n]+/g, '"$&"').replaceAll('.', ',')],
  ['a header cell of two lines', `"time\n[s]",enc1,in1\n${DATA}`],
  ['titles and a trailer', `Line 3, north\nRate,250\n\n${CLEAN}\nTotal,3\nEOF`],
  ['a unit row', `Time,ENC1,in1\ns,counts,\n${DATA}`],
  ['a header in a comment', `# by the logger\n# time [s],enc1,in1\n${DATA}`],
  ['comments and empty rows', CLEAN.replace('0.004', '# paused\n\n,,\n0.004')],
  ['a last row that was cut', `${CLEAN}0.012,10`],
  ['words for levels', CLEAN.replaceAll(',0\n', ',FALSE\n').replaceAll(',1\n', ',TRUE\n')],
  ['thousands', CLEAN.replace(/,1(\d{3})/g, ',"1,$1"')],
  ['gzip', gzipSync(CLEAN)],
  ['UTF-16', Buffer.from(`\ufeff${CLEAN.replaceAll('\n', '\r\n')}`, 'utf16le')],
  ['no header', DATA, { map: { time: '1', enc1: '2', in1: '3' } }],
  ['no time', 'enc1,in1\n1000,0\n1010,1\n1030,1\n', { periodMilliseconds: 4 }],
  ['a unit by flag', timed('t', [0, 4, 8]), { timeUnit: 'ms' }],
  ['float noise', timed('time', ['0.00800000', '0.01199999', '0.01600041'])],
  ['epoch seconds', timed('time', ['1700000000.101', '1700000000.105', '1700000000.109'])],
  ['epoch nanoseconds', timed('time', ['1700000000101000123', '1700000000105000123', '1700000000109000123'])],
  [
    'ISO dates',
    timed('when', ['2024-12-31T23:59:59.998Z', '2025-01-01T00:00:00.002Z', '2025-01-01T01:00:00.006+01:00']),
  ],
  ['local dates', timed('Zeit', ['01.02.2024 23:59:59,998', '02.02.2024 00:00:00,002', '02.02.2024 00:00:00,006'])],
  ['times of day', timed('time', ['23:59:59.998', '00:00:00.002', '00:00:00.006'])],
])('%s', async (_, content, options = {}) => {
  const { counts, edges } = await play(content, options);
  expect(counts).toEqual([1000, 1005, 1010, 1020, 1030]);
  expect(edges).toEqual([{ tick: 2, input: 0, level: 1, fraction: 1, positions: [1010] }]);
});

test.each([
  [timed('time', [0, 1, 2]), /:1: .*taken as seconds; --time-unit/],
  [`time,enc1\n${Array.from({ length: 30 }, (_, i) => `${i * 4},0`).join('\n')}`, /taken as ms; --time-unit/],
  [`Line 3\n${CLEAN}`, /:1: skipped above the table: "Line 3"/],
  [`${CLEAN}0.012,10`, /:5: skipped the last row, which looks cut short/],
  [CLEAN.replace('1010', 'NaN'), /:3: "enc1" has no value/],
  [CLEAN.replace('1010', '1010.5'), /rounded to whole counts.*--scale enc1/],
])('what is assumed or skipped is said: %#', async (content, notice) => {
  expect((await play(content)).said).toMatch(notice);
});

test.each([
  ['', /is empty/],
  ['time_ms enc1\n0 (5)\n4 10\n8 20\n12 30\n', /:2: .*"\(5\)"/],
  [CLEAN.replace('0.000', '#DIV/0!'), /:2: "#DIV\/0!" is not a time/],
  [timed('time', ['45797.5', '45797.50001', '45797.50002']), /--time-unit s or --time-unit d/],
  [timed('time', ['45730.3333333333', '45730.3333796296', '45730.7500925926']), /--time-unit s or --time-unit d/],
  ['time,enc1\n', /no row of numbers/],
  ['enc1\n1\n2\n', /no time column.*--period/],
  [CLEAN.replace('1000', '1O00'), /:2: "1O00" under "enc1" is not a number/],
  [CLEAN.replace('0.000', 'zero'), /:2: "zero" is not a time/],
  [CLEAN.replace('1010', '0z10'), /:3: "0z10"/],
  [CLEAN.replace('1010', '1010,5'), /:3: the row has 4 cells/],
  [CLEAN.replace('1010,1', '10'), /:3: the row has 2 of the table's 3 cells/],
  [CLEAN.replace('0.008', '0.003'), /:4: time goes back by 0.001 s/],
  [CLEAN.replace('[s]', '[scans]'), /:1: .*--time-unit/],
  [CLEAN.replace('1030,1', '1030,2'), /:4: "in1" holds both 1 and 2/],
  [CLEAN.replace('in1', 'enc1'), /several columns are named enc1/],
  ['t_ms;enc1\n0;1,234\n2;1,250\n', /:2: "1,234" could be a fraction or thousands.*--decimal/],
  [`${CLEAN}${'1'.repeat(300_000)}`, /:5: the line is longer than the limit/],
  ['1,'.repeat(5000), /limit of 4096 columns/],
  [gzipSync(CLEAN).subarray(0, 30), /gzip archive is cut short/],
])('a fault is refused with its place and cause: %#', async (content, message) => {
  const error = await play(content).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

test('with no time column, an empty row among the data is said', async () => {
  const { said } = await play('enc1\n1\n\n3\n\n', { periodMilliseconds: 2 });
  expect(said).toMatch(/:3: skipped an empty row, which takes no time$/);
});

test('--decimal settles a number that reads both ways', async () => {
  const content = 't_ms;enc1\n0;1,234\n2;1,250\n';
  expect((await play(content, { decimal: '.' })).counts).toEqual([1234, 1250]);
  expect((await play(content, { decimal: ',', scale: { enc1: 100 } })).counts).toEqual([123, 125]);
});
