import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { bundledDashboards, describeBundledTwin } from '../../src/dashboards/bundled.js';
import { lineDashboard } from '../../src/dashboards/line-dashboard.js';

const CUT_TO_LENGTH = describeBundledTwin('cut-to-length');

const folder = new URL('../../dashboards/', import.meta.url);
const panelsOf = (twin) => JSON.parse(JSON.stringify(lineDashboard(twin))).panels;
const errorPlot = (twin) => panelsOf(twin).find(({ title }) => title === 'Part length error');

it('dashboards/ is current: `npm run dashboards` rewrites it', () => {
  const names = readdirSync(folder).filter((name) => name.endsWith('.json'));
  const committed = names.map((name) => [name, readFileSync(new URL(name, folder), 'utf8').replaceAll('\r\n', '\n')]);
  expect(Object.fromEntries(committed)).toEqual(bundledDashboards());
});

it('gives every panel its own id, title and place on the grid', () => {
  const panels = panelsOf(CUT_TO_LENGTH);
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
