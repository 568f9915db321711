import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratch } from '../support/cli.js';
import { runTwin } from '../support/twins.js';

/** The bundled plant, under the bundled program with one thing wrong. */
function withMistake(right: string, wrong: string) {
  const text = readFileSync('twins/cut-to-length/saw.6k', 'utf8');
  expect(text).toContain(right);
  const program = join(scratch({ 'saw.6k': text.replace(right, wrong) }), 'saw.6k');
  return runTwin('cut-to-length', { program, seconds: 40 });
}

test('a wrong master scale makes wrong parts', () => {
  const { parts } = withMistake('FMCLEN(VAR10)', 'VAR10=35.5 : FMCLEN(VAR10)');
  expect(parts[0]).toMatchObject({ good: false, reason: 'too short', value: expect.closeTo(35.5, 3) });
});

test('a carriage 0.5% slow slants the cut by that share of the stock that passes during it', () => {
  const { parts } = withMistake('FOLRN1 :', 'FOLRN0.995 :');
  // The blade is in the stock for 4.5 in at 5 in/s, less the ramps' share, while the stock moves at 6 in/s.
  expect(parts[0].reason).toBe('not square');
  expect(Math.abs(parts[0].error)).toBeCloseTo(0.005 * 6 * 0.934, 2);
});

test('a stroke that is too short cuts nothing', () => {
  const { events, kpis } = withMistake('D,5 :', 'D,4 :');
  expect(events['incomplete-cut']).toBeGreaterThan(3);
  expect(kpis.good).toBe(0);
});

test('coming back with the blade down jams it', () => {
  expect(withMistake('OUT.6-0', '').events.jam).toBeGreaterThan(0);
});
