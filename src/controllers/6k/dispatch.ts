/** Finds the command that a statement begins with. With no spaces to go by, the longest word that fits wins. */
import { InputError } from '../../text/input-error.js';
import { suggest } from '../../text/nearest.js';
import { expectStraightRamps, noteRates } from './average-rates.js';
import { compileCall } from './commands/flow.js';
import { COMMANDS } from './commands/index.js';
import type { Compiler } from './compiler.js';
import { axisNumbered } from './scanner.js';
import type { Written } from './statements.js';

export const MOST_STATEMENT_CHARACTERS = 1000;
/** A number before these names a brick, and brick 0 is the controller itself. */
const BRICK_WORDS = ['INFNC', 'ONIN', 'OUT', 'OUTALL', 'TIN', 'TOUT'];
const LONGEST_WORD = Math.max(...Object.keys(COMMANDS).map((word) => word.length));

function wordOf(letters: string): string | undefined {
  for (let length = Math.min(letters.length, LONGEST_WORD); length > 0; length--) {
    const word = letters.slice(0, length);
    if (COMMANDS[word] && (COMMANDS[word].letters ?? /^X*$/).test(letters.slice(length))) return word;
  }
  return undefined;
}

/** Whether a name could as well be a command, as `GO1` or `T5` could. */
function readsAsCommand(name: string): boolean {
  return COMMANDS[name.replace(/\d+$/, '')]?.support === 'modelled';
}

function compileStatement(compiler: Compiler, { text, source }: Written): void {
  if (source.length > MOST_STATEMENT_CHARACTERS)
    throw new InputError(`a statement has at most ${MOST_STATEMENT_CHARACTERS} characters`);
  if (compiler.names.has(text) && !readsAsCommand(text)) {
    compileCall(compiler, text);
    return;
  }
  if (/^@?\d*%/.test(text)) throw new InputError('multi-tasking is not modelled');
  const [, prefix, letters] = /^(@|\d*)(\$|[A-Z]*)/.exec(text) as RegExpExecArray;
  const word = wordOf(letters);
  // DELAY5 would otherwise pass for the deletion of a program AY5.
  const runOn = word === 'DEL' && !/^!?\s*DEL\s/i.test(source) && !compiler.names.has(text.slice(3));
  if (word === undefined || runOn) {
    if (letters === '') throw new InputError(`"${source}" does not begin with a command`);
    const known = [...compiler.names.keys()].slice(0, 200).concat(Object.keys(COMMANDS));
    throw new InputError(`there is no command or program ${letters}${suggest(letters, known)}`);
  }
  const command = COMMANDS[word];
  const args = text.slice(prefix.length + word.length);
  const isOnBoard = prefix === '0' && BRICK_WORDS.includes(word);
  if (command.support === 'modelled' && prefix !== '' && !command.prefixed && !isOnBoard)
    throw new InputError(`${word} with "${prefix}" before it is not modelled`);
  // Before a word that is not modelled, the number may be an expansion brick's.
  const namesAxis = command.support === 'modelled' || command.prefixed;
  const axis = prefix === '' || prefix === '@' || isOnBoard || !namesAxis ? null : axisNumbered(prefix);
  const statement = { word, args, axis, all: prefix === '@', source };
  command.compile(compiler, statement);
  noteRates(compiler, statement);
  if (word === 'DEF' && readsAsCommand(args))
    compiler.assembler.notice(`${args} alone is a command, so only RUN, GOSUB, GOTO and JUMP reach this program`);
}

export function compileStatements(compiler: Compiler, statements: Written[]): void {
  for (const written of statements)
    compiler.assembler.statement(written.line, () => compileStatement(compiler, written));
  expectStraightRamps(compiler);
}
