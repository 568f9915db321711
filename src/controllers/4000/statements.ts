/** Splits a program into statements, and finds the table entry that each begins with. */
import { InputError } from '../../text/input-error.js';
import { nearest, suggest } from '../../text/nearest.js';
import { COMMANDS } from './commands/index.js';
import type { Compiler } from './compiler.js';
import { Scanner } from './scanner.js';

export const MOST_LINE_CHARACTERS = 1000;
const NAMES = Object.keys(COMMANDS);
const TAKES_LABEL = ['LABEL', 'GOTO', 'GOSUB'];
/** What may follow a statement's name with no space. Other letters make it another, unknown, word. */
const OPERAND =
  /^(Q ?\d|YES|NO|ENC|MOT|TRIG|IMMED|SLEW|HOME|STOP|KILL|C?CW|[ME]_?(ABS|INC)|BIT|POB|LCD|PORT|IN24|FOR|ANY|AXIS|GO|DISABLE)/;

/** Drops the comment. A colon parts statements, except in a text or a ratio. */
function splitLine(line: string): string[] {
  const statements = [''];
  for (const [piece] of line.matchAll(/\^[^^]*\^|['‘’].*|: *[-+.\dØ(Qq]|\s+|./gsu)) {
    if (piece === ':') statements.push('');
    else if (!/^['‘’]/.test(piece)) statements[statements.length - 1] += piece.trim() === '' ? ' ' : piece;
  }
  return statements;
}

function unknown(text: string): InputError {
  const words = /^[A-Z_]+( [A-Z_]+){0,2}/.exec(text)?.[0].split(' ');
  if (!words) return new InputError(`"${text}" does not begin with a statement`);
  const heads = words.map((_, i) => words.slice(0, i + 1).join(' '));
  const isFamily = (head: string): boolean => NAMES.some((name) => name.startsWith(`${head} `));
  const plain = heads.find((head) => !isFamily(head));
  if (!plain) {
    const head = words.join(' ');
    return new InputError(`${head} needs another word, as in ${NAMES.find((name) => name.startsWith(`${head} `))}`);
  }
  const head = heads.slice(heads.indexOf(plain)).find((each) => nearest(each, NAMES)) ?? plain;
  return new InputError(`there is no statement ${head}${suggest(head, NAMES)}`);
}

function compileStatement(compiler: Compiler, text: string): void {
  const scanner = new Scanner(text);
  const whole = scanner.rest;
  const name = scanner.word(...NAMES);
  if (!name || (scanner.runsOn && !TAKES_LABEL.includes(name) && !OPERAND.test(scanner.rest))) throw unknown(whole);
  scanner.name = name;
  compiler.names.add(name);
  COMMANDS[name].compile(compiler, scanner);
  if (scanner.rest !== '') throw new InputError(`${name} cannot take "${scanner.rest}"`);
}

export function compileText(compiler: Compiler, text: string): void {
  for (const [index, line] of text.split(/\r\n|\r|\n/).entries()) {
    if (line.length > MOST_LINE_CHARACTERS) {
      compiler.statement(index + 1, () => {
        throw new InputError(`a line has at most ${MOST_LINE_CHARACTERS} characters`);
      });
      continue;
    }
    // A row of dots stands for statements left out of a listing.
    for (const statement of splitLine(line))
      if (!/^[ .…]*$/.test(statement)) compiler.statement(index + 1, () => compileStatement(compiler, statement));
  }
}
