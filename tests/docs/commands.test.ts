/** The `lineshaft` commands in the docs. All are parsed, and those that end by themselves and need no server are run. */
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { commandLineFor } from '../../src/cli/command-line.js';
import { loadOptions } from '../../src/cli/flags/target.js';
import { bundledFiles } from '../../src/twin/load/bundled.js';
import { loadTarget } from '../../src/twin/load/load-target.js';
import { lineshaft, scratch } from '../support/cli.js';
import { blocksOf, commandsOf, PAGES, proseOf, ROOT } from './pages.js';

const withSubcommands = (command) => [command, ...command.commands.flatMap(withSubcommands)];
const pages = PAGES.filter((page) => commandsOf(page).length > 0);

test.each(pages)("%s: each command's flags exist, and so do the parameters that it sets", async (page) => {
  for (const words of commandsOf(page)) {
    const parser = await commandLineFor(words[0]);
    let parsed: any;
    for (const command of withSubcommands(parser).filter(({ commands }) => commands.length === 0)) {
      command.action(() => {
        parsed = command;
      });
    }
    await parser.parseAsync(words, { from: 'user' });
    expect(parsed, words.join(' ')).toBeDefined();
    for (const target of parsed.args.filter((word) => bundledFiles().has(word)))
      loadTarget(target, { set: loadOptions(parsed.opts()).set });
  }
});

test('the command-line page has every command, and no flag that is gone', async () => {
  const parser = await commandLineFor('help');
  const page = proseOf('docs/command-line.md');
  expect(parser.commands.map((each) => each.name()).filter((name) => !page.includes(`\`lineshaft ${name}`))).toEqual(
    [],
  );
  const flags = ['--help', ...withSubcommands(parser).flatMap(({ options }) => options.map(({ long }) => long))];
  expect(page.match(/(?<![\w-])--[a-z][a-z-]*/g).filter((flag) => !flags.includes(flag))).toEqual([]);
});

describe('run as written', () => {
  const program = (name) => blocksOf(`docs/controllers/${name}.md`, '', 'basic')[0];
  const table = (header, row) => [header, ...Array.from({ length: 21 }, (_, i) => `${i},${row(i)}`), ''].join('\n');
  const line = table('time [s],enc1,enc2,in1,in2', (t) => `${t * 4000},${t * 4000},${t % 2},${t % 2}`);

  /** What stands in for the user's own files, by name. */
  const FILES = {
    'gear.prg': program('6k'),
    'web.4000': program('4000'),
    'shuttle.zxf': program('zxf'),
    'press.prg': program('softmc'),
    'feed.qs': program('5200'),
    'my-program.prg': readFileSync(join(ROOT, 'twins/cut-to-length/saw.6k')),
    'knife.csv': blocksOf('docs/cams.md', 'csv')[0],
    'line.csv': line,
    'marks.csv': table('time [s],reg1', (t) => t % 2),
    'monday.csv': table('time [s],enc3', (t) => t * 48000),
    'scope.csv': table('time [s],Belt.ActPos', (t) => t * 6),
    'shift.csv': table('time [s],wheel,carriage', (t) => `${t * 48000},0`),
  };

  /** What a page takes to have been done before. */
  const EARLIER = {
    'docs/compare.md': [
      'run web-sync --for 2s --journal shift',
      'replay shift --from 1s --set correction=0 --journal no-correction',
    ],
    'docs/grafana.md': ['init my-line'],
  };

  const needsMore = (words) =>
    words[0] === 'live' || words.some((word) => word.includes('://')) || words.includes('journals/saw');

  /** A sweep is up to hundreds of runs, so each of them is cut short. */
  function shortened(words) {
    if (words[0] !== 'sweep') return words;
    const length = words.includes('--for') ? words.indexOf('--for') : words.length;
    return [...words.toSpliced(length, 2), '--for', '0.2s', '--threads', '1'];
  }

  const runnable = (page) => commandsOf(page).filter((words) => !needsMore(words));

  test.for(pages.filter((page) => runnable(page).length > 0))('%s', { timeout: 300_000 }, async (page) => {
    const cwd = scratch(FILES);
    if (page === 'README.md') cpSync(join(ROOT, 'scenarios'), join(cwd, 'scenarios'), { recursive: true });
    for (const words of [...(EARLIER[page] ?? []).map((each) => each.split(' ')), ...runnable(page)]) {
      const { status, stdout, stderr } = await lineshaft(shortened(words), { cwd });
      const told = `lineshaft ${words.join(' ')}\n${stdout}${stderr}`;
      expect(status, told).toBe(0);
      expect(stdout, told).not.toMatch(/^Controller errors/m);
    }
  });
});
