/** Splits a program into statements, and finds the table entry or the assignment that each is. */
import { InputError } from '../../text/input-error.js';
import { suggest } from '../../text/nearest.js';
import { compileCall } from './calls.js';
import { COMMANDS } from './commands/index.js';
import type { Command, Compiler } from './compiler.js';
import { expression } from './expressions.js';
import { place } from './places.js';
import { ASSIGNED, AXIS_PROPERTIES } from './properties/axis.js';
import { Scanner, type Token, tokenise } from './scanner.js';
import { converted } from './values.js';

export const MOST_LINE_CHARACTERS = 1000;

export interface Line {
  number: number;
  /** Nothing if the line is too long to read. */
  tokens?: Token[];
}

/** A backslash at the end of a line carries it on. */
export function readLines(text: string): Line[] {
  const lines: Line[] = [];
  let [carried, length] = [false, 0];
  for (const [index, content] of text.split(/\r\n|\r|\n/).entries()) {
    if (!carried) lines.push({ number: index + 1, tokens: [] });
    length = (carried ? length : 0) + content.length;
    const line = lines[lines.length - 1];
    const tokens: Token[] | undefined = length > MOST_LINE_CHARACTERS ? undefined : tokenise(` ${content}`);
    carried = tokens?.at(-1)?.word === '\\';
    line.tokens = tokens && line.tokens?.concat(carried ? tokens.slice(0, -1) : tokens);
  }
  return lines.filter(({ tokens }) => tokens?.length !== 0);
}

let byWord: Map<string, Command> | undefined;

function takeCommand(scanner: Scanner): Command | undefined {
  byWord ??= new Map(Object.entries(COMMANDS).map(([name, each]) => [name.replace(' ', '').toUpperCase(), each]));
  const double = scanner.peek(1) && byWord.get(scanner.word() + scanner.word(1));
  const command = double ?? byWord.get(scanner.word());
  if (command) scanner.skip(double ? 2 : 1);
  return command;
}

function unknown(compiler: Compiler, scanner: Scanner): InputError {
  const { text, kind, word } = scanner.remaining[0];
  if (kind !== 'name') return new InputError(`"${scanner.rest}" does not begin with a statement`);
  if (scanner.word(1) === '=' && AXIS_PROPERTIES.has(word))
    return new InputError(`${text} is not declared; for the property, name its axis, as in A1.${text}, or use With`);
  if (['=', '.', '['].includes(scanner.word(1)))
    return new InputError(`${text} is not declared${suggest(text, compiler.visibleNames)}`);
  const head = ['END', 'EXIT'].includes(word) ? `${text} ${scanner.peek(1)?.text ?? ''}`.trim() : text;
  return new InputError(`there is no command ${head}${suggest(head, Object.keys(COMMANDS))}`);
}

function compileAssignment(compiler: Compiler, scanner: Scanner): void {
  const whole = scanner.mark();
  compiler.assigning = true;
  const target = place(compiler, scanner);
  compiler.assigning = false;
  if (!target) throw unknown(compiler, scanner);
  if (target === ASSIGNED) return;
  scanner.expect('=');
  const { write } = target;
  if (!write) throw new InputError(`${whole().split('=')[0].trim()} can be read but not set`);
  const read = converted(expression(compiler, scanner), target.type);
  compiler.emit((context, task) => write(context, task, read(context, task)));
}

export function compileStatement(compiler: Compiler, scanner: Scanner): void {
  compiler.assigning = false;
  if (scanner.peek(1)?.kind === 'name') scanner.take('PUBLIC', 'LET');
  // `?AxisList` and its like are commands, not values.
  if (scanner.word() === '?' && /^(AXIS|CAM|EVENT|TASK|VAR)LIST$|^ERRORHISTORY$/.test(scanner.word(1))) scanner.skip();
  const named = compiler.find(scanner.word()) !== undefined && scanner.word(1) !== '(';
  const isAssignment = scanner.word(1) === '=' || (named && ['.', '['].includes(scanner.word(1)));
  const command = isAssignment ? undefined : takeCommand(scanner);
  if (command) command.compile(compiler, scanner);
  else if (!named && compiler.declared.routines.has(scanner.word())) compileCall(compiler, scanner);
  else compileAssignment(compiler, scanner);
}

function compileLine(compiler: Compiler, tokens: Token[] | undefined): void {
  if (!tokens) throw new InputError(`a line has at most ${MOST_LINE_CHARACTERS} characters`);
  const scanner = new Scanner(tokens);
  const [first] = tokens;
  if (first.kind === 'name' && scanner.word(1) === ':' && !takeCommand(new Scanner([first]))) {
    compiler.defineLabel(first.word + compiler.scope.title);
    scanner.skip(2);
  }
  do if (scanner.peek() && scanner.word() !== ':') compileStatement(compiler, scanner);
  while (scanner.take(':'));
  if (scanner.peek()) throw new InputError(`the statement is complete before "${scanner.rest}"`);
}

export function compileLines(compiler: Compiler, lines: Line[]): void {
  for (const { number, tokens } of lines) compiler.statement(number, () => compileLine(compiler, tokens));
}
