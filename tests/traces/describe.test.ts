import { expect, test } from 'vitest';
import { locate } from '../../src/text/input-error.js';
import { describeRecording } from '../../src/traces/describe.js';
import { play, save } from './play.js';

/** Row i is on line i + 2. A change gives another row, or null for none. */
const steady = (change = () => undefined) =>
  `t_ms,enc1\n${Array.from({ length: 101 }, (_, i) =>
    change(i) === null ? [] : (change(i) ?? `${4 * i},${5000 + 10 * i}`),
  )
    .flat()
    .join('\n')}\n`;
const look = async (content, options = {}) => {
  const found = await describeRecording(save(content), options);
  return { ...found, said: found.warnings.map(locate).join('\n') };
};

test('a clean file has its figures and no warning', async () => {
  const { channels, said } = await look(steady());
  expect(channels).toMatchObject([{ samples: 101, duration: 0.4, rate: 250, even: true, first: 5000, last: 6000 }]);
  expect(channels[0].plot).toMatch(/^▁+▂+▃+▄+▅+▆+▇+█+$/);
  expect(said).toBe('');
});

test.each([
  ['a lost row', (i) => (i === 50 ? null : undefined), /:52: a gap of 8 ms .* usually 4 ms/],
  ['a repeated time', (i) => (i === 100 ? '396,6000' : undefined), /:102: the time repeats/],
  ['a fall to zero', (i) => (i === 30 ? '120,0' : undefined), /:32: "enc1" falls to 0/],
  ['a freeze', (i) => (i > 30 && i < 36 ? `${4 * i},5300` : undefined), /:33: "enc1" freezes/],
])('%s is the one warning of both trace and a run', async (_, change, warning) => {
  const { said, warnings } = await look(steady(change));
  expect(said).toMatch(warning);
  expect(warnings).toHaveLength(1);
  expect((await play(steady(change))).said).toBe(said);
});

test('a line that stops and starts again is no dropout', async () => {
  const change = (i) => (i > 30 ? `${4 * i},${5300 + 10 * Math.max(0, i - 40)}` : undefined);
  expect((await look(steady(change))).said).toBe('');
});

test('time going back, a text column and a broken row are described, not refused', async () => {
  expect((await look(steady((i) => (i === 50 ? '100,5500' : undefined)))).said).toContain(':52: time goes back');
  const { channels } = await look('t_ms,state,x\n0,run,1\n2,run,2\n4,stop,3\n');
  expect(channels.find(({ name }) => name === 'x')).toMatchObject({ samples: 3, complete: true });
  const broken = await look(steady((i) => (i === 60 ? '240,oops' : undefined)));
  expect(broken.channels).toMatchObject([{ samples: 60, complete: false }]);
  expect(broken.said).toContain(':62: "oops"');
});

test('a 16-bit rollover is named, and travels +12 once it is declared', async () => {
  const file = 'x\n65530\n65534\n2\n6\n';
  const { said, channels } = await look(file);
  expect(said).toMatch(/--period[\s\S]*:4: "x" jumps from 65534 to 2.*=65536/);
  expect(channels[0].duration).toBeNull();
  const declared = await look(file, { periodMilliseconds: 2, map: { enc1: 'x' }, wrap: { enc1: 65536 } });
  expect(declared).toMatchObject({ said: '', ports: [{ first: 65530, last: 65542 }] });
});

test('the time unit taken is printed, and a flag changes it', async () => {
  const file = 'time,x\n0,0\n0.5,1\n1,2\n';
  const assumed = await look(file);
  expect(assumed.assumed[0].message).toMatch(/taken as seconds; --time-unit/);
  expect(assumed.channels[0].duration).toBe(1);
  expect((await look(file, { timeUnit: 'min' })).channels[0].duration).toBe(60);
});
