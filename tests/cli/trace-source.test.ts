import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { traceSource } from '../../src/cli/flags/trace-source.js';
import { loadTarget } from '../../src/twin/load/load-target.js';
import { save } from '../traces/play.js';

test('names stand for their ports, and the file is not opened', () => {
  const flags = { trace: 'absent.csv', map: ['stock=a', 'saw=b', 'axis1=c'], scale: ['carriage=2'], traceSpeed: '2x' };
  expect(traceSource(loadTarget('cut-to-length'), flags)).toMatchObject({
    file: 'absent.csv',
    options: { map: { enc3: 'a', real2: 'b', real1: 'c' }, scale: { real1: 2 }, speed: 2 },
  });
});

test("flags go on top of a scenario's settings, and its URL stays whole", () => {
  const url = 'http://127.0.0.1:1/plant?measurement=line';
  const file = `${save('')}.yaml`;
  writeFileSync(file, `version: 1\ntwin: cut-to-length\ntrace: { file: "${url}", from: 1s, to: 2s, loop: true }\n`);
  expect(traceSource(loadTarget(file), { traceTo: '3s' })).toMatchObject({
    file: url,
    options: { fromMilliseconds: 1000, toMilliseconds: 3000, loop: true },
  });
});

test('a setting with no recording is refused by its name', () => {
  expect(() => traceSource(loadTarget('cut-to-length'), { traceFrom: '1s' })).toThrow('--trace-from needs a recording');
});
