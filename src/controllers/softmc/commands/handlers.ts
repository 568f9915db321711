/** Events, and the three levels of error handling: Try, OnError and OnSystemError. */
import { InputError } from '../../../text/input-error.js';
import { suggest } from '../../../text/nearest.js';
import type { Block } from '../../machine/assembler.js';
import { endTask } from '../../machine/task.js';
import { type Catch, type Commands, type Compiler, createScope, type Guard, modelled } from '../compiler.js';
import { BasicError, ERROR, FIRST_USER_ERROR, LAST_USER_ERROR } from '../errors.js';
import { expression, fixedNumber, number } from '../expressions.js';
import { activations, leave } from '../memory.js';
import type { Scanner } from '../scanner.js';
import type { Value } from '../values.js';
import { matching } from './flow.js';

export const MOST_EVENTS = 64;
export const MOST_TRIES = 1000;
const LOWEST_PRIORITY = 16;
const HANDLERS = ['OnError', 'OnSystemError'];

const guards = new WeakMap<Block, Guard>();

/** Events are numbered ahead of the rest, since EventOn may come first. */
export function declareEvent({ declared: { events } }: Compiler, scanner: Scanner): void {
  const { text, word } = scanner.name("the event's name");
  if (events.some(({ name }) => name.toUpperCase() === word)) throw new InputError(`${text} is declared twice`);
  if (events.length >= MOST_EVENTS) throw new InputError(`a program has at most ${MOST_EVENTS} events`);
  events.push({ name: text, priority: 1, scanTicks: 1, address: -1 });
}

function readEvent({ declared }: Compiler, scanner: Scanner): number {
  const { word, text } = scanner.name("the event's name");
  const names = declared.events.map(({ name }) => name);
  const index = names.findIndex((name) => name.toUpperCase() === word);
  if (index < 0) throw new InputError(`there is no event ${text}${suggest(text, names)}`);
  return index;
}

function openHandler(compiler: Compiler, word: string, title: string): void {
  compiler.inProgramOnly(word);
  const nested = compiler.scopes.length > 1;
  compiler.emitJump(compiler.openBlock(word).end);
  compiler.scopes.push(createScope(` in ${title}`));
  if (nested) throw new InputError(`${word} cannot be inside a routine or another handler`);
}

function closeHandler(compiler: Compiler, word: string): void {
  compiler.closeBlock(word, `End ${word}`, ({ otherwise }) => {
    otherwise.address = compiler.here;
    compiler.emit((_, task) => {
      if (!leave(task).resumes) endTask(task);
    });
  });
  compiler.scopes.pop();
}

function compileOnEvent(compiler: Compiler, scanner: Scanner): void {
  openHandler(compiler, 'OnEvent', scanner.word());
  const event = compiler.declared.events[readEvent(compiler, scanner)];
  const options = ['PRIORITY', 'SCANTIME'];
  try {
    compiler.watching = true;
    if (!scanner.ended && !options.includes(scanner.word())) event.condition = number(compiler, scanner);
  } finally {
    compiler.watching = false;
  }
  for (let option = scanner.take(...options); option; option = scanner.take(...options)) {
    scanner.expect('=');
    if (option === 'PRIORITY') event.priority = fixedNumber(compiler, scanner, 'Priority', 1, LOWEST_PRIORITY);
    else event.scanTicks = fixedNumber(compiler, scanner, 'ScanTime', 1, 1_000_000);
  }
  event.address = compiler.here;
}

const switchEvent = (on: boolean): Commands[string] =>
  modelled((compiler, scanner) => {
    const index = readEvent(compiler, scanner);
    compiler.emit(({ state, rack }) => {
      if (state.events[index].on !== on) state.events[index] = { on, held: false, pending: false, dueTick: rack.tick };
    });
  });

function readMatch(compiler: Compiler, scanner: Scanner): Catch['matches'] {
  if (scanner.take('ELSE') || scanner.ended) return () => true;
  let offered = 0;
  // A match can begin or end only beside one of the numbers that the Catch gives.
  const edges = [FIRST_USER_ERROR, LAST_USER_ERROR];
  const { read } = matching(compiler, scanner, { type: 'long', read: () => offered }, (): Value => {
    const value = expression(compiler, scanner);
    if (value.constant === undefined) throw new InputError('Catch takes constant error numbers');
    const near = Math.round(Number(value.constant));
    edges.push(near - 1, near, near + 1);
    return value;
  });
  const matches = (code: number): boolean => {
    offered = code;
    return (read as () => number)() !== 0;
  };
  const codes = [
    ...Object.values(ERROR),
    ...edges.filter((code) => code >= FIRST_USER_ERROR && code <= LAST_USER_ERROR),
  ];
  if (!codes.some(matches)) compiler.notice('the model raises no error with this number, so this Catch never runs');
  return matches;
}

/** Ends a Try's own statements, or the catch before. A catch goes on at `otherwise`, which is the Finally. */
function endPart(compiler: Compiler, block: Block): void {
  const guard = guards.get(block);
  const isBody = guard !== undefined && guard.to < 0;
  if (isBody) guard.to = compiler.here;
  compiler.emitJump(isBody ? block.end : block.otherwise);
}

function compileCatch(compiler: Compiler, scanner: Scanner): void {
  const word = compiler.enclosing('Try', ...HANDLERS)?.word ?? 'Try';
  const block = compiler.innermost(word, 'Catch');
  if (block.otherwise.address >= 0) throw new InputError('Catch cannot come after Finally');
  endPart(compiler, block);
  const catches = guards.get(block)?.catches ?? compiler.declared.handlers[HANDLERS.indexOf(word)];
  catches.push({ matches: readMatch(compiler, scanner), address: compiler.here });
}

function handlerCommands(word: string, level: number): Commands {
  return {
    [word]: modelled((compiler) => {
      openHandler(compiler, word, word);
      if (compiler.declared.handlers[level].length > 0) throw new InputError(`a program has only one ${word}`);
    }),
    [`End ${word}`]: modelled((compiler) => {
      const { start } = compiler.innermost(word, `End ${word}`);
      const catches = compiler.declared.handlers[level];
      if (catches.length === 0) catches.push({ matches: () => true, address: start.address + 1 });
      closeHandler(compiler, word);
    }),
  };
}

export const HANDLER_COMMANDS: Commands = {
  OnEvent: modelled(compileOnEvent),
  'End OnEvent': modelled((compiler) => closeHandler(compiler, 'OnEvent')),
  EventOn: switchEvent(true),
  EventOff: switchEvent(false),
  Try: modelled((compiler) => {
    compiler.inProgramOnly('Try');
    const guard = { from: compiler.here, to: -1, catches: [] };
    guards.set(compiler.openBlock('Try'), guard);
    if (compiler.declared.guards.push(guard) > MOST_TRIES)
      throw new InputError(`a program has at most ${MOST_TRIES} Try blocks`);
  }),
  Catch: modelled(compileCatch),
  Finally: modelled((compiler) => {
    const block = compiler.innermost('Try', 'Finally');
    endPart(compiler, block);
    block.otherwise.address = compiler.here;
  }),
  'End Try': modelled((compiler) => compiler.closeBlock('Try', 'End Try')),
  ...handlerCommands('OnError', 0),
  ...handlerCommands('OnSystemError', 1),
  Throw: modelled((compiler, scanner) => {
    const { word, text } = scanner.name('an Error');
    const error = compiler.find(word)?.error;
    if (!error) throw new InputError(`${text} is not declared As Error`);
    compiler.emit(() => {
      throw new BasicError(error.code, error.message);
    });
  }),
  ContinueTask: modelled((compiler, scanner) => {
    scanner.skipStatement();
    compiler.emit(({ tasks }) => {
      for (const activation of activations(tasks[0])) activation.resumes = true;
    });
  }),
};
