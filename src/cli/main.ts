#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { InputError } from '../text/input-error.js';
import { RELEASE } from '../twin/load/bundled.js';
import { DeliveryError } from '../twin/sink.js';
import { addCam } from './commands/cam.js';
import { addCheck } from './commands/check.js';
import { addCompare } from './commands/compare.js';
import { addDashboard } from './commands/dashboard.js';
import { addFeed } from './commands/feed.js';
import { addFleet } from './commands/fleet.js';
import { addList } from './commands/list.js';
import { addLive } from './commands/live.js';
import { addReplay } from './commands/replay.js';
import { addRun } from './commands/run.js';
import { addSend } from './commands/send.js';
import { addSweep } from './commands/sweep.js';
import { addTrace } from './commands/trace.js';
import { addWorker } from './commands/worker.js';
import { ExitStatus, printJson, printProblem } from './terminal.js';

function report(error: unknown): number {
  if (error instanceof CommanderError && error.exitCode === 0) return ExitStatus.done;
  const badInput = error instanceof InputError || error instanceof CommanderError;
  if (!badInput && !(error instanceof DeliveryError)) throw error;
  // Commander has printed its own.
  if (!(error instanceof CommanderError)) printProblem('error', error.message);
  if (process.argv.includes('--json')) {
    printJson({
      error:
        error instanceof InputError
          ? { message: error.reason, file: error.file, line: error.line }
          : { message: error.message },
    });
  }
  return badInput ? ExitStatus.badInput : ExitStatus.failed;
}

// A reader such as `head` that has seen enough is no fault.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  });
}

const lineshaft = new Command('lineshaft')
  .description("Runs a motion controller's own program against a model of its production line.")
  .version(RELEASE)
  .exitOverride();
for (const add of [
  addRun,
  addLive,
  addSend,
  addFeed,
  addReplay,
  addSweep,
  addFleet,
  addWorker,
  addCompare,
  addTrace,
  addCam,
  addDashboard,
  addCheck,
  addList,
])
  add(lineshaft);

try {
  await lineshaft.parseAsync();
} catch (error) {
  process.exitCode = report(error);
}
