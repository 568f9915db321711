import { readFileSync } from 'node:fs';
import { Ajv } from 'ajv';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { bundledFiles } from '../../src/twin/load/bundled.js';
import { jsonSchemas } from '../../src/twin/schema/json-schema.js';
import { lineshaft } from '../support/cli.js';

const published = (name) => JSON.parse(readFileSync(`schemas/${name}.schema.json`, 'utf8'));
const ajv = new Ajv({ strict: false });
const fits = { twin: ajv.compile(published('twin')), scenario: ajv.compile(published('scenario')) };
const files = [...bundledFiles()];

test('the published schemas are current (npm run schemas)', () => {
  expect({ twin: published('twin'), scenario: published('scenario') }).toEqual(
    JSON.parse(JSON.stringify(jsonSchemas())),
  );
});

test.each(files)('%s fits its published schema, and does not with a stray key', (name, file) => {
  const validate = name.includes('/') ? fits.scenario : fits.twin;
  const data = parse(readFileSync(file, 'utf8'));
  expect(validate(data) || validate.errors).toBe(true);
  expect(validate({ ...data, stray: 1 })).toBe(false);
});

test.each(files.filter(([name]) => name.includes('/')))('the scenario %s meets its expectations', async (name) => {
  const { status, json, stderr } = await lineshaft(['run', name, '--json']);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(json.expectations.length).toBeGreaterThan(0);
});
