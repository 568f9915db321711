import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LineBuffer } from '../../../src/publish/influx/line-buffer.js';
import { pointWriter } from '../../../src/publish/influx/line-protocol.js';

test('a number is written as JavaScript writes it, and one that InfluxDB cannot hold is left out', () => {
  const write = pointWriter(['a b', 'c']);
  const edges = [-0, 1e9 - 1, 1e9, 1e9 + 7, 2 ** 31, -(2 ** 32), 2 ** 53 - 1, 2 ** 53, 1e21, Number.NaN];
  const numbers = fc.oneof(fc.double(), fc.maxSafeInteger(), fc.integer(), fc.constantFrom(...edges));
  const property = fc.property(numbers, fc.maxSafeNat(), (value, stamp) => {
    const lines = new LineBuffer();
    write(lines, Buffer.from('m'), { 'a b': value, c: 1 }, stamp);
    write(lines, Buffer.from('m'), { c: Number.POSITIVE_INFINITY }, stamp);
    expect(String(lines.bytes())).toBe(`m ${Number.isFinite(value) ? `a\\ b=${value},` : ''}c=1 ${stamp}\n`);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

test('lines keep their text and their bounds as they move between buffers', () => {
  const texts = fc.array(fc.constantFrom('a', 'two\nlines', 'Säge €', '😀'.repeat(900)), { maxLength: 12 });
  const property = fc.property(texts, texts, fc.nat(12), (first, second, most) => {
    const [from, to] = [first, second].map((lines) => {
      const buffer = new LineBuffer();
      for (const line of lines) buffer.add(line);
      return buffer;
    });
    const count = Math.min(most, first.length);
    from.moveTo(to, count);
    const linesOf = (buffer) => Array.from({ length: buffer.length }, (_, index) => buffer.line(index));
    expect(linesOf(from)).toEqual(first.slice(count));
    expect(linesOf(to)).toEqual([...second, ...first.slice(0, count)]);
  });
  fc.assert(property, { seed: 1 });
});
