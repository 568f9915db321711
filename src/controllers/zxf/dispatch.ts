/** Finds the command that a statement begins with. */
import { InputError } from '../../text/input-error.js';
import { suggest } from '../../text/nearest.js';
import { COMMANDS } from './commands/index.js';
import type { Compiler } from './compiler.js';
import { MOST_STATEMENT_CHARACTERS, type Written } from './statements.js';

/** A number before a command says which unit on the serial chain it is for. */
function checkAddress(compiler: Compiler, address: number): void {
  compiler.address ??= address;
  if (compiler.address !== address)
    throw new InputError(
      `this is for unit ${address}, and the program is for unit ${compiler.address}; one is modelled`,
    );
}

function wordOf(letters: string): string | undefined {
  if (Object.hasOwn(COMMANDS, letters)) return letters;
  const word = letters.replace(/X+$/, '');
  return COMMANDS[word]?.patterned ? word : undefined;
}

function compileStatement(compiler: Compiler, text: string): void {
  if (text.length > MOST_STATEMENT_CHARACTERS)
    throw new InputError(`a statement has at most ${MOST_STATEMENT_CHARACTERS} characters`);
  const [, prefix, address, letters] = /^([!@]*(\d*))("|[A-Z]*)/.exec(text) as RegExpExecArray;
  if (letters === '') throw new InputError(`"${text}" does not begin with a command`);
  const word = wordOf(letters);
  if (!word) throw new InputError(`there is no command ${letters}${suggest(letters, Object.keys(COMMANDS))}`);
  if (address !== '') checkAddress(compiler, Number(address));
  COMMANDS[word].compile(compiler, text.slice(prefix.length + word.length), word);
}

export function compileStatements(compiler: Compiler, statements: Written[]): void {
  for (const { line, text } of statements) compiler.statement(line, () => compileStatement(compiler, text));
}

/** The sequences that a text defines, read ahead because one may call another that comes later. */
export function collectSequences(statements: Written[]): Set<number> {
  return new Set(statements.flatMap(({ text }) => /^[!@]*\d*XD(\d+)$/.exec(text)?.slice(1).map(Number) ?? []));
}
