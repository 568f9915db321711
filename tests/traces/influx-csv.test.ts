import { expect, test } from 'vitest';
import { save } from './play.js';
import { readSamples } from './table-samples.js';

const read = (content) => readSamples(save(content));
const at = (milliseconds) => `2025-03-01T08:00:00.${String(milliseconds).padStart(3, '0')}000001Z`;
const table = (type, rows) =>
  [
    '#group,false,false,false,false,true,true,true',
    `#datatype,string,long,dateTime:RFC3339,${type},string,string,string`,
    '#default,_result,,,,,,',
    ',result,table,_time,_value,_field,_measurement,line',
    ...rows.map(([id, time, value, field, line]) => `,,${id},${at(time)},${value},${field},belt,${line}`),
    '\r\n',
  ].join('\r\n');
const ANNOTATED =
  table('long', [
    [0, 12, 100, 'position', 'north'],
    [0, 16, 140, 'position', 'north'],
    [1, 10, 7, 'position', 'south'],
  ]) +
  table('string', [[2, 1, 'idle', 'state', 'north']]) +
  table('boolean', [[3, 13, true, 'eye', 'north']]);
const POSITIONS = {
  'position {line=north}': [
    [2, 100],
    [6, 140],
  ],
  'position {line=south}': [[0, 7]],
};

test.each([
  ['annotated', ANNOTATED],
  ['without annotations', ANNOTATED.replace(/^#.*\r\n/gm, '')],
  ['saved by a spreadsheet', ANNOTATED.replaceAll(',', ';')],
])('tables that follow one another share the earliest time: %s', async (_, content) => {
  expect((await read(content)).channels).toEqual({ ...POSITIONS, eye: [[3, 1]] });
});

test('a pivoted table has a channel for each field', async () => {
  const head = '#group,false,false,false,true,false,false\n#datatype,string,long,dateTime:RFC3339,string,double,double';
  const content = `${head}\n,result,table,_time,axis,a,b\n,,0,${at(0)},1,1.5,\n,,0,${at(4)},1,2.5,9\n`;
  expect((await read(content)).channels).toEqual({
    a: [
      [0, 1.5],
      [4, 2.5],
    ],
    b: [[4, 9]],
  });
});

const epoch = (milliseconds) => `17408160000${milliseconds}000001`;
test.each([
  `name,tags,time,position\nbelt,"line=north,site=a",${epoch(12)},100\nbelt,"line=north,site=a",${epoch(16)},140\nname,tags,time,position\nbelt,"line=south,site=a",${epoch(10)},7\n`,
  `name,time,line,position\nbelt,${at(10)},south,7\nbelt,${at(12)},north,100\nbelt,${at(16)},north,140\n`,
])("InfluxDB 1's CSV: %#", async (content) => {
  expect((await read(content)).channels).toEqual(POSITIONS);
});

test('a last row that was cut is reported and not read', async () => {
  const { channels, said } = await read(ANNOTATED.slice(0, ANNOTATED.indexOf('south') + 2));
  expect(Object.keys(channels)).toEqual(['position']);
  expect(said).toMatch(/:7: skipped the last row/);
});

test.each([
  [`name,time,axis,position\nm,${at(1)},1,5\nm,${at(1)},2,900\n`, /:3: .*several series are mixed.*GROUP BY/],
  [`${ANNOTATED}#datatype,string,string\n,error,reference\n,out of memory,\n`, /ends with an error/],
  [ANNOTATED.replace(',140,', ',1x0,'), /:6: "1x0" under .* is not a number/],
])('a faulty export is refused: %#', async (content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});
