/** The Parker 6K's command language. */
import { type Rack, useAxis } from '../../motion/rack.js';
import { InputError } from '../../text/input-error.js';
import type { Instruction, Language, Program, ProgramSource } from '../machine/language.js';
import { emitStartProgram } from './commands/flow.js';
import { COMMANDS } from './commands/index.js';
import { readInputNumbers } from './commands/master-inputs.js';
import { generate } from './commands/virtual-masters.js';
import { Compiler } from './compiler.js';
import { compileStatements } from './dispatch.js';
import { scan } from './scan.js';
import { createState, type SixK, type State } from './state.js';
import { collectNames, splitStatements } from './statements.js';
import { killRateOf } from './units.js';
import { VARIABLES } from './variables.js';

function powerUp(rack: Rack, axes: number[]): State {
  const state = createState();
  for (const [index, axis] of rack.axes.entries()) {
    axis.gear.roundsSegments = true;
    axis.advance.roundsSegments = true;
    axis.travel.deceleration ||= killRateOf(state.axes[index]);
  }
  for (const index of axes) useAxis(rack, index);
  return state;
}

function readVariables(context: SixK, named: ReadonlySet<string>): Record<string, number> {
  const values: Record<string, number> = {};
  for (const { name, get } of VARIABLES.values()) {
    const value = get(context);
    if (value !== 0 || named.has(name)) values[name] = value;
  }
  return values;
}

function compileSent(program: Compiler, text: string, base: number): Instruction<State>[] {
  const compiler = new Compiler(undefined, program.names, program, base);
  compileStatements(compiler, splitStatements(text));
  return compiler.finish().code;
}

function setterFor(name: string): ((context: SixK, value: number) => void) | undefined {
  const variable = VARIABLES.get(name.toUpperCase());
  if (!variable) return undefined;
  return (context, value) => {
    try {
      variable.set(context, value);
    } catch {
      throw new InputError(`${variable.name} cannot hold ${value}`);
    }
  };
}

function compile({ file, text }: ProgramSource): Program<State> {
  const statements = splitStatements(text);
  const compiler = new Compiler(file, collectNames(statements));
  compiler.lastContinueLine = statements.findLast(({ text, source }) => text === 'C' && source[0] === '!')?.line ?? 0;
  compileStatements(compiler, statements);
  emitStartProgram(compiler);
  const { code, uses, notices } = compiler.finish();
  const defined = [...compiler.names].findLast(([, { kind }]) => kind === 'program');
  if (defined && !compiler.startsProgram)
    notices.push({
      file,
      message: `programs are defined but none is run; add a line such as ${defined[0]}, or STARTP`,
    });
  return {
    code,
    uses,
    notices,
    powerUp: (rack) => powerUp(rack, uses.axes),
    generate(context): void {
      readInputNumbers(context);
      generate(context);
    },
    scan,
    variables: (context) => readVariables(context, compiler.variables),
    variableSetter: setterFor,
    compileSent: (sent, base) => compileSent(compiler, sent, base),
  };
}

export const SIX_K: Language = {
  dialect: '6k',
  title: 'Parker 6K',
  statementsPerTick: 16,
  commands: COMMANDS,
  compile: (source) => compile(source) as Program,
};
