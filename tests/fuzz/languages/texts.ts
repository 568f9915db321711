/** Program texts: written from a language's vocabulary, or made by damaging the project's own programs. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { languageFor } from '../../../src/controllers/languages.js';
import { InputError } from '../../../src/text/input-error.js';
import type { Dice } from './dice.js';
import { GRAMMARS } from './grammars.js';

const ROOT = join(import.meta.dirname, '..', '..', '..');
const EXTENSIONS = { '6k': '.6k', '4000': '.4000', zxf: '.zxf', softmc: '.prg', quickstep: '.qs' };

const ORDINARY = '1 1 2 3 5 10 20 100 250 1000 4000 20000 0.5 0.01 -1 -300'.split(' ');
/** Written out, since most of the languages have no exponents. */
const power = (exponent) => (exponent < 0 ? `0.${'0'.repeat(-exponent - 1)}1` : `1${'0'.repeat(exponent)}`);
const EXTREME = [
  ...'0 0 0 -0 127 32767 4194303 99999999 999999999 2147483647 2147483648 9007199254740991 1e308 5e-324'.split(' '),
  ...[-323, -323, -316, -310, -300, -160, -30, -15, -9, -8, -5, 6, 9, 13, 15, 30, 160, 308, 309].map(power),
];

function number(dice: Dice): string {
  if (dice.oneIn(2)) return dice.pick(ORDINARY);
  return (dice.oneIn(5) ? '-' : '') + dice.pick(EXTREME).replace('-0', '0');
}

const DEEPEST_RULE = 9;

export function written(dialect: string, rule: string, dice: Dice, depth = 0): string {
  if (rule === 'command') return dice.pick(Object.keys(languageFor(dialect).commands));
  if (rule === 'statements')
    return dice.several(depth < 3 ? 6 : 2, () => written(dialect, 'statement', dice, depth + 1)).join('\n');
  const templates = GRAMMARS[dialect][rule];
  return (depth > DEEPEST_RULE ? templates[0] : dice.pick(templates))
    .replace(/\{([^}]*)\}/g, (_, choices) => dice.pick(choices.split('|')))
    .replace(/#|%(\w+)%/g, (_, name) => (name ? written(dialect, name, dice, depth + 1) : number(dice)));
}

const filesIn = (folder, ending) =>
  readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith(ending))
    .sort()
    .map((name) => readFileSync(join(ROOT, folder, name), 'utf8'));

/** The bundled twins' programs, and those texts in the language's tests that compile as they stand. */
export function ownPrograms(dialect: string): { whole: string[]; pieces: string[] } {
  const quoted = filesIn(`tests/controllers/${dialect}`, '.test.ts')
    .flatMap((source) => source.match(/`[^`]*`|'[^'\n]*'/g) ?? [])
    .map((text) =>
      text
        .slice(1, -1)
        .replace(/\$\{[^}]*\}( *:)?/g, '')
        .replaceAll('\\n', '\n'),
    );
  const pieces = [...new Set(quoted)].filter((text) => /\d/.test(text) && !faultOf(dialect, text));
  return { whole: filesIn('twins', EXTENSIONS[dialect]), pieces };
}

const ODD = [...'()[]<>"\'^:;,.=-+*/\\$!@%_ \t\r\n\0Øßİ😀\u2028\ud800', '__proto__', 'constructor', 'toString'];

function damageLine(line: string, dice: Dice): string {
  const at = dice.below(line.length + 1);
  const [head, tail] = [line.slice(0, at), line.slice(at)];
  return dice.pick([
    () => head,
    () => head + tail.slice(1 + dice.below(3)),
    () => head + dice.pick(ODD) + tail,
    () => head + tail.replace(/[a-z_]\w*/i, dice.pick(ODD)),
    () => head + tail.slice(0, 1 + dice.below(4)).repeat(dice.pick([2, 70, 240, 900])) + tail,
  ])();
}

export function mutated(dialect: string, text: string, dice: Dice): string {
  const lines = text.split('\n');
  dice.several(8, () => {
    const at = dice.below(lines.length);
    dice.pick([
      () =>
        lines.splice(
          at,
          1,
          lines[at].replace(/[\d.]*\d/g, (old) => (dice.oneIn(2) ? number(dice) : old)),
        ),
      () => lines.splice(at, 1, damageLine(lines[at], dice)),
      () => lines.splice(at, 1, ''),
      () => lines.splice(at, 0, dice.pick(lines)),
      () => lines.splice(at, 0, written(dialect, 'statement', dice)),
    ])();
  });
  return lines.join('\n');
}

/** Why the text is refused, if it is. Anything else that the compiler throws goes on up. */
export function faultOf(dialect: string, text: string): InputError | undefined {
  try {
    languageFor(dialect).compile({ file: 'program.txt', text });
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}
