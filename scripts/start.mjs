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
const given = process.argv.slice(2);
const firstFlag = given.findIndex((word) => word.startsWith('-'));
const named = given.splice(0, firstFlag < 0 ? given.length : firstFlag);
const targets = named.length > 0 ? named : ['cut-to-length', 'bottle-filling', 'web-sync'];
process.argv = [process.argv[0], main, 'live', ...targets, '--broker', '--web', ...given];
await import(pathToFileURL(main).href);
