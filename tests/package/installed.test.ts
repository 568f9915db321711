/** The packed package in a project of its own. Its dependencies are links to the checkout's, so no network is needed. */
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { allBlocks, ROOT } from '../docs/pages.js';
import { hasBrowser, launchBrowser } from '../support/browser.js';

const manifest = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
const project = mkdtempSync(join(tmpdir(), 'lineshaft-installed-'));
const installed = join(project, 'node_modules', 'lineshaft');
const bin = join(installed, manifest.bin.lineshaft);
const node = (...words) => execFileSync(process.execPath, words, { cwd: project, encoding: 'utf8', stdio: 'pipe' });
const json = (line) => JSON.parse(node(bin, ...line.split(' '), '--json'));

beforeAll(() => {
  // Some versions of npm run `prepare` whatever they are told, which would rewrite dist under the other tests.
  const source = join(project, 'source');
  for (const path of [...manifest.files.filter((each) => !each.startsWith('!')), 'README.md'])
    cpSync(join(ROOT, path), join(source, path), { recursive: true });
  writeFileSync(join(source, 'package.json'), JSON.stringify({ ...manifest, scripts: {} }));
  const options = { cwd: source, stdio: 'pipe', shell: process.platform === 'win32' } as const;
  execFileSync('npm', ['pack', '--offline', '--no-update-notifier', '--cache', '../cache'], options);
  mkdirSync(installed, { recursive: true });
  const packed = `source/lineshaft-${manifest.version}.tgz`;
  execFileSync('tar', ['-xzf', packed, '-C', 'node_modules/lineshaft', '--strip-components=1'], { cwd: project });
  rmSync(source, { recursive: true });
  for (const name of Object.keys(manifest.dependencies)) {
    const link = join(project, 'node_modules', name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(realpathSync(join(ROOT, 'node_modules', name)), link, 'junction');
  }
  writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
});
afterAll(() => rmSync(project, { recursive: true, force: true, maxRetries: 3 }));

test('the lock file names no registry', () => {
  const { packages } = JSON.parse(readFileSync(join(ROOT, 'package-lock.json'), 'utf8'));
  expect(Object.keys(packages).filter((path) => packages[path].resolved)).toEqual([]);
  expect(packages[''].dependencies).toEqual(manifest.dependencies);
});

test('every command loads with the declared dependencies alone', () => {
  expect(node(bin, '--help')).toMatch(/worker.*dashboard/s);
});

test('a bundled scenario plays its recording, also as a copy made by init', () => {
  expect(json('run cut-to-length/rough-master').kpis).toMatchObject({ parts: 9, rejects: 0 });
  expect(json('init mine').files).toContain('scenarios/rough-master.csv');
});

test('a sweep runs in worker threads, and writes its report', () => {
  const { rows } = json('sweep cut-to-length --vary speed=6,9 --for 20s --threads 2 --report report.html');
  // The line's limit is 8.05 in/s.
  expect(rows.map(({ passed }) => passed)).toEqual([true, false]);
  expect(readFileSync(join(project, 'report.html'), 'utf8')).toContain('<svg');
});

test("the docs' TypeScript compiles strictly against the package's types, and runs", () => {
  const examples = allBlocks('ts').map(({ page, number, code }) => {
    const name = `${page.replace(/^docs\/|\.md$/g, '').replaceAll('/', '-')}-${number}`;
    writeFileSync(join(project, `${name}.ts`), code);
    return name;
  });
  // Were the types lost, all would be `any` and this would be no error.
  writeFileSync(
    join(project, 'wrong.ts'),
    "import { loadTarget } from 'lineshaft';\n// @ts-expect-error\nloadTarget(1);\n",
  );
  const compilerOptions = { strict: true, skipLibCheck: false, module: 'NodeNext', lib: ['ES2023'], types: ['node'] };
  writeFileSync(join(project, 'tsconfig.json'), JSON.stringify({ compilerOptions, include: ['*.ts'] }));
  const compiler = spawnSync(process.execPath, [join(ROOT, 'node_modules/typescript/bin/tsc')], {
    cwd: project,
    encoding: 'utf8',
  });
  expect([compiler.stdout, compiler.status]).toEqual(['', 0]);

  writeFileSync(join(project, 'line.csv'), 'time [s],enc1\n0,0\n60,240000\n');
  const printed = Object.fromEntries(examples.map((name) => [name, node(`${name}.js`)]));
  // In 30 s at 7 in/s, 210 in pass. The cut that ends part n starts after 36n + 6.2 in and takes about 7 in.
  expect(printed['library-1']).toMatch(/parts: \D*5\b/);
  expect(printed['library-2']).toMatch(/true.*false/);
});

describe.skipIf(!hasBrowser())('in a browser', () => {
  test('the live view finds all of its files, and the line runs', async () => {
    const live = spawn(process.execPath, [bin, 'live', 'cut-to-length', '--web', '0'], { cwd: project });
    const ended = once(live, 'close');
    onTestFinished(async () => {
      live.kill('SIGKILL');
      await ended;
    });
    let address: string | undefined;
    for await (const line of createInterface(live.stderr)) {
      address = /live view at (http\S+)/.exec(line)?.[1];
      if (address) break;
    }
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    const faults: string[] = [];
    page.on('pageerror', ({ message }) => faults.push(message));
    page.on('response', (response) => response.status() >= 400 && faults.push(response.url()));
    await page.goto(`${address}#line=cut-to-length`);
    await page.getByText(/^Run time 0:0\d:\d[1-9]/).waitFor({ timeout: 60_000 });
    expect(faults).toEqual([]);
  });
});
