/** `replay --events`. A journal can hold millions, so they are printed as they are read. */
import { once } from 'node:events';
import { type HistoryEvent, type HistoryFilter, readHistory } from '../../journal/history.js';
import { JournalDamage, type JournalStore } from '../../journal/store.js';
import { ExitStatus, printAside, printable, printProblem, warn } from '../terminal.js';

function row({ time, kind, good, type, line, message }: HistoryEvent): string {
  const cells = [(good === false ? 'reject' : kind).padEnd(7), type.padEnd(16), (line ? `line ${line}` : '').padEnd(9)];
  return `${printable(`${time.toFixed(3).padStart(10)} s  ${cells.join('  ')}  ${message}`)}\n`;
}

export async function listEvents(store: JournalStore, filter: HistoryFilter, json: boolean | undefined): Promise<void> {
  const { stdout } = process;
  let count = 0;
  let damage: string | null = null;
  try {
    for await (const event of readHistory(store, filter)) {
      const text = json ? `${count === 0 ? '{ "events": [' : ','}\n${JSON.stringify(event)}` : row(event);
      count++;
      if (stdout.destroyed) return;
      if (!stdout.write(text)) await once(stdout, 'drain').catch(() => {});
    }
  } catch (error) {
    if (count === 0 || !(error instanceof JournalDamage)) throw error;
    damage = error.message;
    printProblem('error', damage);
    process.exitCode = ExitStatus.badInput;
  }
  if (json) stdout.write(`${count === 0 ? '{ "events": [' : ''}\n], "damage": ${JSON.stringify(damage)} }\n`);
  else if (count === 0) printAside('No event matches.');
  warn(store.notices);
}
