import { spawnSync } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { join } from 'node:path';
import { root, say } from './project.mjs';

const USUAL_TIMES = 20;
const MILLISECONDS_PER_TEST = 120_000;

const seed = process.env.LINESHAFT_FUZZ_SEED || String(randomInt(2, 2 ** 31));
const times = process.env.LINESHAFT_FUZZ_TIMES || String(USUAL_TIMES);
const chosen = process.argv.slice(2);
const again = [`LINESHAFT_FUZZ_SEED=${seed} LINESHAFT_FUZZ_TIMES=${times} npm run fuzz`, ...chosen].join(' ');

if (!/^\d{1,10}$/.test(seed) || !/^[1-9]\d{0,3}$/.test(times)) {
  say('LINESHAFT_FUZZ_SEED must be a whole number, and LINESHAFT_FUZZ_TIMES one from 1 to 9999');
  process.exit(2);
}

// Said first as well, because a run that hangs never reaches the end.
say(`fuzzing as: ${again}`);
const { status } = spawnSync(
  process.execPath,
  [
    join(root, 'node_modules', 'vitest', 'vitest.mjs'),
    'run',
    `--testTimeout=${MILLISECONDS_PER_TEST * Number(times)}`,
    ...(chosen.length > 0 ? chosen : ['tests/fuzz']),
  ],
  { cwd: root, stdio: 'inherit', env: { ...process.env, LINESHAFT_FUZZ_SEED: seed, LINESHAFT_FUZZ_TIMES: times } },
);
if (status !== 0) say(`to repeat the failure: ${again}`);
process.exitCode = status ?? 1;
