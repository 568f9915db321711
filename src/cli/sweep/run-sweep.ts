/** Runs a sweep from its flags, with progress, and hands out the result. */
import type { PointRunner, SweepJob } from '../../analytics/sweep/job.js';
import { subjectOf } from '../../analytics/sweep/subject.js';
import { type SweepResult, sweep } from '../../analytics/sweep/sweep.js';
import { threadRunner } from '../../analytics/sweep/thread-runner.js';
import { parseMilliseconds } from '../../text/duration.js';
import { InputError } from '../../text/input-error.js';
import { newRunId } from '../../twin/run.js';
import { DeliveryError } from '../../twin/sink.js';
import { showProgress } from '../display/progress.js';
import { MOST_THREADS, parseWhole } from '../flags/values.js';
import { ExitStatus, interruption, print, printJson, printProblem, warn } from '../terminal.js';
import { describeSweep } from './describe.js';
import { type JobFlags, openJob } from './open-job.js';
import { openSweepOutputs, type SweepOutputFlags } from './outputs.js';
import { type PlanFlags, readPlan } from './plan-flags.js';

export interface SweepFlags extends JobFlags, PlanFlags, SweepOutputFlags {
  threads?: string;
  nats?: string;
  wait?: string;
}

async function openRunner(job: SweepJob, flags: SweepFlags, signal: AbortSignal): Promise<PointRunner> {
  const { nats, wait, threads, ca, cert, key } = flags;
  if (nats !== undefined) {
    const { natsRunner } = await import('../../fleet/nats-runner.js');
    const waitMilliseconds = wait === undefined ? undefined : parseMilliseconds(wait, '--wait');
    const onNotice = (message: string): void => printProblem('warning', message);
    return natsRunner(nats, job, { ca, cert, key, signal, onNotice, waitMilliseconds });
  }
  if (wait !== undefined) throw new InputError('--wait is for workers: add --nats URL');
  return threadRunner(job, {
    threads: threads === undefined ? undefined : parseWhole(threads, '--threads', 1, MOST_THREADS),
  });
}

export async function runSweep(name: string, flags: SweepFlags): Promise<void> {
  const plan = readPlan(flags);
  const { job, warnings, sources } = await openJob(name, flags);
  const subject = await subjectOf(job, plan);
  warn(warnings);
  const outputs = await openSweepOutputs(flags, sources);
  let runner: PointRunner | undefined;
  const signal = interruption();
  let endProgress = (): void => {};
  let result: SweepResult | undefined;
  try {
    runner = await openRunner(job, flags, signal);
    result = await sweep(subject, plan, runner, { signal, onStart: (done) => (endProgress = showProgress(done)) });
  } catch (error) {
    if (!signal.aborted) throw error;
  } finally {
    endProgress();
    await runner?.close();
  }
  if (!result) {
    printProblem('warning', 'interrupted, so nothing was written');
    if (flags.json) printJson({ error: { message: 'interrupted' } });
    process.exitCode = ExitStatus.interrupted;
    return;
  }

  const id = newRunId();
  warn(result.warnings.map((message) => ({ message })));
  // One output that fails must not cost the user the others.
  for (const write of outputs) {
    await write(result, id).catch((error: unknown) => {
      if (!(error instanceof DeliveryError)) throw error;
      printProblem('error', error.message);
      process.exitCode = ExitStatus.failed;
    });
  }
  if (flags.json) printJson({ sweep: id, ...result });
  else print(...describeSweep(result), ...(flags.influx === undefined ? [] : ['', `In InfluxDB this is sweep ${id}.`]));
}
