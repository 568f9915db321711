import { statSync } from 'node:fs';
import { extname, join } from 'node:path';
import type { Command } from 'commander';
import { LANGUAGES, languageFor } from '../../controllers/languages.js';
import { type Account, accountOf, trialWarnings } from '../../init/account.js';
import { dialectOf } from '../../init/dialect.js';
import { type Draft, twinNameFor, writeFolder } from '../../init/folder.js';
import { draftFromBundled } from '../../init/from-bundled.js';
import { draftFromProgram } from '../../init/from-program.js';
import { InputError, type Notice } from '../../text/input-error.js';
import { suggest } from '../../text/nearest.js';
import { bundledTwins } from '../../twin/load/bundled.js';
import { print, printJson, warn } from '../terminal.js';

interface InitFlags {
  from: string;
  dialect?: string;
  json?: boolean;
}

interface Start extends Draft {
  origin: string;
  account: Account;
  warnings(folder: string): Notice[];
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function fromProgram({ from: file, dialect: given }: InitFlags, name: string): Start {
  if (/\.ya?ml$/i.test(file))
    throw new InputError('--from takes a controller program or the name of a bundled twin, not a YAML file', { file });
  const { dialect, title } = languageFor(given ?? dialectOf(file));
  const { survey, ...draft } = draftFromProgram(file, dialect, name);
  return {
    ...draft,
    origin: `${file}, read as ${title}`,
    account: accountOf(survey),
    warnings: (folder) => trialWarnings(join(folder, draft.scenario), survey),
  };
}

function fromBundled({ from, dialect }: InitFlags, name: string): Start {
  const twins = bundledTwins();
  if (extname(from)) throw new InputError(`there is no file ${from}`);
  if (!twins.includes(from))
    throw new InputError(
      `there is no program file or bundled twin ${from}${suggest(from, twins)}. The bundled twins are: ${twins.join(', ')}`,
    );
  if (dialect !== undefined) throw new InputError('--dialect is for a program; a bundled twin names its own');
  return {
    ...draftFromBundled(from, name),
    origin: `the bundled twin ${from}`,
    account: { found: [], guessed: [], supply: ["your line's own figures, in place of the example's"] },
    warnings: () => [],
  };
}

/** As a shell needs it. */
function quoted(path: string): string {
  const word = path.startsWith('-') ? `./${path}` : path;
  if (process.platform === 'win32') return /^[\w.:\\/-]+$/.test(word) ? word : `"${word}"`;
  return /^[\w./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

const headed = (heading: string, items: string[]): string[] =>
  items.length > 0 ? ['', heading, ...items.map((item) => `  ${item}`)] : [];

function init(folder: string, flags: InitFlags): void {
  if (folder === '') throw new InputError('init needs the name of a folder');
  const name = twinNameFor(folder);
  const start = isFile(flags.from) ? fromProgram(flags, name) : fromBundled(flags, name);
  const files = writeFolder(folder, start);
  const next = [
    `lineshaft check ${quoted(folder)}`,
    `lineshaft run ${quoted(folder)}`,
    `lineshaft run ${quoted(join(folder, start.scenario))}`,
    `lineshaft live ${quoted(folder)} --web`,
  ];
  const { account } = start;
  const warnings = start.warnings(folder);
  warn(warnings);
  if (flags.json) printJson({ twin: name, folder, files, ...account, next, warnings });
  else
    print(
      `Started the twin ${name} in ${folder}, from ${start.origin}`,
      ...headed('Files', files.toSorted()),
      ...headed('Found in the program', account.found),
      ...headed('Guessed, and marked GUESS in twin.yaml', account.guessed),
      ...headed('For you to fill in, in twin.yaml', account.supply),
      ...headed('Next', next),
    );
}

export function addInit(lineshaft: Command): void {
  const dialects = LANGUAGES.map(({ dialect }) => dialect).join(', ');
  lineshaft
    .command('init')
    .description('start your own twin, from a bundled one or from your controller program')
    .argument('<folder>', 'a new or empty folder, which gives the twin its name')
    .option('--from <twin-or-program>', 'the name of a bundled twin, or a program file', 'cut-to-length')
    .option('--dialect <name>', `the program's language, if it cannot be told from the file: ${dialects}`)
    .option('--json', 'print one JSON object')
    .action(init);
}
