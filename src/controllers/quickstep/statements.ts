/** Goes through a listing, and finds the table entry that each instruction begins with. */
import { InputError } from '../../text/input-error.js';
import { suggest } from '../../text/nearest.js';
import { COMMANDS } from './commands/index.js';
import type { Compiler } from './compiler.js';
import { compileOutputs } from './outputs.js';
import { closeStep, openStep } from './steps.js';
import { Cursor, MOST_LINE_CHARACTERS, type Token, tokenise } from './tokens.js';

const NAMES = Object.keys(COMMANDS).filter((name) => COMMANDS[name].support !== 'refused');

const beginsInstruction = ({ kind, key }: Token): boolean =>
  kind === 'word' ? Object.hasOwn(COMMANDS, key) : kind !== 'number' && kind !== 'sign';

function compileInstruction(compiler: Compiler, cursor: Cursor): void {
  const { runsOn } = cursor;
  const { kind, key, text, line } = cursor.next();
  if (kind === 'too-long') throw new InputError(`a line has at most ${MOST_LINE_CHARACTERS} characters`);
  if (kind === 'step') {
    if (compiler.isSent) throw new InputError('a step cannot be sent, only instructions');
    // The wait that ends the step before belongs to its last instruction.
    compiler.line = compiler.code.at(-1)?.line ?? line;
    if (compiler.code.length > 0) closeStep(compiler);
    compiler.line = line;
    openStep(compiler, text);
  } else if (kind === 'outputs') {
    compileOutputs(compiler, text);
  } else if (Object.hasOwn(COMMANDS, key)) {
    COMMANDS[key].compile(compiler, cursor);
  } else if (compiler.meaning(key)?.kind === 'output') {
    cursor.take(':');
    compileOutputs(compiler, `${text} ${cursor.take('on', 'off') ?? ''}`);
  } else if (runsOn) {
    throw new InputError(`"${text}" cannot follow "${cursor.peek(-2).text}"`);
  } else {
    throw new InputError(`there is no instruction ${text}${suggest(text, NAMES)}`);
  }
}

export function compileText(compiler: Compiler, text: string): void {
  const cursor = new Cursor(tokenise(text));
  const headings = compiler.isSent ? [] : cursor.tokens.filter(({ kind }) => kind === 'step');
  for (const heading of headings) compiler.steps.add(heading.text.toUpperCase());
  compiler.isExcerpt = headings.length > 0 && headings[0].value > 1;
  while (cursor.peek().kind !== 'end') {
    const start = cursor.place;
    let sound = false;
    compiler.statement(cursor.peek().line, () => {
      compileInstruction(compiler, cursor);
      sound = true;
    });
    if (sound) continue;
    cursor.place = start + 1;
    while (cursor.runsOn || !beginsInstruction(cursor.peek())) cursor.next();
  }
  if (!compiler.isSent) closeStep(compiler);
}
