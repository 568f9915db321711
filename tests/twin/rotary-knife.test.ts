import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { lineshaft, scratch } from '../support/cli.js';
import { runTwin } from '../support/twins.js';

const PROGRAM = readFileSync('twins/rotary-knife/knife.prg', 'utf8');
const verdicts = ({ parts }) => [...new Set(parts.map(({ reason }) => reason ?? 'good'))];

function withEvents(events, options) {
  const folder = scratch({ 'scenario.yaml': JSON.stringify({ twin: 'rotary-knife', events }) });
  return runTwin(join(folder, 'scenario.yaml'), options);
}

function mistaken(right: string, wrong: string) {
  expect(PROGRAM).toContain(right);
  return join(scratch({ 'knife.prg': PROGRAM.replace(right, wrong) }), 'knife.prg');
}

test.each([150, 333.33, 600, 900, 1140, 1140.03, 2500])(
  'sheets of %d mm, with the ratio of the closed form',
  (length) => {
    const ratios: number[] = [];
    const each = ({ rack: { tick, axes } }) => {
      // The web moves 0.4 mm a tick, and the lead-in is over after 570 mm.
      if (tick > 1500) ratios.push((axes[0].drive.position - axes[0].drive.previousPosition) / 40);
    };
    const run = runTwin('rotary-knife', { set: { length, speed: 200 }, seconds: (600 + 3 * length) / 200, each });
    expect(run.parts).toMatchObject(Array(3).fill({ good: true, value: expect.closeTo(length, 2) }));
    const middle = Math.max(0, (2 * 540) / (length - 60) - 1);
    const reached = length < 600 ? Math.max(...ratios) : Math.min(...ratios);
    // A straight segment across the middle takes 1/162 off the ramp. A wait shorter than a tick hides in the last of 40.
    const share = length === 1140.03 ? 1 / 80 : 1 / 162;
    expect(Math.abs(reached - middle)).toBeLessThanOrEqual(Math.abs(middle - 1) * share + 1e-6);
  },
);

test.each([
  [450, true],
  [1500, false],
])('a sheet of %d mm that begins at rest is long by a tick of the speed gained', (length, good) => {
  // The web goes 570 mm to rest at the trim, and then runs up at 200 mm/s².
  const events = [
    { at: '0s', speed: 285, over: '1s' },
    { at: '2s', speed: 0, over: '1s' },
    { at: '4s', speed: 1500, over: '7.5s' },
  ];
  const [first] = withEvents(events, { set: { speed: 0, length }, seconds: 8 }).parts;
  expect(first).toMatchObject({ good, value: expect.closeTo(length + 0.002 * Math.sqrt(400 * length), 1) });
});

test('a change at any tick around a cut, and another on its heels, loses no sheet', () => {
  // The second cut is due at 1,020 mm, which is 680 ms.
  for (let at = 650; at <= 700; at += 2) {
    const events = [
      { at: `${at}ms`, set: { length: 1300 } },
      { at: `${at + 2 * (at % 14)}ms`, set: { length: 700 } },
    ];
    const run = withEvents(events, { seconds: 3 });
    expect([at, verdicts(run), run.errors]).toEqual([at, ['good'], []]);
    expect(run.parts.at(-1).value).toBeCloseTo(700, 2);
  }
});

test('a web that rolls back, at the start or over the first cut of a table, keeps the drum on its cam', () => {
  // Each change of speed takes 1 s. The web goes to −50, 1,050, 950 (the cut is at 1,020) and on to 2,650.
  const speeds = [
    ['0s', -50],
    ['1s', 0],
    ['2s', 200],
    ['7.5s', 0],
    ['8.5s', -100],
    ['9.5s', 0],
    ['10.5s', 200],
  ];
  const events = [...speeds.map(([at, speed]) => ({ at, speed, over: '1s' })), { at: '6s', set: { length: 500 } }];
  const run = withEvents(events, { set: { speed: 0 }, seconds: 19.5 });
  expect(run.all.filter(({ type }) => type === 'cam-end')).toEqual([]);
  expect(run.parts).toMatchObject(
    [450, 500, 500, 500].map((length) => ({ good: true, value: expect.closeTo(length, 0) })),
  );
});

test('a journal verifies through changes of table, and a fork takes another order', async () => {
  const journal = join(scratch(), 'journal');
  const run = await lineshaft(['run', 'rotary-knife/length-change', '--journal', journal, '--json']);
  const replay = await lineshaft(['replay', journal, '--verify', '--json']);
  expect([replay.status, replay.json.hash]).toEqual([0, run.json.hash]);
  const fork = await lineshaft(['replay', journal, '--from', '12s', '--set', 'length=700', '--json']);
  // 26 sheets to the cut at 18,220 mm, 17 of 700 to 30,120, and 29 of the scenario's 500.
  expect(fork.json.kpis).toMatchObject({ parts: 72, rejects: 0 });
});

test('a program that ignores a new order makes rejects after two sheets', () => {
  const program = mistaken('While (Ordered = Sheet) And (Match = Zone)', 'While 1');
  const { parts } = withEvents([{ at: '0.5s', set: { length: 500 } }], { program, seconds: 1.7 });
  expect(parts.map(({ reason }) => reason)).toEqual([undefined, undefined, 'too short', 'too short']);
});

test('a table that is 1 mm short of a turn creeps until the blade tears the web', () => {
  const short = runTwin('rotary-knife', { program: mistaken('Turn = 60000', 'Turn = 59900'), seconds: 15 });
  // The blade comes 1 mm later in each cycle, and is still in the web when the drum speeds up after 18 of them.
  expect(verdicts({ parts: short.parts.slice(0, 18) })).toEqual(['good']);
  expect(short.parts.at(-1).reason).toBe('torn');
});

test('a blade that is matched for less than it is in the web tears sheets that need a steep ramp', () => {
  const run = (length) => runTwin('rotary-knife', { set: { match: 2, length, speed: 200 }, seconds: 8 });
  // In the 11 mm either side it gains 2(R − M)x²/M²: about 8 mm in all at 150 mm, and 0.3 mm at 450.
  expect(verdicts(run(150))).toEqual(['torn']);
  expect(verdicts(run(450))).toEqual(['good']);
});

/** The motor is flat out at 1 + q times the web's speed, and the blade enters one tear distance late. */
function topSpeed(length: number) {
  const [web, rim, early] = [length - 60, 540, 18];
  const [a, b, c] = [web ** 2 / (8 * (rim - web)), web + early + 0.5, rim - web - 0.5];
  return 3000 / (1 + (b - Math.sqrt(b * b - 4 * a * c)) / (2 * a));
}

test.each([300, 450])('the sweep finds and names the top speed for %d mm', async (length) => {
  const flags = ['--find-max', 'speed=1000..3000', '--set', `length=${length}`, '--for', '5s', '--json'];
  const { limit } = (await lineshaft(['sweep', 'rotary-knife', ...flags])).json;
  expect(limit.value / topSpeed(length)).toBeCloseTo(1, 2);
  expect(limit.reason).toMatch(/drum speed is at its limit of 3000 mm\/s.*torn/);
});

test('a long sheet is limited by the blade losing 1 mm on the web while the motor is flat out', () => {
  const chord = (600 / Math.PI) * Math.sin((Math.PI * 24) / 600);
  const top = (3000 * (chord + 1)) / 24;
  const at = (speed) => verdicts(runTwin('rotary-knife', { set: { length: 2000, speed }, seconds: 4 }));
  expect([at(top - 3), at(top + 3)]).toEqual([['good'], ['buckled']]);
});
