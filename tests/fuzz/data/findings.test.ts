/** Inputs that once crashed a reader, hung it or got a wrong number out of it. */
import { execFileSync, spawn } from 'node:child_process';
import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { analyseCam } from '../../../src/analytics/cam/analyse.js';
import { parseRetention } from '../../../src/cli/flags/journal.js';
import { parseCamTable } from '../../../src/controllers/machine/cam-file.js';
import { FileStore } from '../../../src/journal/files/file-store.js';
import { pack, unpack } from '../../../src/journal/packing.js';
import { parseMilliseconds } from '../../../src/text/duration.js';
import { readTextFile } from '../../../src/text/read-text.js';
import { describeRecording } from '../../../src/traces/describe.js';
import { loadTarget } from '../../../src/twin/load/load-target.js';
import { parseYaml } from '../../../src/twin/load/yaml-document.js';
import { Simulation } from '../../../src/twin/simulation.js';
import { altered, newFileStore, play, record } from '../../journal/support.js';
import { lineshaft, scratch } from '../../support/cli.js';
import { save } from '../../traces/play.js';

const lines = (count, line) => Array.from({ length: count }, (_, i) => `${line(i)}\n`).join('');

describe('YAML', () => {
  const ninefold = (i) => `a${i + 1}: &a${i + 1} [${Array(9).fill(`*a${i}`)}]`;
  test.each([
    ['aliases of aliases', `a0: &a0 x\n${lines(12, ninefold)}`, /^t:\d: the aliases stand for more than/],
    ['an alias within its anchor', 'a: 1\nb: &b [*b]', /^t:2: keys are nested more than 16 deep/],
    ['an alias with no anchor', 'a: 1\nb: *c', /^t:2: .*no anchor &c/],
    ['endless brackets', `a: ${'['.repeat(100_000)}`, /^t:1: keys are nested/],
    ['a long key above many', `${'k'.repeat(300)}: [1, 2]`, /^t:1: .*more than 256 characters/],
    ['an infinity, which JSON makes null', 'a: 1\nb: .inf', /^t:2: b: needs a finite number/],
    ['a repeated key', 'a: 1\na: 2', /^t:2: .*a is repeated/],
  ])('%s', (_, text, message) => expect(() => parseYaml(text, 't')).toThrow(message));

  test('ordinary aliases and merges still read', () => {
    const { data } = parseYaml('a: &a { x: 1, y: 2 }\nb: { <<: *a, y: 3 }\nc: *a', 't');
    expect(data).toEqual({ a: { x: 1, y: 2 }, b: { x: 1, y: 3 }, c: { x: 1, y: 2 } });
  });
});

test('a time or a size with hundreds of digits is not infinite', () => {
  const digits = '9'.repeat(400);
  expect(() => parseMilliseconds(`${digits}s`, '--delay')).toThrow('--delay is too long a time');
  expect(() => parseRetention([`${digits}MB`])).toThrow('--keep needs');
  const simulation = new Simulation(loadTarget('cut-to-length').definition);
  expect(() => simulation.check({ speed: 1, over: `${digits}s` })).toThrow('too long a time');
});

describe('twins and programs', () => {
  function load(master, program = 'VAR1=1') {
    const masters = `masters:\n  belt: { type: encoder, port: enc1, ${master} }`;
    const twin = `name: a\nparameters: { big: 1e20 }\n${masters}\nprogram: { dialect: 6k, file: a.6k }`;
    return loadTarget(scratch({ 'twin.yaml': twin, 'a.6k': program }));
  }

  test.each([
    ['countsPerUnit: 5e-324', /twin.yaml:4: .*countsPerUnit.*past the limit/],
    ['countsPerUnit: 1, acceleration: $big * $big', /twin.yaml:4: .*acceleration.*past the limit/],
    ['countsPerUnit: 1000, start: 1e14', /twin.yaml:4: .*start.*too far from 0/],
  ])('%s', (master, message) => expect(() => load(master)).toThrow(message));

  test('an empty program, as a failed upload leaves', () => {
    expect(() => load('countsPerUnit: 1', '\r\n')).toThrow('a.6k: the program is empty');
  });

  test("a file's colour codes do not reach the terminal", () => {
    expect(() => load('countsPerUnit: 1', '\x1b[32m')).toThrow('\\x1b[32m');
  });
});

test.each(['|', '  '])('a cam table with decimal commas and "%s" between its columns', (separator) => {
  const table = `0,0${separator}0,9\n2,5${separator}-0,3\n`;
  expect(parseCamTable(table, 'cam.csv')).toEqual({ masters: [0, 2.5], followers: [0.9, -0.3] });
});

test('a cam that barely moves has no top speed', () => {
  const points = { masters: [0, 1000, 2000], followers: [0, 2e-307, 0] };
  expect(analyseCam(points, { limits: { velocity: 100 } })).toMatchObject({ top: null, speed: 1 });
});

describe('traces', () => {
  test('an infinite time ends the description at its row', async () => {
    const { channels, warnings } = await describeRecording(save('time [s],enc1\n0,0\n1,5\n1e305,9\n'));
    expect(channels).toMatchObject([{ samples: 2, last: 5, complete: false }]);
    expect(warnings).toMatchObject([{ line: 4, message: expect.stringContaining('too far') }]);
  });

  test('a velocity whose integral overflows', async () => {
    const file = save('time [s],enc1\n0,0\n1,1e308\n2,0\n');
    const { warnings } = await describeRecording(file, { as: { enc1: 'velocity' } });
    expect(warnings).toContainEqual({
      file,
      line: 3,
      message: expect.stringContaining('the position in "enc1" is too'),
    });
  });

  test('a file is not read again for every one of its faulty channels', async () => {
    const cells = (cell) => Array.from({ length: 50 }, (_, column) => cell(column));
    const rows = lines(150, (row) => [row, ...cells((column) => (row === 100 + column ? 'x' : row))]);
    const { channels, warnings } = await describeRecording(save(`time [ms],${cells((i) => `c${i}`)}\n${rows}`));
    expect(channels).toHaveLength(50);
    expect(warnings).toHaveLength(33);
    expect(warnings[32].message).toMatch(/"c32".*the file is described up to here/);
  });
});

describe('journals', () => {
  async function recorded() {
    const store = newFileStore();
    const commands = { 50: { pulse: 'in12' } };
    return { store, ...(await record(store, { ticks: 500, commands, spanTicks: 100, checkpointTicks: 200 })) };
  }

  test("a checkpoint's changed state gives way to a run from the start", async () => {
    const { store, simulation } = await recorded();
    const copy = await altered(store, { checkpoint: ({ state }) => Object.assign(state.tally, { parts: 999 }) });
    const replay = await play(copy, { from: 500 });
    expect([replay.firstTick, replay.simulation.state.tally.parts]).toEqual([0, simulation.state.tally.parts]);
  });

  test('a start that is no date', async () => {
    const checkpoint = ({ header }) => Object.assign(header, { startMilliseconds: 2 ** 53 });
    const copy = await altered((await recorded()).store, { checkpoint });
    await expect(play(copy)).rejects.toThrow('header.startMilliseconds is wrong');
  });

  test('a command outside its span', async () => {
    const span = ({ commands }) => commands.map((command) => Object.assign(command, { tick: 2 ** 50 }));
    const { damage } = await play(await altered((await recorded()).store, { span }));
    expect(damage.message).toMatch(/record 2.*which it does not cover/);
  });

  test('a huge segment, and a record that unpacks to too much', async () => {
    const folder = scratch({ '00000000000000.journal': '' });
    truncateSync(join(folder, '00000000000000.journal'), 65 << 20);
    await expect(play(new FileStore(folder))).rejects.toThrow('limit of 64 MiB');
    expect(() => unpack(pack(Buffer.alloc(65 << 20)))).toThrow('limit of 64 MiB');
  });
});

describe.skipIf(process.platform === 'win32')('pipes', () => {
  function pipe(name) {
    const folder = scratch();
    execFileSync('mkfifo', [join(folder, name)]);
    return { folder, path: join(folder, name) };
  }

  test('one with no writer', () => {
    expect(() => readTextFile(pipe('twin.yaml').path)).toThrow('a pipe that nothing writes to');
  });

  test('one in place of a segment', async () => {
    await expect(play(new FileStore(pipe('00000000000000.journal').folder))).rejects.toThrow('a pipe');
  });

  test.each([
    ['a slow writer is waited for', 'printf a; sleep 0.1; printf b', (read) => expect(read()).toBe('ab')],
    ['an endless one is cut off', 'yes', (read) => expect(read).toThrow('1 MiB')],
  ])('%s', async (_, script, check) => {
    const { path } = pipe('twin.yaml');
    // Opened both ways, which does not wait for a reader, so the writer is there before the reading starts.
    const writer = spawn('sh', ['-c', `exec 3<>"$0"; echo; exec 4>"$0"; (${script}) >&4 3>&-`, path]);
    await new Promise((resolve) => writer.stdout.once('data', resolve));
    try {
      check(() => readTextFile(path));
    } finally {
      writer.kill();
    }
  });
});

test.each([
  ['cam', 'blank.csv', '\n'.repeat(4_000_000), 'there are no rows'],
  ['check', 'list.yaml', `a: [${'1,'.repeat(500_000)}]`, 'limit of 200000 words'],
])('%s refuses %s within 128 MB', async (command, name, content, message) => {
  const options = { cwd: scratch({ [name]: content }), env: { NODE_OPTIONS: '--max-old-space-size=128' } };
  expect(await lineshaft([command, name], options)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});
