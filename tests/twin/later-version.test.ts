import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadTarget } from '../../src/twin/load/load-target.js';
import { Simulation } from '../../src/twin/simulation.js';
import { scratch } from '../support/cli.js';

const LATER = /version 2 needs a later release/;

test.each([
  ['twin', 'name: x\nversion: 2\nparameters: { a: { kind: text } }\n'],
  ['scenario', 'twin: { name: x }\nversion: 2\nset: { a: b }\n'],
])('a %s of a later version is named as such, whatever else it holds', (_, text) => {
  const load = () => loadTarget(join(scratch({ 'later.yaml': text }), 'later.yaml'));
  expect(load).toThrow(LATER);
  expect(load).toThrow(/later.yaml:2:/);
});

test('so is one within a stored definition', () => {
  const { definition } = loadTarget('cut-to-length');
  Object.assign(definition.twin.data as object, { version: 2, shifts: '$day' });
  expect(() => new Simulation(definition)).toThrow(LATER);
});
