#!/usr/bin/env node
import { CommanderError } from 'commander';
import { InputError } from '../text/input-error.js';
import { DeliveryError } from '../twin/sink.js';
import { commandLineFor } from './command-line.js';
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

const lineshaft = await commandLineFor(process.argv[2]);
try {
  await lineshaft.parseAsync();
} catch (error) {
  process.exitCode = report(error);
}
