import { type Command, Option } from 'commander';
import { addTargetFlags } from '../flags/target.js';
import { addTlsFlags } from '../flags/tls.js';
import { collect } from '../flags/values.js';
import type { SweepFlags } from '../sweep/run-sweep.js';

export function addSweep(lineshaft: Command): void {
  const command = lineshaft
    .command('sweep')
    .description('what-if: how fast the line can run, what stops it, and what would help')
    .argument('<target>', "a twin, a scenario, a bundled name, or a journal's folder or nats://HOST:PORT/NAME")
    .option('--vary <name=values>', 'run at each of speed=4..12:0.5 or speed=4,6,9; repeat it for a grid', collect)
    .option('--find-max <name=range>', 'find the highest value that passes, as in speed=4..20', collect)
    .option('--seeds <count>', 'repeat each point under this many different noises')
    .option('--no-levers', 'with --find-max, do not rank the other parameters')
    .option('--for <time>', "simulated length of each run (default: the recording's, journal's, scenario's or twin's)")
    .option('--from <time>', 'where a journal is forked (default: its start)')
    .addOption(new Option('--threads <count>', 'runs at a time (default: one for each core)').conflicts('nats'))
    .option('--nats <url>', 'leave the runs to the "lineshaft worker" processes on nats://HOST:PORT')
    .option('--wait <time>', 'with --nats, how long to wait for a worker or the server (default: 60s)');
  addTargetFlags(command)
    .optionsGroup('Outputs:')
    .option('--csv <file>', 'write a row for each point')
    .option('--report <file>', 'write a self-contained HTML report with plots')
    .option('--influx <url>', 'store the points and the limit in http://HOST:PORT/DATABASE');
  addTlsFlags(command)
    .optionsGroup('Options:')
    // Loaded on demand, so that the other commands do not pay for the thread pool.
    .action(async (name: string, flags: SweepFlags) => (await import('../sweep/run-sweep.js')).runSweep(name, flags));
}
