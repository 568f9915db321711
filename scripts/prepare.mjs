// npm runs this before it packs, after `npm ci`, and in its own clone when it installs from a git URL.
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { build, orExit, root } from './project.mjs';

/** The compiler leaves the output of a source that has gone. The rest stays, since a running twin may be using it. */
function removeStaleOutput() {
  const dist = join(root, 'dist');
  for (const path of readdirSync(dist, { recursive: true })) {
    const source = path.replace(/\.(js|d\.ts)$/, '.ts');
    if (!existsSync(join(root, 'src', source))) rmSync(join(dist, path), { recursive: true, force: true });
  }
}

orExit(build);
orExit(removeStaleOutput);
