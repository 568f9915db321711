import { expect, test } from 'vitest';
import { runTwin } from '../support/twins.js';

const cut = (set, seconds = 120, more = {}) => runTwin('cut-to-length', { set, seconds, ...more });

test('the first cut trims 0.2 in, and every part is exactly its length', () => {
  const { all, parts, kpis } = cut({ speed: 6.37, length: 41.3 });
  expect(all[0]).toMatchObject({ type: 'trim' });
  expect(all[0].value).toBeCloseTo(0.2, 3);
  // 764 in pass. The trim is through after about 14, and each part takes 41.3 more.
  expect(parts).toHaveLength(18);
  for (const { value } of parts) expect(Math.abs(value - 41.3)).toBeLessThan(5 / 8000);
  expect(kpis).toMatchObject({ rejects: 0, faults: 0, errors: 0 });
});

test('the carriage travels its ramp, the stroke and its stop', () => {
  let furthest = 0;
  cut({}, 10, { each: ({ rack }) => (furthest = Math.max(furthest, rack.axes[0].command / 8000)) });
  // 0.5 in, then 1.25 s at 6 in/s, then 6² / (2 × 20); a tick's travel is 0.012 in.
  expect(Math.abs(furthest - (0.5 + 7.5 + 0.9))).toBeLessThan(0.03);
});

test('just past the speed at which the carriage is home in time, every part is double', () => {
  // Catching up (1/v s), cutting (1.25), braking (v/20) and going home (x/5 + 0.25, from x = 0.5 + 1.25v + v²/40)
  // use all the time in which 36 in pass at v = 8.06.
  expect(cut({ speed: 8 }).kpis.rejects).toBe(0);
  const { parts } = cut({ speed: 8.1 });
  expect(parts.length).toBeGreaterThan(10);
  for (const part of parts)
    expect(part).toMatchObject({ good: false, reason: 'too long', value: expect.closeTo(72, 2) });
});

test('much too fast, the carriage runs out of travel and the stock passes uncut', () => {
  const { failures, kpis } = cut({ speed: 16 });
  expect(failures[0]).toMatchObject({ type: 'travel-limit', axis: 1, line: expect.any(Number) });
  expect(failures.at(-1)).toMatchObject({ reason: 'not cut' });
  expect(kpis).toMatchObject({ good: 0, rejects: 1 });
});

test('a lagging carriage is out of step by speed × lag, so a change of speed changes one part', () => {
  const { parts } = cut({ lag: 0.01 }, 30, {
    each: (simulation) => simulation.tick === 5000 && simulation.queue({ speed: 3 }),
  });
  expect(parts[0].error).toBeCloseTo(0, 3);
  expect(parts[1].error).toBeCloseTo((3 - 6) * 0.01, 3);
  expect(parts[1].reason).toBe('too short');
});

test('noise follows the seed', () => {
  const hash = (seed) => cut({ slip: 0.001 }, 20, { seed }).hash;
  expect(hash(5)).toBe(hash(5));
  expect(hash(5)).not.toBe(hash(6));
});
