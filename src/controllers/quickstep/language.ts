/** Quickstep on the CTC 5200, with its servo and stepper modules. */
import type { Language, Program, ProgramSource } from '../machine/language.js';
import { COMMANDS } from './commands/index.js';
import { Compiler } from './compiler.js';
import { scan } from './scan.js';
import { createState, GENERAL_REGISTERS, type State, setValue } from './state.js';
import { compileText } from './statements.js';
import { endProgram } from './tasks.js';
import { noteUsage } from './usage.js';

function placeOf(compiler: Compiler, name: string): number | undefined {
  const meaning = compiler.meaning(name.toLowerCase());
  if (!meaning) return compiler.named.get(name.toLowerCase())?.place;
  const { kind, number } = meaning;
  return kind === 'register' && number >= 1 && number <= GENERAL_REGISTERS ? number - 1 : undefined;
}

function variablesOf({ registers, named }: Compiler, { values }: State): Record<string, number> {
  const entries: [string, number][] = [];
  for (let number = 1; number <= GENERAL_REGISTERS; number++)
    if (values[number - 1] !== 0 || registers.has(number)) entries.push([`reg_${number}`, values[number - 1]]);
  for (const { spelling, place } of named.values()) entries.push([spelling, values[place]]);
  return Object.fromEntries(entries);
}

function compile({ file, text }: ProgramSource): Program<State> {
  const compiler = new Compiler(file);
  compileText(compiler, text);
  noteUsage(compiler);
  return {
    ...compiler.finish(),
    powerUp: () => createState(compiler.named.size),
    scan,
    trap(context, task, { aborts }) {
      if (aborts && task.sent === null) endProgram(context);
      return false;
    },
    variables: ({ state }) => variablesOf(compiler, state),
    variableSetter(name) {
      const place = placeOf(compiler, name);
      return place === undefined ? undefined : ({ state }, value) => setValue(state, place, Math.round(value) | 0);
    },
    compileSent(sent, base) {
      const sentCompiler = new Compiler(undefined, base, compiler);
      compileText(sentCompiler, sent);
      return sentCompiler.finish().code;
    },
  };
}

export const QUICKSTEP: Language = {
  dialect: 'quickstep',
  title: 'CTC 5200',
  // Enough for whole steps, so that axes which one step starts do start together.
  statementsPerTick: 1000,
  commands: COMMANDS,
  compile: (source) => compile(source) as Program,
};
