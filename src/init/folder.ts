/** Writes a new twin's folder: all of it or nothing, and never over a file that is there. */
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { describeFileFault } from '../text/file-fault.js';
import { InputError } from '../text/input-error.js';
import { PACKAGE_ROOT } from '../twin/load/bundled.js';
import { loadTarget } from '../twin/load/load-target.js';

/** By path within the folder, with `/` between its parts. */
export type Files = Map<string, string | Buffer>;

export interface Draft {
  files: Files;
  /** The path of a scenario to try first. */
  scenario: string;
}

const SCHEMAS = ['schemas/twin.schema.json', 'schemas/scenario.schema.json'];
export const TWIN_SCHEMA_LINE = `# yaml-language-server: $schema=${SCHEMAS[0]}`;
export const SCENARIO_SCHEMA_LINE = `# yaml-language-server: $schema=../${SCHEMAS[1]}`;

/** The folder's name, as far as a twin's name can hold it. */
export function twinNameFor(folder: string): string {
  const plain = basename(resolve(folder))
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .replace(/[^A-Za-z0-9_-]+/g, '-')
    .replace(/^[-_]+|-+$/g, '');
  return plain.slice(0, 64) || 'my-line';
}

function refuseUsed(folder: string): void {
  if (!existsSync(folder)) return;
  if (!statSync(folder).isDirectory()) throw new InputError(`${folder} is a file; name a new folder`);
  if (readdirSync(folder).length > 0) throw new InputError(`the folder ${folder} is not empty; name a new one`);
}

/** The schemas are copied in, so that the folder can move to a machine where Lineshaft is installed elsewhere. */
export function writeFolder(folder: string, { files, scenario }: Draft): string[] {
  const all: Files = new Map(files);
  for (const path of SCHEMAS) all.set(path, readFileSync(join(PACKAGE_ROOT, path)));
  const made: string[] = [];
  try {
    refuseUsed(folder);
    for (const [path, content] of all) {
      const file = join(folder, path);
      const newFolder = mkdirSync(dirname(file), { recursive: true });
      if (newFolder !== undefined) made.push(newFolder);
      writeFileSync(file, content, { flag: 'wx' });
      made.push(file);
    }
    loadTarget(join(folder, scenario));
  } catch (error) {
    for (const path of made) rmSync(path, { recursive: true, force: true });
    if ((error as NodeJS.ErrnoException).syscall === undefined) throw error;
    throw new InputError(`cannot write ${folder}: ${describeFileFault(error)}`);
  }
  return [...all.keys()];
}
