import { expect, test } from 'vitest';
import { bestWorker, freeAfterMilliseconds, surplus } from '../../src/fleet/hosting/placement.js';
import { Stillness } from '../../src/fleet/hosting/stillness.js';

const worker = (name, more = {}) => ({
  id: name,
  name,
  milliseconds: 5000,
  beat: 0,
  mostTwins: 9,
  hasBroker: false,
  ...more,
});
const twin = (more = {}): any => ({ name: 't', run: 'r', needsBroker: false, state: 'running', tick: 0, ...more });
const [a, b] = [worker('a'), worker('b')];

test('a twin goes to the least loaded worker that suits it', () => {
  expect(bestWorker(twin(), [a, b], [twin({ lease: a })])).toBe(b);
  expect(bestWorker(twin({ move: { to: 'a' } }), [a, b], [twin({ lease: a })])).toBe(a);
  expect(bestWorker(twin({ needsBroker: true }), [a, b], [])).toBeUndefined();
});

test('load is evened out, but not with a pinned twin or towards a worker where it failed', () => {
  const held = (more = {}) => [twin({ lease: a, ...more }), twin({ lease: a, ...more })];
  expect(surplus(a, [a, b], held())?.to).toBe('b');
  expect(surplus(a, [a, b], [...held(), twin({ lease: b })])).toBeUndefined();
  expect(surplus(a, [a, b], held({ isPinned: true }))).toBeUndefined();
  expect(surplus(a, [a, b], held({ failure: { worker: 'b' } }))).toBeUndefined();
});

test('the wait after a failure doubles up to five minutes', () => {
  const waits = [1, 2, 3, 5000].map((count) => freeAfterMilliseconds(twin({ state: 'failed', failure: { count } })));
  expect(waits).toEqual([2000, 4000, 8000, 300_000]);
});

test("an hour without a look does not count as the holder's silence", () => {
  const stillness = new Stillness();
  for (const now of [0, 200, 3_600_000]) stillness.look([['t', '1']], now);
  expect(stillness.milliseconds('t')).toBe(700);
  stillness.look([['t', '2']], 3_600_200);
  expect(stillness.milliseconds('t')).toBe(0);
});
