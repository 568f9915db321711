import { expect, test } from 'vitest';
import { envelope, envelopeTicks } from '../../../../src/web/page/scope/envelope.js';
import { Tape } from '../../../../src/web/page/scope/tape.js';

const range = { from: 3, to: 113 };

test.each([1, 2, 7, 50])('buckets of %i ticks keep a spike of one tick, wherever it falls', (bucketTicks) => {
  for (let spike = range.from; spike <= range.to; spike++)
    for (const height of [9, -9]) {
      const points = envelope((tick) => (tick === spike ? height : 0), range, bucketTicks);
      const ticks = envelopeTicks(range, bucketTicks);
      expect(points).toHaveLength(ticks.length);
      expect(Math.abs(ticks[points.indexOf(height)] - spike)).toBeLessThan(bucketTicks);
    }
});

test.each([1, 2, 7, 50])('buckets of %i ticks break the line at one missing tick', (bucketTicks) => {
  for (let gap = range.from; gap <= range.to; gap++)
    expect(envelope((tick) => (tick === gap ? Number.NaN : 1), range, bucketTicks)).toContain(null);
  expect(envelope(() => 1, range, bucketTicks)).not.toContain(null);
});

test('a tape never gives a tick that it missed, nor the one a lap before in its place', () => {
  const channel = { label: 'line', read: (samples, index) => samples.line[index] };
  const tape = new Tape([channel]);
  const write = (firstTick, line) =>
    tape.write({ firstTick, line, masters: [], axes: [], inputs: [], outputs: [] }, []);
  write(0, [10, 11]);
  write(4, [14]);
  write(65_536, [99]);
  expect([0, 1, 2, 4, 65_536, 65_537].map(tape.reader(channel))).toEqual([NaN, 11, NaN, 14, 99, NaN]);
  expect(tape.missing({ from: 1, to: 4 })).toEqual({ from: 2, to: 3 });
});
