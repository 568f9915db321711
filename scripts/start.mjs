import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build, installDependencies, orExit, root } from './project.mjs';

const parent = process.ppid;

orExit(installDependencies);
orExit(build);

// npm moves to the package's root, but a file named in the arguments is relative to where the user stands.
if (process.env.npm_lifecycle_event === 'start' && process.env.INIT_CWD) process.chdir(process.env.INIT_CWD);

// Killing npm ends the shell between it and this process, and would leave the line running with its port taken.
if (process.env.npm_lifecycle_event === 'start') {
  const watch = setInterval(() => {
    if (process.ppid === parent) return;
    clearInterval(watch);
    process.kill(process.pid, 'SIGTERM');
  }, 250).unref();
}

// The command runs in this process, so Ctrl-C and the exit status need no passing on.
const main = join(root, 'dist', 'cli', 'main.js');
process.argv.splice(1, 1, main, 'live', 'cut-to-length', '--broker');
await import(pathToFileURL(main).href);
