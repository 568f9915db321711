/** Runs the named sections, or all. Each has a process of its own, so that one does not shape the next one's compiled code. */
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';

const folder = new URL('sections/', import.meta.url);
const all = readdirSync(folder).map((file) => file.replace(/\.ts$/, ''));
/** These take ten minutes or more, and run only when named. */
const LONG = ['month'];
const asked = process.argv.slice(2);
const unknown = asked.filter((name) => !all.includes(name));
if (unknown.length > 0) {
  console.error(`There is no section ${unknown.join(', ')}. There are: ${all.join(', ')}`);
  process.exit(2);
}

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}`);
for (const name of asked.length > 0 ? asked : all.filter((each) => !LONG.includes(each))) {
  console.log(`\n## ${name}\n`);
  const { status } = spawnSync(process.execPath, [...process.execArgv, fileURLToPath(new URL(`${name}.ts`, folder))], {
    stdio: 'inherit',
  });
  if (status !== 0) process.exitCode = 1;
}
