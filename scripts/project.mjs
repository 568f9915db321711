// Runs before anything is installed, so it and its callers use only what comes with Node.
import { spawnSync } from 'node:child_process';
import { existsSync, lstatSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

/** Set-up talks on standard error, which leaves standard output to `--json`. */
export function say(message) {
  process.stderr.write(`lineshaft: ${message}\n`);
}

/** Runs one step of the set-up, and ends the process without a stack trace if it fails. */
export function orExit(step) {
  try {
    step();
  } catch (error) {
    say(error.message);
    process.exit(1);
  }
}

function npm(...words) {
  const options = { cwd: root, stdio: ['ignore', 2, 2] };
  // On Windows npm is a batch file, which only a shell can start.
  const result = spawnSync('npm', words, { ...options, shell: process.platform === 'win32' });
  if (result.status !== 0)
    throw new Error(`\`npm ${words.join(' ')}\` failed: ${result.error?.message ?? 'see above'}`);
}

function lockedPackages(file) {
  return JSON.parse(readFileSync(file, 'utf8')).packages;
}

/** Compares versions and not file times, which every checkout changes. */
export function needsInstall(folder) {
  const modules = join(folder, 'node_modules');
  const entry = lstatSync(modules, { throwIfNoEntry: false });
  // A link is shared with another checkout, and `npm ci` would empty it there too.
  if (entry?.isSymbolicLink()) return false;
  const record = join(modules, '.package-lock.json');
  if (!existsSync(record)) return true;
  const installed = lockedPackages(record);
  return Object.entries(lockedPackages(join(folder, 'package-lock.json'))).some(([path, wanted]) => {
    if (path === '') return false;
    // Optional packages are mostly binaries for other platforms.
    if (!installed[path]) return !wanted.optional;
    return installed[path].version !== wanted.version || !existsSync(join(folder, path));
  });
}

export function installDependencies() {
  const { engines } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const oldest = engines.node.replace('>=', '');
  if (process.versions.node.localeCompare(oldest, 'en', { numeric: true }) < 0) {
    throw new Error(`Node ${oldest} or later is needed, and this is ${process.versions.node}`);
  }
  if (!needsInstall(root)) return;
  say('installing dependencies (npm ci)');
  // The compiler is a development dependency, which NODE_ENV=production would leave out.
  npm('ci', '--include=dev', '--no-audit', '--no-fund');
}

/** Types are left to `npm run typecheck`, so that a test can run while another file is half written. */
export function build() {
  npm('run', '--silent', 'build', '--', '--noCheck');
}
