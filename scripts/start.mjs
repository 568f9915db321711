import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build, installDependencies, orExit, root } from './project.mjs';

orExit(installDependencies);
orExit(build);

// npm moves to the package's root, but a file named in the arguments is relative to where the user stands.
if (process.env.npm_lifecycle_event === 'start' && process.env.INIT_CWD) process.chdir(process.env.INIT_CWD);

// The command runs in this process, so Ctrl-C and the exit status need no passing on and nothing can be orphaned.
const main = join(root, 'dist', 'cli', 'main.js');
process.argv.splice(1, 1, main, 'live', 'cut-to-length', '--broker');
await import(pathToFileURL(main).href);
