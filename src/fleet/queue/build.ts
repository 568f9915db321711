/** Which code this is. A point goes only to a worker with the same, since any other might give other numbers. */
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT, RELEASE } from '../../twin/load/bundled.js';

/**
 * The release, a checksum of its code, and Node's major version, on which the last bit of the spectrum's sines depends.
 * It is one token of a subject, and is read afresh each time.
 */
export function readBuild(): string {
  const folder = join(PACKAGE_ROOT, 'dist');
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((path) => path.replaceAll('\\', '/'))
    .filter((path) => path.endsWith('.js') && !/^(cli|web|dashboards)\//.test(path));
  const hash = createHash('sha256');
  for (const path of paths.sort()) hash.update(readFileSync(join(folder, path)));
  return `${RELEASE.replace(/\W/g, '_')}-${hash.digest('hex').slice(0, 10)}-node${Number.parseInt(process.versions.node, 10)}`;
}

export const describeBuild = (build: string): string => build.replaceAll('_', '.');
