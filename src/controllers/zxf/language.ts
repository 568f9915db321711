/** The Compumotor ZXF's command language. */
import type { Rack } from '../../motion/rack.js';
import type { Instruction, Language, Program, ProgramSource } from '../machine/language.js';
import { emitPowerUp } from './commands/flow.js';
import { COMMANDS } from './commands/index.js';
import { Compiler } from './compiler.js';
import { collectSequences, compileStatements } from './dispatch.js';
import { PRIMARY, watchPrimary } from './primary.js';
import { scan } from './scan.js';
import { createState, MOST_VARIABLES, POWER_UP_SEQUENCE, type State, type Zxf } from './state.js';
import { splitStatements } from './statements.js';

function powerUp(rack: Rack): State {
  const state = createState();
  state.counterZero = rack.signals[PRIMARY];
  watchPrimary({ rack, state, tasks: [] });
  return state;
}

function readVariables({ state }: Zxf, named: ReadonlySet<number>): Record<string, number> {
  const values: Record<string, number> = {};
  for (const [index, value] of state.variables.entries())
    if (value !== 0 || named.has(index)) values[`VAR${index + 1}`] = value;
  return values;
}

function setterFor(name: string): ((context: Zxf, value: number) => void) | undefined {
  const number = Number(/^VAR(\d+)$/i.exec(name)?.[1]);
  if (!(number >= 1 && number <= MOST_VARIABLES)) return undefined;
  return ({ state }, value) => {
    state.variables[number - 1] = value;
  };
}

function compileSent(program: Compiler, text: string, base: number): Instruction<State>[] {
  const compiler = new Compiler(undefined, program.sequences, program, base);
  compileStatements(compiler, splitStatements(text));
  return compiler.finish().code;
}

function compile({ file, text }: ProgramSource): Program<State> {
  const statements = splitStatements(text);
  const compiler = new Compiler(file, collectSequences(statements));
  compiler.use('axes', 0);
  compileStatements(compiler, statements);
  emitPowerUp(compiler);
  const { code, uses, notices } = compiler.finish();
  const [first] = compiler.sequences;
  if (first !== undefined && !compiler.runsSequence && !compiler.sequences.has(POWER_UP_SEQUENCE))
    notices.push({ file, message: `sequences are defined but none is run; add a line such as XR${first}` });
  return {
    code,
    uses,
    notices,
    powerUp,
    scan,
    variables: (context) => readVariables(context, compiler.variables),
    variableSetter: setterFor,
    compileSent: (sent, base) => compileSent(compiler, sent, base),
  };
}

export const ZXF: Language = {
  dialect: 'zxf',
  title: 'Compumotor ZXF',
  statementsPerTick: 32,
  commands: COMMANDS,
  compile: (source) => compile(source) as Program,
};
