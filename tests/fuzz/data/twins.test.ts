import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'vitest';
import { parse, stringify } from 'yaml';
import { loadTarget } from '../../../src/twin/load/load-target.js';
import { defaultTicks } from '../../../src/twin/pipeline.js';
import { evaluateFormula } from '../../../src/twin/schema/formula.js';
import { Simulation } from '../../../src/twin/simulation.js';
import { scratch } from '../../support/cli.js';
import { campaign, checkFinite } from './campaign.js';
import { mutateText, mutateTree } from './mutate.js';
import { playOn } from './play-on.js';

const ROOT = join(import.meta.dirname, '../../..');

/** Copies of the bundled files, each with what it needs beside it. */
function copies(kind) {
  const folder = scratch();
  cpSync(join(ROOT, kind), folder, { recursive: true });
  const names = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.yaml'));
  return names
    .sort()
    .map((name) => ({ name, file: join(folder, name), text: readFileSync(join(folder, name), 'utf8') }));
}

function read({ file, text }) {
  writeFileSync(file, text);
  const simulation = new Simulation(loadTarget(file).definition);
  checkFinite(defaultTicks(simulation), 'the length');
  playOn(simulation, 500);
}

test.each(['twins', 'scenarios'])('%s with a changed value', (kind) => {
  const samples = copies(kind).map((sample) => ({ ...sample, data: parse(sample.text) }));
  const make = (dice) => {
    const { name, file, data } = dice.pick(samples);
    const changed = structuredClone(data);
    for (const event of changed.events ?? []) event.at = `${dice.below(500)}ms`;
    return {
      name,
      change: mutateTree(dice, changed),
      file,
      text: stringify(changed),
      toJSON() {
        return [name, this.change];
      },
    };
  };
  return campaign(60, { make, read });
});

test('twins and scenarios with changed text', () => {
  const samples = [...copies('twins'), ...copies('scenarios')];
  const make = (dice) => {
    const { file, text } = dice.pick(samples);
    return { text: mutateText(dice, text), file };
  };
  return campaign(60, { make, read });
});

test('formulas', () =>
  campaign(3000, {
    make: (dice) => mutateText(dice, dice.pick(['$length + 0.2', '-($length * 2) / (3 - $zero)', '1e3 / $length'])),
    read: (text) => checkFinite(evaluateFormula(text, { length: 36, zero: 0 })),
    located: false,
  }));
