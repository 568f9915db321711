/** Tells a program's language, and refuses to guess where there is doubt. */
import { extname } from 'node:path';
import { LANGUAGES } from '../controllers/languages.js';
import { InputError } from '../text/input-error.js';
import { readTextFile } from '../text/read-text.js';
import { loadTarget } from '../twin/load/load-target.js';

/** `.prg` and `.txt` are used for several. */
const BY_EXTENSION: Record<string, string> = { '.6k': '6k', '.4000': '4000', '.zxf': 'zxf', '.qs': 'quickstep' };

function faultIn(file: string, dialect: string): InputError | undefined {
  try {
    loadTarget(file, { dialect });
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** By the file's extension, else the only language in which it has no fault. */
export function dialectOf(file: string): string {
  const named = BY_EXTENSION[extname(file).toLowerCase()];
  if (named) return named;
  // A file that cannot be read is not a matter of language.
  readTextFile(file, { what: 'program' });
  const all = LANGUAGES.map(({ dialect }) => dialect);
  const fitting = all.filter((dialect) => !faultIn(file, dialect));
  if (fitting.length === 1) return fitting[0];
  throw new InputError(
    fitting.length > 1
      ? `it can be read in more than one language; add --dialect ${fitting.join('|')}`
      : `it has faults in every language; to see them, add --dialect ${all.join('|')}`,
    { file },
  );
}
