import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { lineshaft, scratch, startLineshaft } from '../support/cli.js';

const GEAR = 'COMEXC1\nFOLMAS21\nFOLRN3 : FOLRD2 : FOLMD0 : MC1 : FOLEN1 : GO1\nOUT.2-1\n';

test('a bare program follows a trace, and every tick is in the file', async () => {
  const cwd = scratch({ 'gear.txt': GEAR, 'master.csv': 'time [s],wheel\n0,50\n1,60\n1.5,60\n' });
  const args = [
    'run',
    'gear.txt',
    '--dialect',
    '6k',
    '--trace',
    'master.csv',
    '--map',
    'enc2=wheel',
    '--scale',
    'enc2=100',
  ];
  const { status, json } = await lineshaft([...args, '--ticks', 'ticks.csv', '--json'], { cwd });
  expect({ status, ticks: json.ticks, errors: json.errors }).toEqual({ status: 0, ticks: 750, errors: [] });
  const [header, ...rows] = readFileSync(join(cwd, 'ticks.csv'), 'utf8').trim().split('\n');
  expect(header).toBe(
    'time,axis1.command,axis1.actual,axis1.cyclePosition,axis1.cycle,axis1.error,out1,out2,enc2,stale',
  );
  expect(rows).toHaveLength(750);
  expect(rows[249]).toBe('0.5,750,750,500,0,0,0,1,5500,0');
  expect(rows[749]).toBe('1.5,1500,1500,1000,0,0,0,1,6000,0');
});

test("a recording drives a twin's master by its name", async () => {
  const cwd = scratch({ 'feed.csv': 'time [s],inches\n0,100\n30,280\n' });
  const { json } = await lineshaft(
    ['run', 'cut-to-length', '--trace', 'feed.csv', '--map', 'stock=2', '--scale', 'stock=8000', '--json'],
    { cwd },
  );
  expect(json.kpis).toMatchObject({ parts: 4, rejects: 0 });
});

test('a master that nothing drives is warned of', async () => {
  const { status, stderr } = await lineshaft(['run', 'gear.txt', '--dialect', '6k'], {
    cwd: scratch({ 'gear.txt': GEAR }),
  });
  expect({ status, stderr }).toEqual({
    status: 0,
    stderr: expect.stringMatching(/follows enc2, which nothing drives/),
  });
});

test('a failed expectation exits 1 and names its line', async () => {
  const cwd = scratch({ 'fast.yaml': 'twin: cut-to-length\nset: { speed: 9 }\nexpect:\n  rejects: 0\n' });
  const { status, stdout, stderr } = await lineshaft(['run', 'fast.yaml'], { cwd });
  expect(status).toBe(1);
  expect(stderr).toMatch(/fast.yaml:4: rejects is \d+, expected 0/);
  expect(stdout).toMatch(/cut 72 in for 36: too long/);
});

test.each([
  [['run', 'cut-to-lenght'], /the nearest is cut-to-length/],
  [['run', 'cut-to-length', '--for', '90'], /--for needs a time with its unit/],
  [['run', 'cut-to-length', '--set', 'sped=1'], /the nearest is speed/],
  [['run', 'cut-to-length', '--set', 'speed=7,5'], /decimal point/],
  [['run', 'cut-to-length', '--map', 'enc3=x'], /needs a recording/],
  [['run', 'cut-to-length', '--trace', 'bad.csv'], /bad.csv:3: /],
  [['run', 'cut-to-length', '--ticks', 'no/such/folder.csv'], /folder does not exist/],
  [['run', 'cut-to-length', '--frobnicate'], /unknown option/],
  [['run', 'gear.txt'], /add --dialect/],
  [['run', 'gear.txt', '--dialect', '6k', '--ticks', './gear.txt'], /would overwrite/],
  [['check', 'bad.txt', '--dialect', '6k'], /bad.txt:2: .*\n.*bad.txt:4: /],
])('%j exits 2 with its cause and no stack trace', async (args, message) => {
  const cwd = scratch({
    'gear.txt': GEAR,
    'bad.txt': 'MC1\nFOLMS21\nGO1\nGOTO NOWHERE\n',
    'bad.csv': 'time [s],enc3\n0,0\n1,x7\n2,3\n',
  });
  const { status, stderr } = await lineshaft(args, { cwd });
  expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringMatching(message) });
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(readFileSync(join(cwd, 'gear.txt'), 'utf8')).toBe(GEAR);
});

test('check lists what a program uses and what was accepted without effect', async () => {
  const { json } = await lineshaft(['check', 'gear.txt', '--dialect', '6k', '--json'], {
    cwd: scratch({ 'gear.txt': `DRFLVL11\n${GEAR}` }),
  });
  expect(json.uses).toEqual({ axes: ['axis1'], masters: ['enc2'], inputs: [], outputs: ['out2'] });
  expect(json.accepted).toEqual([expect.objectContaining({ line: 1, message: expect.stringContaining('DRFLVL') })]);
});

test('live reaches the same state as run, even through a stall', async () => {
  const live = startLineshaft(['live', 'cut-to-length', '--for', '3s', '--json']);
  await live.printed(/is running/);
  live.child.kill('SIGSTOP');
  setTimeout(() => live.child.kill('SIGCONT'), 200);
  const [paced, unpaced] = await Promise.all([live.done, lineshaft(['run', 'cut-to-length', '--for', '3s', '--json'])]);
  expect(paced.json).toMatchObject({ ticks: 1500, hash: unpaced.json.hash, lateness: { ticks: 1500 } });
  expect(paced.stderr).toMatch(/trimmed 0.2 in/);
});
