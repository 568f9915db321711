import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { renderReport } from '../../src/analytics/report/report.js';
import { scaleOf } from '../../src/analytics/report/scale.js';
import { percent } from '../../src/analytics/report/words.js';
import { hasBrowser, launchBrowser } from '../support/browser.js';
import { SHAPES, searched } from './report-results.js';

const HOSTILE = `"'></title></svg><script>alert(1)</script><img src=x>&amp;`;
const hostile = await searched(undefined, HOSTILE);
hostile.parameters.speed = { value: 6, unit: '<img src=x>', description: '<img src=x>' };

const words = (result) =>
  renderReport(result)
    .replace(/<[^>]*>/g, ' ')
    .replace(/\s+/g, ' ');
const figure = (title: string) =>
  renderReport(SHAPES.found)
    .split('<figure>')
    .find((each) => each.includes(`<b>${title}`));
/** Plots run from pixel 60 to 736. */
const pixel = (share: number) => Math.round((60 + 676 * share) * 10) / 10;

describe('the report', () => {
  it('has round ticks', () => {
    expect(scaleOf([0.03, 0.58], 0, 1, 6).ticks).toEqual([0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6]);
    expect(scaleOf([-130, 805], 0, 1, 5).ticks).toEqual([-200, 0, 200, 400, 600, 800, 1000]);
  });

  it('never rounds a reject away', () => {
    expect([1, 0.9999, 0.5].map(percent)).toEqual(['100%', '>99.9%', '50%']);
  });

  it('marks the limit, the present setting and the failing range on an axis from 4 to 20', () => {
    const svg = figure('Good parts');
    expect(svg).toContain(`class="mark limit"><line x1="${pixel(6 / 16)}"`);
    expect(svg).toContain(`class="mark reference"><line x1="${pixel(2.25 / 16)}"`);
    expect(svg).toContain(`class="failing" x="${pixel(6.005 / 16)}" width="422.3"`);
    // 400 an hour, on an axis to 1,000 that is 170 high.
    expect(svg).toContain('<circle class="passes" cx="60" cy="102"');
  });

  it("marks the failure and the cycle's end on 40 in of travel", () => {
    expect(figure('late position')).toContain(`class="mark failure"><line x1="${pixel(20 / 40)}"`);
    expect(figure('late position')).toContain(`class="mark reference"><line x1="${pixel(30 / 40)}"`);
  });

  it.each([
    ['found', /can run at 10 in\/s .* 1,000 about 60% more than today .* about 625 .* Raising length from 30 to 33 in/],
    ['allPass', /can run at 20 in\/s or more/],
    ['allFail', /fails at every value of speed/],
    ['gap', /12 in\/s, but fails at some lower values .* from 7.01 to 8.5 in\/s.* up to 7 in\/s passes/],
    ['series', /passes at 13 of the 27 settings .* come at length 45 in, speed 14 in\/s/],
    ['map', /of 9,821 are shown/],
    ['combined', /9 none .* 24 8 800 late 45 15 1,500 late 90 ≥ 20 2,000/],
    ['seeds', /fails in 3 of 8 runs/],
    ['noParts', /Runs that pass/],
  ])('says what a result of shape %s means', (shape, expected) => {
    expect(words(SHAPES[shape])).toMatch(expected);
    expect(renderReport(SHAPES[shape])).not.toMatch(/NaN|undefined|null|Infinity/);
    expect(renderReport(SHAPES[shape]).length).toBeLessThan(150_000);
  });

  it("keeps users' text as text", () => {
    expect(renderReport(hostile)).not.toMatch(/<script|<img/);
  });
});

describe.skipIf(!hasBrowser())('the report in Chromium', () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchBrowser();
  }, 60_000);
  afterAll(() => browser?.close());

  it('loads with no request, no error and no label on another', async () => {
    const page = await browser.newPage();
    const events: string[] = [];
    page.on('request', (request) => events.push(request.url()));
    page.on('console', (message) => events.push(message.text()));
    page.on('pageerror', (error) => events.push(error.message));
    for (const result of [...Object.values(SHAPES), hostile]) {
      await page.setContent(renderReport(result));
      const overlaps = await page.$$eval('.plot text', (labels) => {
        const boxes = labels.map((label) => label.getBoundingClientRect());
        const touch = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom - 1 && b.top < a.bottom - 1;
        return labels
          .filter((_, i) => boxes.slice(0, i).some((box) => touch(box, boxes[i])))
          .map((label) => label.textContent);
      });
      expect(overlaps).toEqual([]);
    }
    expect(await page.textContent('pre')).toBe(`7${HOSTILE}`);
    expect(events).toEqual([]);
  }, 60_000);
});
