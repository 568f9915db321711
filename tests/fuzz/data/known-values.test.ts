/** Numbers are drawn first and then spelled, so that a reader is held to the right values and not only to some. */
import { expect, test } from 'vitest';
import { parseCamTable } from '../../../src/controllers/machine/cam-file.js';
import { openRecording } from '../../../src/traces/open-recording.js';
import { evaluateFormula } from '../../../src/twin/schema/formula.js';
import { save } from '../../traces/play.js';
import { campaign } from './campaign.js';

const NOT_NUMBERS = ['#DIV/0!', '1.2.3', '12x', '(5)', '5-', '1e', '--1', '0x1G', '1e999'];

/** A rising first column and any second. One table in four has a spoiled cell, and must be refused. */
function drawTable(dice, header) {
  const [mark, separator] = [dice.pick(['.', ',']), dice.pick([',', ';', '\t', '|', '  '])];
  const group = dice.pick(['', '', mark === '.' ? ',' : '.', "'"]);
  // Three decimals in every cell cannot be told from thousands.
  const decimals = dice.pick([1, 2, 4]);
  const quoted = dice.oneIn(4) || separator === mark || separator === group;
  const spell = (value) => {
    const [whole, fraction] = value.toFixed(decimals).split('.');
    return `${whole.replace(/\B(?=(\d{3})+$)/g, group)}${mark}${fraction}`;
  };
  const [step, size] = [dice.pick([0.5, 2, 750]), dice.pick([10, 1e4, 1e9])];
  const rows = Array.from({ length: 3 + dice.below(6) }, (_, i) => [i * step, (dice.below(2 * size) - size) / 10]);
  const cells = [header, ...rows.map((row) => row.map(spell))];
  const spoiled = dice.oneIn(4);
  if (spoiled) cells[1 + dice.below(rows.length)][1] = dice.pick(NOT_NUMBERS);
  const lines = cells.map((row) => row.map((cell) => (quoted ? `"${cell}"` : cell)).join(separator));
  const end = dice.pick(['\n', '\r\n', '\r']);
  return { text: [...dice.pick([[], ['Line four'], ['# saved', '']]), ...lines, ''].join(end), rows, spoiled };
}

/** `read` gives the rows. Only a spoiled table may be refused. */
const tables = (count, header, read) =>
  campaign(count, {
    make: (dice) => drawTable(dice, header),
    async read({ text, rows, spoiled }) {
      if (spoiled) throw new Error(`a spoiled table is read as ${await read(text)}`);
      expect(await read(text).catch((error) => error.message)).toEqual(rows);
    },
  });

test('cam tables', () =>
  tables(500, ['master', 'follower'], async (text) => {
    const { masters, followers } = parseCamTable(text, 'cam.csv');
    return masters.map((master, i) => [master, followers[i]]);
  }));

test('traces', () =>
  tables(200, ['time_ms', 'enc1'], async (text) => {
    const recording = await openRecording(save(text), {});
    const rows = [];
    const sink = (nanoseconds, value) => rows.push([nanoseconds / 1e6, value]);
    for await (const _ of recording.read([{ channel: recording.channels.at(-1), sink }], []));
    return rows;
  }));

const OPERATORS = [
  ['+', 1, (a, b) => a + b],
  ['-', 1, (a, b) => a - b],
  ['*', 2, (a, b) => a * b],
  ['/', 2, (a, b) => a / b],
];

/** With no more brackets than the order of operations needs. */
function drawFormula(dice, depth) {
  if (depth === 0 || dice.oneIn(4)) {
    const [text, value] = dice.pick(Object.entries({ $a: 7, '-$a': -7, '.5': 0.5, '2e1': 20, 3: 3 }));
    return { text, value, rank: 3 };
  }
  const [sign, rank, apply] = dice.pick(OPERATORS);
  const [left, right] = [drawFormula(dice, depth - 1), drawFormula(dice, depth - 1)];
  const within = (part, least) => (part.rank < least ? `(${part.text})` : part.text);
  const text = [within(left, rank), sign, within(right, rank + 1)].join(dice.pick(['', ' ']));
  return { text, value: apply(left.value, right.value), rank };
}

test('formulas', () =>
  campaign(1000, {
    make: (dice) => ({ ...drawFormula(dice, 3), tail: dice.pick(['', '', '', ')', ' 2', ' +']) }),
    read: ({ text, tail, value }) =>
      expect(evaluateFormula(text + tail, { a: 7 })).toBeCloseTo(tail ? Number.NaN : value, 9),
    located: false,
  }));
