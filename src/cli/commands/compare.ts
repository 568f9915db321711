import type { Command } from 'commander';
import { compareRuns } from '../../analytics/compare/compare.js';
import type { AccessOptions } from '../../publish/server-address.js';
import { InputError } from '../../text/input-error.js';
import { comparisonLines } from '../compare/describe.js';
import { isJournal, type Opened, type OpenSide, openRecorded, openSimulated } from '../compare/open-sides.js';
import { showProgress } from '../display/progress.js';
import { addTargetFlags, TARGET_HELP, type TargetFlags } from '../flags/target.js';
import { addTlsFlags } from '../flags/tls.js';
import { collect, parseTicks } from '../flags/values.js';
import { print, printJson } from '../terminal.js';

const LETTERS = ['A', 'B'] as const;
/** The flags that can be given for one side alone, beside `--set`, with what each takes. */
const OWN_FLAGS = { program: 'file', dialect: 'name', seed: 'number', trace: 'file' } as const;
const JOURNAL_FLAGS = ['set', 'setA', 'setB', 'for', 'json', 'ca', 'cert', 'key'];

type Letter = (typeof LETTERS)[number];
type OwnFlag = keyof typeof OWN_FLAGS;
type CompareFlags = TargetFlags &
  AccessOptions & { for?: string } & { [Key in `set${Letter}`]?: string[] } & {
    [Key in `${OwnFlag}${Letter}`]?: string;
  };

function openSide(place: string, letter: Letter, flags: CompareFlags, opened: Opened): Promise<OpenSide> {
  const own = { ...flags, set: [...(flags.set ?? []), ...(flags[`set${letter}`] ?? [])] };
  const recorded = isJournal(place);
  for (const name of Object.keys(OWN_FLAGS) as OwnFlag[]) {
    const value = flags[`${name}${letter}`];
    if (value === undefined) continue;
    if (recorded) throw new InputError(`--${name}-${letter.toLowerCase()} is for a target, and ${letter} is a journal`);
    own[name] = value;
  }
  return (recorded ? openRecorded : openSimulated)(place, own, opened);
}

/** A target that could run for any time is as long as a journal or recording beside it. */
function fitLengths(sides: readonly OpenSide[], places: readonly string[], asked: number | undefined): void {
  const recorded = sides.find(({ isRecorded }) => isRecorded)?.side.lastTick;
  for (const [index, { side, isRecorded, label }] of sides.entries()) {
    if (isJournal(places[index])) side.lastTick = Math.min(side.lastTick, asked ?? side.lastTick);
    else side.lastTick = asked ?? (isRecorded ? side.lastTick : (recorded ?? side.lastTick));
    if (side.lastTick < side.simulation.tick) throw new InputError(`--for ends before the beginning of ${label}`);
  }
}

async function compare(first: string, second: string, flags: CompareFlags, command: Command): Promise<void> {
  const asked = flags.for === undefined ? undefined : parseTicks(flags.for, '--for');
  const places = [first, second];
  const idle = command.options.find(
    (each) => each.attributeName() in flags && !JOURNAL_FLAGS.includes(each.attributeName()),
  );
  if (idle && places.every(isJournal))
    throw new InputError(`${idle.long} is for a target, and both of these are journals`);
  const opened: Opened = [];
  try {
    const [a, b] = [await openSide(first, 'A', flags, opened), await openSide(second, 'B', flags, opened)];
    fitLengths([a, b], places, asked);
    const done = (): number => (a.side.simulation.tick + b.side.simulation.tick) / (a.side.lastTick + b.side.lastTick);
    const endProgress = showProgress(done);
    const comparison = await compareRuns(a.side, b.side).finally(endProgress);
    const result = {
      ...comparison,
      a: { label: a.label, ...comparison.a, ...a.verdict() },
      b: { label: b.label, ...comparison.b, ...b.verdict() },
    };
    if (flags.json) printJson(result);
    else print(...comparisonLines(comparison, [a.label, b.label]));
  } finally {
    for (const each of opened.reverse()) await each.close();
  }
}

export function addCompare(lineshaft: Command): void {
  const command = lineshaft
    .command('compare')
    .description("show two runs' figures side by side, and where they first part")
    .argument('<a>', `a journal's folder, nats://HOST:PORT/NAME, ${TARGET_HELP}`)
    .argument('<b>', 'the same')
    .option('--for <time>', 'simulated length of both, such as 90s, counted from time 0');
  addTargetFlags(command).optionsGroup('For one side:');
  for (const letter of LETTERS) {
    const suffix = letter.toLowerCase();
    command.option(`--set-${suffix} <name=value>`, `--set for ${letter} alone`, collect);
    for (const [name, value] of Object.entries(OWN_FLAGS))
      command.option(`--${name}-${suffix} <${value}>`, `--${name} for ${letter} alone`);
  }
  command.optionsGroup('For a journal in NATS:');
  addTlsFlags(command).optionsGroup('Options:').action(compare);
}
