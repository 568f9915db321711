/** The Compumotor Model 4000's statements, with its following option. */
import type { Rack } from '../../motion/rack.js';
import { ticksCovering } from '../../motion/time.js';
import type { Language, Program, ProgramSource } from '../machine/language.js';
import { COMMANDS } from './commands/index.js';
import { Compiler } from './compiler.js';
import { scan } from './scan.js';
import { createState, type State, TRIGGERS, TURN_STEPS, VARIABLES } from './state.js';
import { compileText } from './statements.js';

const DEBOUNCE_MILLISECONDS = 80;

function powerUp(rack: Rack): State {
  rack.inputs.holdOffTicks.fill(ticksCovering(DEBOUNCE_MILLISECONDS), 0, TRIGGERS);
  return createState();
}

function compile({ file, text }: ProgramSource): Program<State> {
  const compiler = new Compiler(file);
  compileText(compiler, text);
  const { names, notices } = compiler;
  if ((names.has('MOVE') || names.has('MOVI')) && !names.has('UNIT POS'))
    notices.push({ file, message: `there is no UNIT POS, so a unit is taken to be ${TURN_STEPS} steps` });
  return {
    ...compiler.finish(),
    powerUp,
    scan: (context) => scan(context, compiler.waits),
    variables: ({ state }) =>
      Object.fromEntries(
        state.variables.flatMap((value, number) =>
          value !== 0 || compiler.variables.has(number) ? [[`Q${number}`, value]] : [],
        ),
      ),
    variableSetter(name) {
      const number = Number(/^Q(\d+)$/i.exec(name)?.[1]);
      if (!(number >= 1 && number <= VARIABLES)) return undefined;
      return ({ state }, value) => {
        state.variables[number] = value;
      };
    },
    compileSent(sent, base) {
      const sentCompiler = new Compiler(undefined, base, compiler);
      compileText(sentCompiler, sent);
      return sentCompiler.finish().code;
    },
  };
}

export const MODEL_4000: Language = {
  dialect: '4000',
  title: 'Compumotor Model 4000',
  statementsPerTick: 16,
  commands: COMMANDS,
  compile: (source) => compile(source) as Program,
};
