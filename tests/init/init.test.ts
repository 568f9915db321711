import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { accountOf, trialWarnings } from '../../src/init/account.js';
import { dialectOf } from '../../src/init/dialect.js';
import { twinNameFor, writeFolder } from '../../src/init/folder.js';
import { draftFromBundled } from '../../src/init/from-bundled.js';
import { draftFromProgram } from '../../src/init/from-program.js';
import { bundledFiles, bundledTwins } from '../../src/twin/load/bundled.js';
import { loadTarget } from '../../src/twin/load/load-target.js';
import { resultOf } from '../../src/twin/result.js';
import { Simulation } from '../../src/twin/simulation.js';
import { lineshaft, scratch } from '../support/cli.js';

function played(target, ticks) {
  const simulation = new Simulation(loadTarget(target).definition);
  while (simulation.tick < ticks) simulation.step();
  return simulation;
}

function started(text, { file = 'line.txt', dialect = undefined, beside = {} }: any = {}) {
  const home = scratch({ [file]: text, ...beside });
  const folder = join(home, 'line');
  const draft = draftFromProgram(join(home, file), dialect ?? dialectOf(join(home, file)), 'line');
  writeFolder(folder, draft);
  return {
    folder,
    twin: parse(readFileSync(join(folder, 'twin.yaml'), 'utf8')),
    account: accountOf(draft.survey),
    warnings: trialWarnings(join(folder, draft.scenario), draft.survey),
  };
}

const GEAR = 'FOLMD0 : MC1 : D+ : FOLEN1 : GO1';
const SIX_K = `COMEXC1 : SCALE1 : SCLD8000 : SCLMAS2000\nFOLMAS21 : FOLRN3 : FOLRD2 : ${GEAR}\nWAIT(IN.3=B1)\nOUT.2-1\n`;

describe('from a program', () => {
  // `rate` is the follower's counts a second: the guessed speed, times the program's ratio and scale.
  test.each([
    { dialect: '6k', text: SIX_K, port: 'enc2', scales: [2000, 8000], speed: 1, rate: 1.5 * 8000 },
    {
      dialect: '4000',
      text: 'UNIT POS 5000 * * *\nUNIT MASTER 200 * * *\nFOL MASTER ENC3 * * *\nFOL RATIO 1:4 * * *\nFOL ENABLE YES * * *\nMOVE SLEWCW * * *\n',
      port: 'enc3',
      scales: [200, 5000],
      speed: 10,
      rate: (10 / 4) * 5000,
    },
    { dialect: 'zxf', text: 'FOR4 FSI1 MC FOL50 G\n', port: 'enc1', scales: [1, 1], speed: 1000, rate: 2000 },
    {
      dialect: 'softmc',
      text: 'Program\nA1.MasterSource = A1.PExt\nA1.GearRatio = 2\nA1.Slave = Gear\nWhile 1\nSleep 100\nEnd While\nEnd Program\n',
      port: 'enc1',
      scales: [1, 1],
      speed: 1000,
      rate: 2000,
    },
    {
      dialect: 'quickstep',
      text: '[1] GEAR\nprofile servo_1 servo at position maxspeed=20000 accel=400000\nstore 4 to reg_16006\nstore 1 to reg_16005\n',
      port: 'enc2',
      scales: [1, 1],
      speed: 1000,
      rate: 250,
    },
  ])('$dialect: the axis follows the master that the program names', ({ dialect, text, port, scales, speed, rate }) => {
    const { folder, twin, warnings } = started(text);
    expect(twin.program.dialect).toBe(dialect);
    expect(twin.parameters).toEqual({ speed });
    expect(twin.masters).toEqual({ [port]: { type: 'encoder', port, countsPerUnit: scales[0], speed: '$speed' } });
    expect(twin.axes).toEqual({ axis1: { number: 1, countsPerUnit: scales[1] } });
    expect(warnings).toEqual([]);
    const [early, late] = [1500, 2000].map((ticks) => played(folder, ticks).rack.axes[0].drive.position);
    expect(late - early).toBeCloseTo(rate, -1);
  });

  test('it says what it found, what it guessed and what is missing', () => {
    const { account } = started(SIX_K);
    expect(account.found).toEqual([
      'axes: axis1 (8000 counts a unit)',
      'masters: enc2 (2000 counts a unit)',
      'inputs: in3',
      'outputs: out2',
    ]);
    expect(account.guessed).toEqual(['enc2 runs at 1 unit/s']);
    expect(account.supply.join('\n')).toMatch(/name of the unit.*what drives in3.*limit switches.*sensors/s);
  });

  test('a VARI is a master only if it is followed and the program does not write it', () => {
    const masters = (text) => Object.keys(started(`COMEXC1\n${text}`, { dialect: '6k' }).twin.masters ?? {});
    expect(masters(`FOLMAS48 : ${GEAR} : VAR1=VARI2`)).toEqual(['vari4']);
    expect(masters(`FOLMAS48 : ${GEAR} : VARI4=100`)).toEqual([]);
  });

  test('a file that the program reads is copied with it', () => {
    const text = 'Common Shared Lift As Cam\nProgram\nLoadCamData Lift.csv Lift\nEnd Program\n';
    const { folder } = started(text, { dialect: 'softmc', beside: { 'Lift.csv': '0,0\n10,5\n20,0\n' } });
    expect(readFileSync(join(folder, 'Lift.csv'), 'utf8')).toBe('0,0\n10,5\n20,0\n');
  });

  test('it warns of a program that is never started, and of one that fails', () => {
    expect(started(`DEF GEAR\nFOLMAS21 : ${GEAR}\nEND\n`, { dialect: '6k' }).warnings).toMatchObject([
      { message: expect.stringContaining('add a last line that runs one') },
    ]);
    expect(started(`FOLMAS21\nFOLRN128 : FOLRD1 : ${GEAR}\n`, { dialect: '6k' }).warnings).toMatchObject([
      { line: 2, message: expect.stringContaining('INVALID RATIO') },
    ]);
  });

  test('a language in doubt is not guessed', () => {
    expect(() => started('MC\nV5\n', { file: 'a.zxf' })).not.toThrow();
    expect(() => started('V5\n')).toThrow(/more than one language; add --dialect 6k\|zxf/);
    expect(() => started('Dear Sir,\n')).toThrow(/faults in every language/);
  });

  test.each(
    ['$saw #1.6k', 'twin: "é".6k', '-a.6k'].filter((name) => process.platform !== 'win32' || !/[:"]/.test(name)),
  )('the program may be called %s', (file) =>
    expect(loadTarget(started(SIX_K, { file }).folder).definition.program.text).toBe(SIX_K),
  );
});

test.each(bundledTwins())('a copy of %s behaves as it does, and needs nothing outside its folder', (name) => {
  const home = scratch();
  writeFolder(join(home, 'first'), draftFromBundled(name, 'mine'));
  const folder = join(home, 'moved');
  renameSync(join(home, 'first'), folder);
  expect(resultOf(played(folder, 500))).toMatchObject({ twin: 'mine', hash: resultOf(played(name, 500)).hash });
  for (const scenario of [...bundledFiles().keys()].filter((each) => each.startsWith(`${name}/`))) {
    const { definition, trace } = loadTarget(join(folder, 'scenarios', `${scenario.slice(name.length + 1)}.yaml`));
    for (const file of [definition.twin.file, definition.program.file, ...(trace ? [trace.file] : [])])
      expect(file.startsWith(folder) && existsSync(file), file).toBe(true);
  }
});

test("a folder's name becomes one that a twin can have", () => {
  expect(['lines/Säge 2', '_x_', '日本'].map(twinNameFor)).toEqual(['Sage-2', 'x_', 'my-line']);
});

describe('the command', () => {
  test('what it writes can be checked and run at once', async () => {
    const cwd = scratch({ 'gear.prg': SIX_K });
    const { status, stdout } = await lineshaft(['init', 'my line', '--from', 'gear.prg'], { cwd });
    expect(status).toBe(0);
    expect(stdout).toMatch(/read as Parker 6K.*Guessed.*For you to fill in/s);
    const [check, run] = await Promise.all([
      lineshaft(['check', 'my line', '--json'], { cwd }),
      lineshaft(['run', 'my line/scenarios/first-run.yaml', '--json'], { cwd }),
    ]);
    expect(check.json.uses).toEqual({ axes: ['axis1'], masters: ['enc2'], inputs: ['in3'], outputs: ['out2'] });
    expect([run.status, run.json.twin, run.json.ticks]).toEqual([0, 'my-line', 5000]);
  });

  test.each([
    [['used'], /used is not empty/],
    [['gear.prg'], /gear.prg is a file/],
    [['new', '--from', 'cut-to-lenght'], /nearest is cut-to-length/],
    [['new', '--from', 'absent.prg'], /there is no file absent.prg\n/],
    [['new', '--from', 'bad.6k'], /bad.6k:2: /],
  ])('init %j is refused, and writes nothing', async (words, message) => {
    const cwd = scratch({ 'used/twin.yaml': 'mine', 'gear.prg': SIX_K, 'bad.6k': 'MC1\nNONSENSE\n' });
    const before = readdirSync(cwd, { recursive: true });
    const { status, stderr } = await lineshaft(['init', ...words], { cwd });
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
    expect(readdirSync(cwd, { recursive: true })).toEqual(before);
    expect(readFileSync(join(cwd, 'used/twin.yaml'), 'utf8')).toBe('mine');
  });

  test('a draft that does not load leaves nothing behind', () => {
    const home = scratch();
    writeFileSync(join(home, 'notes.txt'), '');
    const files = new Map([['scenarios/a.yaml', 'twin: ../twin.yaml']]);
    expect(() => writeFolder(join(home, 'new/line'), { files, scenario: 'scenarios/a.yaml' })).toThrow(/no file/);
    expect(readdirSync(home)).toEqual(['notes.txt']);
  });
});
