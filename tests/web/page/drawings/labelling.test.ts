import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { hasBrowser } from '../../../support/browser.js';
import { filmed, having, openBench, words } from './bench.js';

describe.skipIf(!hasBrowser())('the drawing of a labelling line', () => {
  let bench: Awaited<ReturnType<typeof openBench>>;
  beforeAll(async () => {
    bench = await openBench();
  });
  afterAll(() => bench.close());

  test('a bottle past the wiper has a 57 mm label in its middle', async () => {
    // Bottles are at 50, 170 and 290 mm, and at -70 and -190.
    const [shapes] = await bench.draw(filmed('label-feed', [2]));
    const bottles = having(shapes, 'bottle');
    const labels = having(shapes, 'label').filter(({ top }) => top > bottles[0].top);
    const pixels = (bottles[0].middle - bottles[1].middle) / 120;
    expect(labels).toHaveLength(3);
    for (const [i, { middle, left, right }] of labels.entries()) {
      expect((middle - bottles[i].middle) / pixels).toBeCloseTo(-0.2, 0);
      expect((right - left) / pixels).toBeCloseTo(57, 0);
    }
    expect(words(shapes, 'alarm')).toEqual([]);
  });

  test('a missing label shows on the web, and then on its bottle', async () => {
    const [onWeb, onBottle] = await bench.draw(filmed('label-feed/missing-label', [4, 4.8]));
    expect(words(onWeb, 'warning')).toEqual(['missing label']);
    expect(words(onBottle, 'alarm')).toEqual(['no label', 'no label']);
    expect(having(onBottle, 'cross')).toHaveLength(1);
  });
});
