import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { hasBrowser } from '../../../support/browser.js';
import { scratch } from '../../../support/cli.js';
import { filmed, having, openBench, words } from './bench.js';

const ALARM = 'rgb(196, 22, 28)';
const alarming = (shapes) => shapes.filter(({ fill, stroke }) => fill === ALARM || stroke === ALARM);

/** Reads positions off the drawing's own ruler, as a person would. */
function rulerOf(shapes) {
  const [a, b] = having(shapes, 'is-scale')
    .filter(({ text }) => /^−?\d+$/.test(text))
    .map(({ text, middle }) => ({ value: Number(text.replace('−', '-')), middle }));
  return (x) => a.value + ((x - a.middle) * (b.value - a.value)) / (b.middle - a.middle);
}

function expectAt(shapes, name, positions, side = 'middle') {
  const found = having(shapes, name).map((shape) => rulerOf(shapes)(shape[side]));
  expect(found.sort((a, b) => a - b)).toEqual(positions.map((position) => expect.closeTo(position, 1)));
}

describe.skipIf(!hasBrowser())('drawings', () => {
  let bench: Awaited<ReturnType<typeof openBench>>;
  beforeAll(async () => {
    bench = await openBench();
  });
  afterAll(() => bench.close());

  test('the stock and its cuts stand where the line speed puts them', async () => {
    const [early, later] = await bench.draw(filmed('cut-to-length', [0.5, 11]));
    expectAt(early, 'stock', [-6 + 6 * 0.5], 'right');
    expectAt(early, 'carriage', [0]);
    expectAt(early, 'limit', [-0.25, 24]);
    // The edge is at 60. The trim took 0.2, and the part 36.
    expectAt(later, 'kerf', [23.8, 59.8]);
    expect(words(later, 'reading')).toEqual(['36.000 in']);
    expect(alarming(later)).toEqual([]);
  });

  test('a part that is too long has the colour, a cross and a word', async () => {
    const [shapes] = await bench.draw(filmed('cut-to-length/too-fast', [11]));
    expectAt(shapes, 'reject', [-6 + 9 * 11 - 72.2], 'left');
    expect(having(alarming(shapes), 'cross')).toHaveLength(1);
    expect(words(shapes, 'alarm')).toEqual(['too long: 72.000 in']);
  });

  test('a carriage on its limit switch and the uncut stock are both marked', async () => {
    const [shapes] = await bench.draw(filmed('cut-to-length', [20], { set: { speed: 16 } }));
    expect(words(shapes, 'alarm')).toContain('on limit');
    expect(words(shapes, 'alarm').join()).toContain('reject: ');
  });

  test('streams stand over six bottles while the valve is open', async () => {
    const [filling, returning] = await bench.draw(filmed('bottle-filling', [3, 5]));
    // The first bottle is at -10 + 7.5 × 3.
    expectAt(filling, 'bottle', [-43.5, -35.5, -27.5, -19.5, -11.5, -3.5, 4.5, 12.5]);
    expectAt(filling, 'stream', [-27.5, -19.5, -11.5, -3.5, 4.5, 12.5]);
    expect(having(returning, 'stream')).toEqual([]);
    const height = (shapes) => having(shapes, 'liquid').map(({ top, bottom }) => bottom - top)[0];
    // The valve opened just before 1.5 s, and a bottle takes 2.5 s.
    expect(height(filling) / height(returning)).toBeCloseTo(0.6, 1);
    expect(alarming(returning)).toEqual([]);
  });

  test('an underfilled bottle is marked once it has passed the check', async () => {
    const [before, after] = await bench.draw(filmed('bottle-filling/too-fast', [3.7, 4]));
    expect(alarming(before)).toEqual([]);
    expectAt(after, 'reject', [-10 + 9 * 4]);
    expectAt(after, 'cross', [26]);
    expect(words(after, 'alarm')).toEqual([expect.stringMatching(/^underfilled: 87\.\d%$/)]);
  });

  test('uncorrected print drifts out of its tolerance at the fourth repeat', async () => {
    const set = { correction: 0, scatter: 0 };
    const [third, fourth] = await bench.draw(filmed('web-sync', [1.3, 1.7], { set }));
    const travel = 13 * 0.9995;
    expectAt(
      third,
      'mark',
      [5, 4, 3, 2, 1].map((number) => travel - 4.004 * number),
      'right',
    );
    const [band] = having(third, 'tolerance');
    const error = (0.04 * (having(third, 'error')[0].middle - band.middle)) / (band.right - band.left);
    expect(error).toBeCloseTo(-0.018, 3);
    expect(alarming(third)).toEqual([]);
    expect(words(fourth, 'alarm')).toEqual(['print behind', 'register −0.0240 in']);
    expect(having(fourth, 'cross')).toHaveLength(2);
  });

  test('a frame looks the same whatever was drawn before it', async () => {
    for (const target of ['cut-to-length/too-fast', 'bottle-filling/too-fast', 'web-sync/correction-off']) {
      const [first, , again] = await bench.draw(filmed(target, [1.3, 11, 1.3]));
      expect(again).toEqual(first);
    }
  });

  test('a frame moved on by a year of travel looks the same', async () => {
    const film = filmed('cut-to-length', [13.9]);
    const far = structuredClone(film.frames[0]);
    const travel = 6 * 365 * 86_400;
    far.positions.stock += travel;
    for (const cut of [far.parts[1], far.parts[1].last])
      Object.assign(cut, { least: cut.least + travel, most: cut.most + travel });
    for (const piece of far.parts[1].pieces) Object.assign(piece, { from: piece.from + travel, to: piece.to + travel });
    const [near, distant] = await bench.draw({ ...film, frames: [film.frames[0], far] });
    expect(distant).toEqual(near);
  });

  test.each([
    ['cut-to-length', { length: 2, speed: 0.5 }],
    ['cut-to-length', { length: 500 }],
    ['bottle-filling', { speed: 14, lag: 0.1 }],
    ['web-sync', { correction: 0 }],
  ])('labels never overlap on %s with %o', async (target, set) => {
    const film = filmed(target, [2, 4.1, 9.3, 17.7, 30], { set });
    for (const size of [{}, { width: 720 }, { compact: true }])
      for (const shapes of await bench.draw(film, size)) {
        const labels = shapes.filter(({ text }) => text);
        const touch = (a, b) => a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
        expect(labels.length).toBeGreaterThan(2);
        expect(labels.filter((a) => labels.some((b) => touch(a, b)))).toEqual([]);
      }
  });

  test("a user's own line has its knife, a gauge for its spare axis, and its text as text", async () => {
    const twin = {
      name: 'shear',
      description: '<b>Strip</b>',
      unit: '<i>mm</i>',
      masters: { strip: { type: 'encoder', port: 'enc1', countsPerUnit: 10, speed: 100 } },
      axes: { lift: { number: 1, countsPerUnit: 100, travel: { min: -10, max: 90 } } },
      plant: [{ type: 'knife', stock: 'strip', at: 50, output: 'out1', length: 200, tolerance: 1 }],
      program: { dialect: '6k', file: 'idle.6k' },
    };
    const folder = scratch({ 'twin.yaml': JSON.stringify(twin), 'idle.6k': 'VAR1=1\n' });
    const [shapes] = await bench.draw(filmed(join(folder, 'twin.yaml'), [1.5]));
    const lane = shapes.filter(({ top }) => top < having(shapes, 'pointer')[0].top - 15);
    expectAt(lane, 'blade', [50]);
    expectAt(lane, 'stock', [150], 'right');
    expect(words(shapes, 'reading')).toEqual(['0.00 <i>mm</i>']);
    expect(await bench.page.getByRole('img', { name: 'Drawing of shear. <b>Strip</b>' }).count()).toBe(1);
  });

  test('a bare program gets a gauge in counts', async () => {
    const folder = scratch({ 'move.6k': 'A100\nV10\nD4000\nGO1\n' });
    const [shapes] = await bench.draw(filmed(join(folder, 'move.6k'), [2], { dialect: '6k' }));
    expect(words(shapes, 'reading')).toEqual(['4000 counts']);
    expect(rulerOf(shapes)(having(shapes, 'pointer')[0].middle)).toBeCloseTo(4000, -2);
  });
});
