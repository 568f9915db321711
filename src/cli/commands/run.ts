import type { Command } from 'commander';
import { Analytics } from '../../analytics/figures/analytics.js';
import { secondsAt } from '../../motion/time.js';
import { defaultTicks } from '../../twin/pipeline.js';
import { closeAll, newRunInfo, runSimulation } from '../../twin/run.js';
import { count, decimal } from '../display/format.js';
import { showProgress } from '../display/progress.js';
import { addJournalFlags, type JournalFlags } from '../flags/journal.js';
import { addOutputFlags, type OutputFlags, openOutputs } from '../flags/output.js';
import { addTargetFlags, openTarget, TARGET_HELP, type TargetFlags } from '../flags/target.js';
import { parseTicks } from '../flags/values.js';
import { describeRecording, refuseUsedJournal, startRecording } from '../run/recording.js';
import { reportRuns } from '../run/report.js';
import { ExitStatus, interruption, printProblem, warn } from '../terminal.js';

interface RunFlags extends TargetFlags, OutputFlags, JournalFlags {
  for?: string;
}

async function run(name: string, flags: RunFlags): Promise<void> {
  const asked = flags.for === undefined ? undefined : parseTicks(flags.for, '--for');
  await refuseUsedJournal(flags);
  const target = await openTarget(name, flags);
  const { simulation, feed } = target;
  warn(target.warnings);
  const through = asked ?? defaultTicks(simulation, feed);
  const info = newRunInfo(simulation, through);
  const analytics = new Analytics(simulation);
  const outputs = await openOutputs(target, info, flags, { analytics });
  outputs.recorders.push(analytics);
  const { run, startMilliseconds, paced } = info;
  const header = { run, startMilliseconds, paced, feed: feed?.start, plannedTicks: through };
  const recording = await startRecording(simulation, header, flags).catch(async (error: unknown) => {
    await closeAll([feed, ...outputs.recorders, ...outputs.sinks]).catch(() => {});
    throw error;
  });
  if (recording) outputs.recorders.unshift(recording);

  const start = performance.now();
  const endProgress = showProgress(() => simulation.tick / through);
  await runSimulation(simulation, { ...outputs, through, feed, signal: interruption() }).finally(endProgress);
  const wallSeconds = (performance.now() - start) / 1000;

  const complete = simulation.tick === through;
  const speed = `${decimal(wallSeconds, 2)} s, ${count(Math.round(secondsAt(simulation.tick) / wallSeconds))} times as fast as the line`;
  const journal = describeRecording(recording);
  const rows = [['Run', `${run}, in ${speed}`], ...journal.rows];
  reportRuns([{ simulation, analytics, complete, extra: { run, ...journal.keys }, rows }], flags.json);
  if (complete) return;
  printProblem('warning', `interrupted after ${count(simulation.tick)} of ${count(through)} ticks`);
  process.exitCode = ExitStatus.interrupted;
}

export function addRun(lineshaft: Command): void {
  const command = lineshaft
    .command('run')
    .description('simulate as fast as possible, and report')
    .argument('<target>', TARGET_HELP)
    .option('--for <time>', "simulated length, such as 90s (default: the recording's, else the scenario's or twin's)");
  addJournalFlags(addOutputFlags(addTargetFlags(command))).action(run);
}
