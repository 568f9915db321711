/** The twins and scenarios that ship with the package. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const PACKAGE_ROOT = fileURLToPath(new URL('../../../', import.meta.url));
export const RELEASE: string = JSON.parse(readFileSync(join(PACKAGE_ROOT, 'package.json'), 'utf8')).version;

function listed(folder: string): string[] {
  return existsSync(folder)
    ? readdirSync(folder, { recursive: true, encoding: 'utf8' })
        .map((path) => path.replaceAll('\\', '/'))
        .sort()
    : [];
}

/** By name: `cut-to-length` for a twin, `cut-to-length/line-stop` for one of its scenarios. */
export function bundledFiles(): Map<string, string> {
  const twins = listed(join(PACKAGE_ROOT, 'twins')).filter((path) => path.endsWith('/twin.yaml'));
  const scenarios = listed(join(PACKAGE_ROOT, 'scenarios')).filter((path) => path.endsWith('.yaml'));
  return new Map([
    ...twins.map((path): [string, string] => [path.slice(0, -'/twin.yaml'.length), join(PACKAGE_ROOT, 'twins', path)]),
    ...scenarios.map((path): [string, string] => [
      path.slice(0, -'.yaml'.length),
      join(PACKAGE_ROOT, 'scenarios', path),
    ]),
  ]);
}

export function bundledTwins(): string[] {
  return [...bundledFiles().keys()].filter((name) => !name.includes('/'));
}
