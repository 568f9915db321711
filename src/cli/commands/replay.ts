import { type Command, Option } from 'commander';
import { openStore } from '../../journal/open-store.js';
import { InputError } from '../../text/input-error.js';
import { addJournalFlags } from '../flags/journal.js';
import { addOutputFlags } from '../flags/output.js';
import { collect, parseNumber, parseNumberPairs, parseTicks } from '../flags/values.js';
import { listEvents } from '../replay/list-events.js';
import { type PlaybackFlags, playBack } from '../replay/play-back.js';
import { showInstant } from '../replay/show-instant.js';

interface ReplayFlags extends PlaybackFlags {
  at?: string;
  from?: string;
  to?: string;
  for?: string;
  set?: string[];
  pace?: string;
  events?: string | true;
}

function parsePace(text: string): number {
  const pace = parseNumber(text.replace(/[x×]$/i, ''), '--pace');
  if (pace >= 0.001 && pace <= 1000) return pace;
  throw new InputError(`--pace is from 0.001 to 1000 times the line's own speed, not ${text}`);
}

async function replay(place: string, flags: ReplayFlags): Promise<void> {
  const ticks = (flag: 'at' | 'from' | 'to' | 'for'): number | undefined =>
    flags[flag] === undefined ? undefined : parseTicks(flags[flag], `--${flag}`);
  const [atTick, fromTick, throughTick] = [ticks('at'), ticks('from'), ticks('to') ?? ticks('for')];
  if (throughTick !== undefined && throughTick < (fromTick ?? 0))
    throw new InputError(`the end, ${flags.to ?? flags.for} into the run, comes before --from ${flags.from}`);
  if (flags.keep && flags.journal === undefined && !(flags.set && flags.nats))
    throw new InputError('--keep needs a journal: add --journal FOLDER');
  const set = flags.set && parseNumberPairs(flags.set, '--set');
  const pace = flags.pace === undefined ? undefined : parsePace(flags.pace);
  const store = await openStore(place, { ca: flags.ca, cert: flags.cert, key: flags.key });
  try {
    if (atTick !== undefined) await showInstant(store, atTick, flags);
    else if (flags.events === undefined) await playBack(store, { fromTick, throughTick, set, pace }, flags);
    else {
      const only = flags.events === true ? [] : flags.events.split(',').map((word) => word.trim());
      await listEvents(store, { fromTick, throughTick, only }, flags.json);
    }
  } finally {
    await store.close();
  }
}

export function addReplay(lineshaft: Command): void {
  const playing = ['set', 'pace', 'ticks', 'mqtt', 'influx', 'nats', 'journal'];
  const command = lineshaft
    .command('replay')
    .description('rebuild a recorded run, look into it, or fork it')
    .argument('<journal>', "a journal's folder, or nats://HOST:PORT/NAME")
    .option('--verify', 'exit with 1 if any tick differs from the recording, and name the first')
    .addOption(
      new Option('--at <time>', 'show the whole state at this instant').conflicts([
        ...playing,
        'from',
        'to',
        'for',
        'events',
      ]),
    )
    .option('--from <time>', 'start here; with --set, fork a new run here')
    .option('--to <time>', 'end here')
    .addOption(new Option('--for <time>', 'the same as --to: a length counted from time 0').conflicts('to'))
    .option('--set <name=value>', 'change a parameter at --from, and go on with the recorded inputs', collect)
    .option('--pace <factor>', 'keep to the wall clock, at this many times the speed of the line')
    .addOption(
      new Option(
        '--events [words]',
        'list what happened; words such as reject,fault,command keep only those',
      ).conflicts([...playing, 'verify']),
    )
    .option('--json', 'print the result as one JSON object');
  addJournalFlags(addOutputFlags(command), 'record the fork in this folder').action(replay);
}
