/** The flags that record a run. */
import type { Command } from 'commander';
import type { Retention } from '../../journal/store.js';
import { ticksCovering } from '../../motion/time.js';
import { DURATION_PATTERN, parseMilliseconds } from '../../text/duration.js';
import { InputError } from '../../text/input-error.js';
import { collect } from './values.js';

export interface JournalFlags {
  journal?: string;
  keep?: string[];
}

const BYTES: Record<string, number> = { kb: 1e3, mb: 1e6, gb: 1e9, tb: 1e12, kib: 2 ** 10, mib: 2 ** 20, gib: 2 ** 30 };
/** Retention cuts at checkpoints, so an allowance must hold several. */
const LEAST_BYTES = 1e6;

export function addJournalFlags(command: Command, journalHelp = 'record the run in this folder'): Command {
  return command
    .optionsGroup('Outputs:')
    .option('--journal <folder>', journalHelp)
    .option('--keep <age-or-size>', 'remove the oldest part of the journal past an age or a size: 30d, 500MB', collect)
    .optionsGroup('Options:');
}

export function parseRetention(texts: readonly string[] = []): Retention {
  const retention: Retention = {};
  for (const text of texts) {
    const [, amount, unit = ''] = /^\s*(\d{1,15}(?:\.\d*)?)\s*([kmgt]i?b)\s*$/i.exec(text) ?? [];
    if (DURATION_PATTERN.test(text)) retention.ticks = ticksCovering(parseMilliseconds(text, '--keep'));
    else if (unit.toLowerCase() in BYTES) retention.bytes = Number(amount) * BYTES[unit.toLowerCase()];
    else throw new InputError(`--keep needs an age such as 30d or a size such as 500MB, not "${text}"`);
    if (retention.bytes !== undefined && retention.bytes < LEAST_BYTES)
      throw new InputError(`--keep needs at least 1MB, not ${text}`);
  }
  return retention;
}
