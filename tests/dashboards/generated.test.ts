import { readdirSync, readFileSync } from 'node:fs';
import { Ajv } from 'ajv';
import { expect, it } from 'vitest';
import { bundledDashboards, describeBundledTwin } from '../../src/dashboards/bundled.js';
import { lineDashboard } from '../../src/dashboards/line-dashboard.js';
import { lineshaft, scratch } from '../support/cli.js';

const CUT_TO_LENGTH = describeBundledTwin('cut-to-length');

const folder = new URL('../../dashboards/', import.meta.url);
const panelsOf = (twin) => JSON.parse(JSON.stringify(lineDashboard(twin))).panels;
const errorPlot = (twin) => panelsOf(twin).find(({ title }) => title === 'Part length error');

it('dashboards/ is current: `npm run dashboards` rewrites it', () => {
  const names = readdirSync(folder).filter((name) => name.endsWith('.json'));
  const committed = names.map((name) => [name, readFileSync(new URL(name, folder), 'utf8').replaceAll('\r\n', '\n')]);
  expect(Object.fromEntries(committed)).toEqual(bundledDashboards());
});

it.each(Object.keys(bundledDashboards()))('%s gives every panel its own id, title and place', (name) => {
  const { panels } = JSON.parse(bundledDashboards()[name]);
  expect(new Set(panels.map(({ id }) => id)).size).toBe(panels.length);
  expect(new Set(panels.map(({ title }) => title)).size).toBe(panels.length);
  const cells = panels.flatMap(({ gridPos: { x, y, w, h } }) => {
    expect(x + w).toBeLessThanOrEqual(24);
    return Array.from({ length: w * h }, (_, index) => `${x + (index % w)},${y + Math.floor(index / w)}`);
  });
  expect(new Set(cells).size).toBe(cells.length);
});

it('draws the limits that the twin has', () => {
  const limits = (twin) => errorPlot(twin).fieldConfig.defaults.thresholds.steps.map(({ value }) => value);
  expect(limits(CUT_TO_LENGTH)).toEqual([null, -0.02, 0.02]);
  expect(limits({ ...CUT_TO_LENGTH, quality: { ...CUT_TO_LENGTH.quality, lowerLimit: null } })).toEqual([null, 0.02]);
  expect(errorPlot({ ...CUT_TO_LENGTH, quality: null })).toBeUndefined();
});

const schema = process.env.GRAFANA_DASHBOARD_SCHEMA;

it.skipIf(!schema)("fits Grafana's schema", () => {
  const validate = new Ajv({ strict: false, validateFormats: false }).compile(JSON.parse(readFileSync(schema, 'utf8')));
  const bare = lineDashboard({ ...CUT_TO_LENGTH, quality: null, axes: [], masters: [] });
  for (const text of [...Object.values(bundledDashboards()), JSON.stringify(bare)]) {
    validate(JSON.parse(text));
    expect(validate.errors).toBeNull();
  }
});

it('gives long names different uids of at most 40 characters', () => {
  const uids = ['a', 'b'].map((end) => lineDashboard({ ...CUT_TO_LENGTH, name: 'x'.repeat(63) + end }).uid);
  expect(uids[0]).not.toBe(uids[1]);
  for (const uid of uids) expect(uid).toMatch(/^[\w-]{1,40}$/);
});

it("makes no variable of a user's text", () => {
  const name = '$mine [[mine]]';
  const twin = {
    ...CUT_TO_LENGTH,
    axes: [{ axis: 'axis1', name, countsPerUnit: 1 }],
    masters: [{ name }],
    quality: { ...CUT_TO_LENGTH.quality, name },
  };
  expect(JSON.stringify(panelsOf({ ...twin, name }))).not.toMatch(/\$mine|\[\[mine/);
});

it('`lineshaft dashboard` prints or writes it', async () => {
  const cwd = scratch();
  expect((await lineshaft(['dashboard', 'web-sync'])).stdout).toBe(bundledDashboards()['web-sync.json']);
  await lineshaft(['dashboard', 'cut-to-length', '--set', 'tolerance=0.125', '--out', 'saw.json'], { cwd });
  expect(readFileSync(`${cwd}/saw.json`, 'utf8')).toContain('"value": -0.125');
  const refused = await lineshaft(['dashboard', 'cut-to-length', '--out', 'none/saw.json'], { cwd });
  expect(refused).toMatchObject({ status: 2, stderr: expect.stringContaining('folder does not exist') });
}, 30_000);
