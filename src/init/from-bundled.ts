/** A copy of a bundled twin, with its programs, scenarios and recordings, that refers to nothing outside itself. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { stringify } from 'yaml';
import { PACKAGE_ROOT } from '../twin/load/bundled.js';
import { type Draft, type Files, SCENARIO_SCHEMA_LINE, TWIN_SCHEMA_LINE } from './folder.js';

const SCHEMA_LINE = /^# yaml-language-server:.*\r?\n/;

function filesIn(...folders: string[]): [name: string, content: Buffer][] {
  const folder = join(PACKAGE_ROOT, ...folders);
  return readdirSync(folder)
    .sort()
    .map((name) => [name, readFileSync(join(folder, name))]);
}

function ownTwin(text: string, bundled: string, name: string): string {
  return [
    TWIN_SCHEMA_LINE,
    `# Copied from the bundled twin ${bundled}. Each figure describes that example until you put in your line's own.`,
    text.replace(SCHEMA_LINE, '').replace(/^name: .*/m, () => stringify({ name }).trim()),
  ].join('\n');
}

function ownScenario(text: string, bundled: string): string {
  const body = text
    .replace(SCHEMA_LINE, '')
    .replace(/^twin: .*/m, 'twin: ../twin.yaml')
    .replaceAll(`../../twins/${bundled}/`, '../');
  return `${SCENARIO_SCHEMA_LINE}\n${body}`;
}

export function draftFromBundled(bundled: string, name: string): Draft {
  const files: Files = new Map();
  for (const [file, content] of filesIn('twins', bundled))
    files.set(file, file === 'twin.yaml' ? ownTwin(content.toString(), bundled, name) : content);
  for (const [file, content] of filesIn('scenarios', bundled))
    files.set(`scenarios/${file}`, file.endsWith('.yaml') ? ownScenario(content.toString(), bundled) : content);
  const [scenario] = [...files.keys()].filter((path) => /^scenarios\/.*\.yaml$/.test(path));
  return { files, scenario };
}
