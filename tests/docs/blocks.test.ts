/** The YAML and JSON in the docs. tests/streams runs their JavaScript, and tests/package their TypeScript. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse, stringify } from 'yaml';
import { loadTarget } from '../../src/twin/load/load-target.js';
import { scratch } from '../support/cli.js';
import { allBlocks, ROOT } from './pages.js';

const isMap = (value) => typeof value === 'object' && value !== null && !Array.isArray(value);
const merged = (base, part) =>
  isMap(base) && isMap(part)
    ? { ...base, ...Object.fromEntries(Object.entries(part).map(([key, value]) => [key, merged(base[key], value)])) }
    : part;

const PROGRAM = { dialect: '6k', file: 'shear.6k' };
const SAW = parse(readFileSync(join(ROOT, 'twins/cut-to-length/twin.yaml'), 'utf8'));

/** A block that shows a few keys is put into a file that has the rest. */
function whole(data) {
  if (data.twin || data.name) return data;
  if (data.trace || data.events || data.expect) return { twin: 'cut-to-length', ...data };
  return merged(data.axes?.carriage ? { ...SAW, program: PROGRAM } : { name: 'example', program: PROGRAM }, data);
}

test.each(allBlocks('yaml'))('$page: YAML block $number loads', ({ code }) => {
  const folder = scratch({ 'example.yaml': stringify(whole(parse(code))), 'shear.6k': 'VAR2=VAR1\nOUT.1-1\n' });
  expect(loadTarget(join(folder, 'example.yaml')).definition.twin.data).toHaveProperty('name');
});

test.each(allBlocks('json'))('$page: JSON block $number parses, whole or a line at a time', ({ code }) => {
  const messages = /^[[{]\n/.test(code) ? [code] : code.trim().split('\n');
  for (const message of messages) expect(JSON.parse(message)).toBeTypeOf('object');
});
