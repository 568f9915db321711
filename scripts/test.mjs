import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { installDependencies, orExit, root, say } from './project.mjs';
import { provideServers } from './servers.mjs';

orExit(installDependencies);

const missing = provideServers();
const underCi = Boolean(process.env.CI);
const notice = `not installed: ${missing.join(', ')}. The suites that need them are skipped`;
if (missing.length > 0) say(notice);

// vitest's global set-up does the build.
const vitest = spawn(
  process.execPath,
  [join(root, 'node_modules', 'vitest', 'vitest.mjs'), 'run', ...process.argv.slice(2)],
  { cwd: root, stdio: 'inherit' },
);
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => vitest.kill(signal));
vitest.on('exit', (status) => {
  process.exitCode = status ?? 1;
  if (missing.length === 0) return;
  // Said again, because the first notice has scrolled away by now.
  say(underCi ? `${notice}, which under CI is a failure` : notice);
  if (underCi) process.exitCode ||= 1;
});
