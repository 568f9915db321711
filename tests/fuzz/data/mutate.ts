/** Small changes to sound inputs, which get further into a reader than noise does. */
import type { Dice } from './campaign.js';

export const NUMBERS = [
  ...[0, -1, 1, 2, 0.5, -0.5, 255, 1000, 1e6, 1e9, -1e9, 2 ** 31, 2 ** 32, 2 ** 53, 1e15, 1e21, 1e100, 1e308, -1e308],
  ...[1e-3, 1e-9, 1e-18, 1e-100, 1e-308, 5e-324],
];
const NUMERALS = [
  ...NUMBERS.map(String),
  ...['1e999', '-1e999', '9'.repeat(25), '9'.repeat(400), `0.${'0'.repeat(400)}1`, '-0', '1,5', '1.234,5', '0x10', '.'],
  ...['16#FFFFFFFFFFFFFFFFFF', '16#', '1e', '--1', '', '00', '13', '60', '99', '99999'],
];
export const WORDS = [
  '__proto__',
  'constructor',
  'toString',
  'length',
  '',
  ' ',
  'null',
  'true',
  'é',
  '\ud800',
  '$',
  '#',
];
const MARKS = [...',;\t|" \n\r:.-+#[]{}()\\/=\'&*!%', '\0', '\x1a', '\ufeff', '""', '\n\n', 'sep=;\n', '..'];

function replaceOne(dice: Dice, text: string, pattern: RegExp, by: string) {
  const match = dice.pick([...text.matchAll(pattern)]);
  return match ? text.slice(0, match.index) + by + text.slice(match.index + match[0].length) : text;
}

function changeText(dice: Dice, text: string) {
  const at = dice.below(text.length + 1);
  const lines = text.split('\n');
  const line = dice.below(lines.length);
  const numeral = () => replaceOne(dice, text, /\d+(\.\d+)?/g, dice.pick(NUMERALS));
  return dice.pick([
    numeral,
    numeral,
    numeral,
    () => replaceOne(dice, text, /[a-z_]+/gi, dice.pick([...WORDS, ...(text.match(/[a-z_]+/gi) ?? [])])),
    () => text.slice(0, at) + dice.pick(MARKS) + text.slice(at + dice.below(2)),
    () => text.slice(0, at) + text.slice(at + 1 + dice.below(8)),
    () => text.slice(0, at) + text.slice(at, at + 1 + dice.below(6)).repeat(dice.pick([2, 40, 300])) + text.slice(at),
    () => text.slice(0, at),
    () => text.replaceAll(dice.pick([',', ';', '.', ' ', '\n']), dice.pick(MARKS)),
    () => lines.toSpliced(line, 1).join('\n'),
    () => lines.toSpliced(line, dice.below(2), dice.pick(lines)).join('\n'),
  ])();
}

export function mutateText(dice: Dice, text: string) {
  let changed = changeText(dice, text);
  while (dice.oneIn(2) && changed.length < 20_000) changed = changeText(dice, changed);
  return changed;
}

export function mutateBytes(dice: Dice, bytes: Buffer) {
  const at = dice.below(bytes.length);
  const end = Math.min(bytes.length, at + 1 + dice.below(64));
  return dice.pick([
    () => Buffer.from(bytes).fill(bytes[at] ^ (1 << dice.below(8)), at, at + 1),
    () => Buffer.from(bytes).fill(dice.pick([0, 255]), at, end),
    () => Buffer.from(bytes).fill(0, at),
    () => bytes.subarray(0, at),
    () => Buffer.concat([bytes.subarray(0, at), bytes.subarray(end)]),
    () => Buffer.concat([bytes.subarray(0, end), bytes.subarray(at)]),
  ])();
}

function places(value: any, path: string[] = []): string[][] {
  if (typeof value !== 'object' || value === null) return [];
  // The first items of a long list stand for the rest.
  const keys = Object.keys(value).slice(0, Array.isArray(value) ? 3 : undefined);
  return keys.flatMap((key) => [[...path, key], ...(key === 'lines' ? [] : places(value[key], [...path, key]))]);
}

/** Changes one value somewhere in `tree`, in place, and says which. Most changes keep the value's type. */
export function mutateTree(dice: Dice, tree: any) {
  const path = dice.pick(places(tree));
  if (!path) return 'nothing';
  const holder = path.slice(0, -1).reduce((node, key) => node[key], tree);
  const key = path.at(-1);
  const old = holder[key];
  if (dice.oneIn(5))
    holder[key] = dice.pick([undefined, null, [], {}, [[]], true, dice.pick(WORDS), dice.pick(NUMBERS)]);
  else if (typeof old === 'number' || (typeof old === 'string' && /^\$\w+$/.test(old)))
    holder[key] = dice.pick(NUMBERS);
  else if (typeof old === 'string') holder[key] = mutateText(dice, old);
  else if (Array.isArray(old)) holder[key] = dice.pick([old.slice(1), [...old, ...old], old.toReversed()]);
  else if (typeof old === 'object' && old !== null)
    holder[key] = Object.fromEntries([...Object.entries(old), [dice.pick(WORDS), Object.values(old)[0]]]);
  else holder[key] = !old;
  return `${path.join('.')} = ${JSON.stringify(holder[key])?.slice(0, 200)}`;
}
