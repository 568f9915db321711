/** Names keep to a small alphabet, and one that nothing has is never taken for one that an object inherits. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/text/input-error.js';
import { loadTarget } from '../../src/twin/load/load-target.js';
import { lineshaft, scratch } from '../support/cli.js';
import { expectDone, expectRefused, files, PROGRAM_FILE, TEXT, TWIN } from './support.js';

const load = (folder, name = 'twin.json') => loadTarget(join(scratch(folder), name));

function expectFault(loading: () => unknown, reason: RegExp) {
  expect(loading).toThrow(InputError);
  expect(loading).toThrow(reason);
}

describe.for([TEXT, '__proto__'])('%j', { timeout: 30_000 }, (name) => {
  test.for([
    ['twin', { name }],
    ['master', { masters: { ...TWIN.masters, [name]: { ...TWIN.masters.valueOf, port: 'enc4' } } }],
    ['axis', { axes: { [name]: TWIN.axes.hasOwnProperty } }],
    ['part', { plant: [{ ...TWIN.plant[0], name }] }],
    ['parameter', { parameters: { ...TWIN.parameters, [name]: 1 } }],
  ])('is refused as the name of a %s, with its line', ([, changes]) => {
    expectFault(() => load(files(changes)), /twin\.json:\d+[\s\S]*(letters, digits|__proto__)/);
  });

  test('is refused as the name of a worker', async () => {
    // The name is refused before the URL is read.
    expectRefused(await lineshaft(['worker', '--nats', 'unread', '--name', name]), /letters, digits/);
  });
});

describe.for(['constructor', '__proto__'])('%s names nothing that is not there', { timeout: 30_000 }, (name) => {
  const run = ['run', 'cut-to-length', '--for', '0.1s'];
  const scenario = (more) => JSON.stringify({ twin: 'cut-to-length', duration: '0.1s', ...more });
  test.for([
    ['run', name],
    ['run', 'belt.csv', '--dialect', name],
    [...run, '--set', `${name}=1`],
    [...run, '--trace', 'belt.csv', '--map', `${name}=enc3`],
    [...run, '--trace', 'belt.csv', '--map', `enc3=${name}`],
    [...run, '--trace', 'belt.csv', '--as', `enc3=${name}`],
    [...run, '--trace', 'belt.csv', '--time-unit', name],
    [...run, '--trace', 'belt.csv', '--encoding', name],
    [...run, '--trace', 'belt.csv', '--tolerance', `${name}=1`],
    [...run, '--journal', 'journal', '--keep', `1${name}`],
    ['sweep', 'cut-to-length', '--vary', `${name}=1,2`],
    ['compare', 'cut-to-length', 'cut-to-length', '--for', '0.1s', '--set-b', `${name}=1`],
  ])('in flags: %s %s %s %s %s %s %s', async (...[args]) => {
    const cwd = scratch({ 'belt.csv': 'time,enc3\n0,0\n1,100\n' });
    expectRefused(await lineshaft(args, { cwd }), new RegExp(name));
  });

  test.for([
    { set: { [name]: 1 } },
    { expect: { [name]: 1 } },
    { events: [{ at: '0s', set: { [name]: 1 } }] },
    { events: [{ at: '0s', variables: { [name]: 1 } }] },
    { events: [{ at: '0s', fault: name }] },
    { events: [{ at: '0s', stop: name }] },
  ])('in a scenario: %j', (more) => {
    expectFault(() => load({ 'scenario.json': scenario(more) }, 'scenario.json'), new RegExp(name));
  });
});

test("a bare program's name is its file's, in the alphabet of names", async () => {
  const result = await lineshaft(['run', PROGRAM_FILE, '--dialect', '6k', '--json'], { cwd: scratch(files()) });
  expectDone(result);
  expect(result.json.twin).toBe('img-src-x-id-made-run');
});

test('a master called map, which is also a key of scenarios, has its formulas worked out', async () => {
  const cwd = scratch(files({ masters: { map: TWIN.masters.valueOf }, plant: [] }));
  expectDone(await lineshaft(['run', 'twin.json', '--ticks', 'ticks.csv'], { cwd }));
  const rows: any[] = parse(readFileSync(join(cwd, 'ticks.csv')), { columns: true });
  // 6 units a second, at 100 counts each.
  expect(rows[999].enc3 - rows[499].enc3).toBe(600);
});

test('a master named by a number does not become the first', () => {
  const master = (port) => `{ type: encoder, port: ${port}, countsPerUnit: 1 }`;
  const twin = `name: a\nmasters:\n  web: ${master('enc3')}\n  2: ${master('enc4')}\nprogram: { dialect: 6k, file: p.6k }\n`;
  expectFault(() => load({ 'twin.yaml': twin, 'p.6k': 'VAR1=1\n' }, 'twin.yaml'), /twin\.yaml:4.*number/);
});
