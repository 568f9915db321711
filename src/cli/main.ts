#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { InputError } from '../text/input-error.js';
import { RELEASE } from '../twin/load/bundled.js';
import { DeliveryError } from '../twin/sink.js';
import { ExitStatus, printJson, printProblem } from './terminal.js';

type AddCommand = (lineshaft: Command) => void;

/** In the order of the help. Loading modules is most of a short run's time, so only the one asked for is loaded. */
const COMMANDS: Record<string, () => Promise<AddCommand>> = {
  run: async () => (await import('./commands/run.js')).addRun,
  live: async () => (await import('./commands/live.js')).addLive,
  send: async () => (await import('./commands/send.js')).addSend,
  feed: async () => (await import('./commands/feed.js')).addFeed,
  replay: async () => (await import('./commands/replay.js')).addReplay,
  sweep: async () => (await import('./commands/sweep.js')).addSweep,
  fleet: async () => (await import('./commands/fleet.js')).addFleet,
  worker: async () => (await import('./commands/worker.js')).addWorker,
  compare: async () => (await import('./commands/compare.js')).addCompare,
  trace: async () => (await import('./commands/trace.js')).addTrace,
  cam: async () => (await import('./commands/cam.js')).addCam,
  dashboard: async () => (await import('./commands/dashboard.js')).addDashboard,
  init: async () => (await import('./commands/init.js')).addInit,
  check: async () => (await import('./commands/check.js')).addCheck,
  list: async () => (await import('./commands/list.js')).addList,
};

/** The help, and the hint for a misspelt command, need them all. */
function commandsFor(word: string): string[] {
  if (word === '--version' || word === '-V') return [];
  return Object.hasOwn(COMMANDS, word) ? [word] : Object.keys(COMMANDS);
}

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
for (const add of await Promise.all(commandsFor(process.argv[2]).map((name) => COMMANDS[name]()))) add(lineshaft);

try {
  await lineshaft.parseAsync();
} catch (error) {
  process.exitCode = report(error);
}
