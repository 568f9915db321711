import type { Command } from 'commander';
import { readTextFile } from '../../text/read-text.js';
import { bundledFiles } from '../../twin/load/bundled.js';
import { parseYaml } from '../../twin/load/yaml-document.js';
import { table } from '../display/format.js';
import { print, printJson } from '../terminal.js';

function list({ json }: { json?: boolean }): void {
  const targets = [...bundledFiles()]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([name, file]) => {
      const { description = '' } = parseYaml(readTextFile(file), file).data as { description?: string };
      return { name, file, description: description.trim() };
    });
  if (json) printJson({ targets });
  else print(...table(targets.map(({ name, description }) => [name, description.split(/(?<=\.)\s/)[0]])));
}

export function addList(lineshaft: Command): void {
  lineshaft
    .command('list')
    .description('list the bundled twins and scenarios')
    .option('--json', 'print one JSON object')
    .action(list);
}
