/** What the fuzzers have found, each at its smallest. */
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { summaryLines } from '../../../src/cli/display/summary.js';
import { languageFor } from '../../../src/controllers/languages.js';
import { readTextFile } from '../../../src/text/read-text.js';
import { describeTwin } from '../../../src/twin/observe.js';
import { resultOf } from '../../../src/twin/result.js';
import { scratch } from '../../support/cli.js';
import { runProgram } from '../../support/programs.js';
import { lines } from './strains.js';
import { faultOf } from './texts.js';

test.each([
  ['6k', 'at most 1000 programs', 1001, lines(1001, (i) => `DEFP${i}_:END`)],
  ['quickstep', 'at most 256 ways out', 258, `[1] A\n${lines(257, () => 'if 1=2 goto A')}`],
  ['quickstep', 'at most 500 words', 2, `[1] A\nmonitor (or\n${lines(501, () => 'in_1')}) goto A`],
  ['softmc', 'at most 1000 Try blocks', 2001, lines(1001, () => 'Try\nEnd Try')],
  ['softmc', '200000 values between them', 32, lines(11, (i) => `Sub S${i}\nDim A[20000] As Long\nEnd Sub`)],
  // Each line keeps 200 results and 199 sums, so the 101st passes 40,000.
  [
    'softmc',
    'intermediate results',
    103,
    `Function F As Long\nEnd Function\n${lines(101, () => `? ${'F+'.repeat(199)}F`)}`,
  ],
])('%s refuses a program past its limit: %s', (dialect, reason, line, text) => {
  expect(faultOf(dialect, text)).toMatchObject({ line, reason: expect.stringContaining(reason) });
});

test('reading stops after a hundred faults', () => {
  const fault = faultOf('6k', 'QQQQ\n'.repeat(500));
  expect(fault?.others.at(-1)).toMatchObject({ line: 100, message: 'reading stops here, after 100 faults' });
});

test('a ratio too small to earn a count is zero', () => {
  const text = `UNIT POS 1\nFOL MASTER ENC2\nFOL ENABLE YES\nFOL RATIO 0.${'0'.repeat(315)}1:1\nFOL MDIST 300\nMOVI 100`;
  const { axis, errors } = runProgram('4000', text, { seconds: 0.02, ports: { enc2: (seconds) => seconds * 20_000 } });
  expect(axis(1)).toMatchObject({ command: 0, velocity: 0 });
  expect(errors).toMatchObject([{ line: 6 }]);
});

test('a long chain of Quickstep tasks goes on in the next tick', () => {
  const text = `${lines(400, (i) => `[${i + 1}] S${i}\ncancel other tasks do (next) goto next`)}\n[401] LAST\nstore 1 to reg_1`;
  const stored = (seconds) => Object.values(runProgram('quickstep', text, { seconds }).variables);
  expect([stored(0), stored(0.01)]).toEqual([[0], [1]]);
});

const CAM = 'Common Shared C As Cam';

test('work on a large cam counts as many statements', () => {
  const text = `${CAM}\nDim N As Long\nSleep 2\nDo\nN = N + 1\nCreateCamData 20000 C\nLoop`;
  const passes = (seconds) => runProgram('softmc', text, { seconds }).variables.N;
  // A pass counts as 20 statements or more, of a tick's 100.
  expect(passes(0.022) - passes(0.002)).toSatisfy((count) => count >= 10 && count <= 50);
});

test('stored cams are limited', () => {
  const text = `${CAM}\nCreateCamData 2 C\nC.MasterData[2] = 1\n${lines(257, (i) => `StoreCamData F${i}.cam C`)}`;
  expect(runProgram('softmc', text, { seconds: 0.002 }).errors).toMatchObject([
    { line: 260, message: expect.stringContaining('at most 256 cams') },
  ]);
});

const compile = (text, readFile) => languageFor('softmc').compile({ file: 'main.prg', text, readFile });

test('a cam file is read once, however often it is loaded', () => {
  const readFile = vi.fn((name) => (name === 'a.csv' ? '0,0\n1,1' : undefined));
  compile(`${CAM}\n${'LoadCamData a.cam C\n'.repeat(3)}`, readFile);
  expect(readFile.mock.calls.filter(([name]) => name === 'a.csv')).toHaveLength(1);
});

test('a cam file that is a folder is a fault of the line that loads it', () => {
  const folder = scratch();
  mkdirSync(join(folder, 'a.csv'));
  const readFile = (name) => (name === 'a.csv' ? readTextFile(join(folder, name)) : undefined);
  expect(() => compile(`${CAM}\nLoadCamData a.cam C`, readFile)).toThrow(/^main\.prg:2: .*a\.csv: .*folder/);
});

test('a Catch is known to match a user error that lies between its numbers', () => {
  const notices = (match) => compile(`Try\nCatch ${match}\nEnd Try`, undefined).notices.length;
  expect(['20500', '20499.5 To 20500.5', 'Is > 20990', '20499.2 To 20499.8', '30000'].map(notices)).toEqual([
    0, 0, 0, 1, 1,
  ]);
});

test("a run's summary lists the steps and values that the program lacked", () => {
  const { simulation } = runProgram('quickstep', '[4] LAST\nstore speed to reg_1\ngoto LATS', { seconds: 0.01 });
  const summary = summaryLines(resultOf(simulation), describeTwin(simulation), []).join('\n');
  expect(summary).toMatch(/Program notes\n.*line 2 .*speed.*\n.*line 3 .*no step LATS/i);
});
