import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { hasBrowser } from '../../../support/browser.js';
import { filmed, having, openBench, words } from './bench.js';

describe.skipIf(!hasBrowser())('the drawing of a rotary knife', () => {
  let bench: Awaited<ReturnType<typeof openBench>>;
  beforeAll(async () => {
    bench = await openBench();
  });
  afterAll(() => bench.close());

  test('the blade is in the web at a cut, and at the top midway to the next', async () => {
    // Cuts are due after 570 + 450n mm, at 1,500 mm/s.
    const [cutting, between] = await bench.draw(filmed('rotary-knife', [0.982, 1.132]));
    const [[blade], [drum], [web]] = ['blade', 'drum', 'stock'].map((name) => having(cutting, name));
    expect(blade.classes).toContain('is-on');
    expect(blade.bottom).toBeGreaterThan(web.top);
    expect(Math.abs(blade.middle - drum.middle)).toBeLessThan(2);
    expect(having(between, 'blade')[0].top).toBeLessThan(drum.top);
    expect(words(between, 'reading')).toEqual(['450.0 mm', '450.0 mm']);
    expect(words(between, 'alarm')).toEqual([]);
  });

  test('a torn sheet has a cross and the word', async () => {
    const [shapes] = await bench.draw(filmed('rotary-knife/too-fast', [2]));
    expect(having(shapes, 'cross').length).toBeGreaterThan(1);
    expect(words(shapes, 'alarm')).toContain('torn: 450.0 mm');
  });
});
