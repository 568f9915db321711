import { gzipSync } from 'node:zlib';
import { test } from 'vitest';
import { describeRecording } from '../../../src/traces/describe.js';
import { openTraceFeed } from '../../../src/traces/trace-feed.js';
import { LAYOUTS, text } from '../../traces/layout-samples.js';
import { save } from '../../traces/play.js';
import { campaign, checkFinite } from './campaign.js';
import { mutateBytes, mutateText, NUMBERS } from './mutate.js';

const rows = (row) => [0, 1, 2, 3, 4].map(row);
const TABLES = [
  text('time [ms],enc1,in1', ...rows((i) => `${4 * i},${i * 10}.5,${i % 2}`)),
  text('sep=;', 'Line 4', 'Zeit;enc1;in1', 's;mm;', ...rows((i) => `0,0${i};1.00${i},25;"true"`), 'End'),
  text('# t a b', ...rows((i) => `0.00${2 * i}  ${(i >> 1) & 1}  ${((i + 1) >> 1) & 1}`)),
  text('Date,Time,ms,enc1', ...rows((i) => `20.05.25,21:55:27,${100 + i},${i}`)),
  text('timestamp\tenc1', ...rows((i) => `2025-05-20T21:55:27.30${i}+02:00\t${i}`)),
  text('Time|enc1', ...rows((i) => `May 20, 2025 9:55:2${i} PM|${i}`)),
  text('t,enc1', ...rows((i) => `55:27.${i},${65530 + i}`)),
  text('Time,Series,Value', ...rows((i) => `174777812730${i},${i % 2 ? 'enc1' : 'enc2'},${i}`)),
  text('time,axis1.command,axis1.actual,enc1,in1', ...rows((i) => `${(0.002 * (i + 1)).toFixed(3)},1,1,${i},0`)),
  text('name,tags,time,enc1', ...rows((i) => `belt,line=north,174777812730${i}000000,${i}`)),
  text(
    '#group,false,false,false,false,true,true',
    '#datatype,string,long,dateTime:RFC3339,double,string,string',
    ',result,table,_time,_value,_field,_measurement',
    ...rows((i) => `,,0,2025-03-01T08:00:00.00${i}Z,${i},enc1,belt`),
  ),
];

const drawOptions = (dice) =>
  dice.pick([
    {},
    { periodMilliseconds: dice.pick([2, 2, dice.pick(NUMBERS)]) },
    { timeUnit: dice.pick(['s', 'ns', 'd', 'constructor']) },
    { scale: { enc1: dice.pick(NUMBERS) } },
    { wrap: { enc1: dice.pick(NUMBERS) } },
    { as: { enc1: dice.pick(['velocity', 'velocity/min', 'quadrature', 'step-dir']) } },
    { decimal: dice.pick(['.', ',']), dateOrder: dice.pick(['dmy', 'mdy', 'ymd']) },
    { loop: true, speed: dice.pick([0.5, 1, 1000]), fromMilliseconds: dice.pick([0, 1]) },
  ]);

async function read({ content, options }) {
  const file = save(content);
  const { channels, ports, warnings } = await describeRecording(file, options);
  const quotesNothing = ({ message }) => message.replace(/"[^"]*"/g, '');
  checkFinite({ channels, ports, warnings: warnings.map(quotesNothing) });
  const columns = channels.slice(/quad|step/.test(options.as?.enc1) ? -2 : -1).map(({ column }) => column);
  const feed = await openTraceFeed(file, { ...options, map: { enc1: columns.join(',') } });
  try {
    checkFinite([feed.ticks, feed.start, feed.notices.map(quotesNothing)]);
    for (let tick = 1; tick <= 20; tick++) {
      await feed.ready(tick);
      const sample = { positions: [], edges: [] };
      feed.read(tick, sample);
      if (!sample.positions.every(Number.isSafeInteger)) throw new Error(`the count is ${sample.positions}`);
    }
  } finally {
    await feed.close();
  }
}

test.each([
  ['tables', TABLES],
  ["vendors' layouts", LAYOUTS.map(([, content]) => content)],
])('%s with changed text', (_, samples) =>
  campaign(250, {
    make: (dice) => ({ content: mutateText(dice, dice.pick(samples)), options: drawOptions(dice) }),
    read,
  }),
);

test('damaged gzip and UTF-16', () =>
  campaign(100, {
    make(dice) {
      const plain = dice.pick(TABLES);
      const bytes = dice.oneIn(3) ? gzipSync(plain) : Buffer.from(`\ufeff${plain}`, 'utf16le');
      return { content: mutateBytes(dice, bytes), options: {} };
    },
    read,
  }));
