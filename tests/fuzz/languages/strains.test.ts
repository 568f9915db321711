import { expect, test } from 'vitest';
import { runProgram } from '../../support/programs.js';
import { runs } from '../settings.js';
import { BUSY, FILES, repetitions } from './strains.js';
import { faultOf } from './texts.js';
import { withoutHanging } from './trial.js';

const SIZE = Math.min(runs(4000), 500_000);

test.each(['6k', '4000', 'zxf', 'softmc', 'quickstep'])('%s reads a text that repeats one thing', (chosen) => {
  for (const [dialect, what, text] of repetitions(SIZE).filter(([dialect]) => dialect === chosen)) {
    const fault = withoutHanging(() => faultOf(dialect, text));
    expect(fault ? fault.line : 1, what).toBeGreaterThan(0);
  }
});

test.each(BUSY)('the clock goes on while a %s program is busy with %s', (dialect, _, text) => {
  const { ticks } = withoutHanging(() => runProgram(dialect, text, { files: FILES, seconds: 0.006 }));
  expect(ticks).toHaveLength(3);
});
