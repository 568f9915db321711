/** The Servotronix softMC's MC-Basic: one task, with gearing, camming and events. */
import { createCam } from '../../motion/cam/cam.js';
import { isCamming } from '../../motion/cam/engage.js';
import { type Rack, useAxis } from '../../motion/rack.js';
import type { Language, Program, ProgramSource } from '../machine/language.js';
import { COMMANDS } from './commands/index.js';
import { Compiler, Declarations } from './compiler.js';
import { BasicError } from './errors.js';
import { trap } from './interrupts.js';
import { scan } from './scan.js';
import { createState, type State } from './state.js';
import { compileLines, type Line, readLines } from './statements.js';
import { assumeConfiguration, declareAxes, survey } from './survey.js';
import { buildEdited } from './tables.js';
import { stopRate } from './units.js';
import { variableLister, variableSetter } from './variables.js';

const CONFIGURATION_FILE = 'Config.prg';

function powerUp(rack: Rack, { cells, axisNames, camNames, events }: Declarations): State {
  const state = createState(cells, { axis: axisNames, cam: camNames }, events.length);
  rack.leadersFirst = false;
  rack.cams = camNames.map(() => ({ ...createCam(), followsRows: true }));
  for (const [index, axis] of rack.axes.entries()) {
    axis.whole = false;
    axis.master.predicts = false;
    axis.master.windowTicks = 1;
    axis.travel.deceleration = stopRate(state.axes[index].settings);
  }
  return state;
}

/** The program's own text, after that of a Config.prg beside it. */
function readParts({ file, text, readFile }: ProgramSource): { file: string; lines: Line[] }[] {
  const own = { file, lines: readLines(text) };
  const found = /(^|[\\/])config\.prg$/i.test(file) ? undefined : readFile?.(CONFIGURATION_FILE);
  return found === undefined ? [own] : [{ file: CONFIGURATION_FILE, lines: readLines(found) }, own];
}

function compile(source: ProgramSource): Program<State> {
  const declared = new Declarations(source.readFile);
  const compiler = new Compiler(source.file, declared);
  const parts = readParts(source);
  declareAxes(compiler);
  for (const pass of parts.length > 1 ? [survey, compileLines] : [survey, assumeConfiguration, compileLines]) {
    for (const { file, lines } of parts) {
      compiler.file = file;
      pass(compiler, lines);
    }
  }
  if (parts.length > 1) {
    const message = `${CONFIGURATION_FILE} is beside the program, and runs before it`;
    compiler.notices.push({ file: source.file, line: 1, message });
  }
  const setsRamps = parts.some(({ lines }) =>
    lines.some(({ tokens }) => tokens?.some(({ word }) => word === 'ACC' || word === 'ACCELERATION')),
  );
  if (compiler.firstMoveLine !== undefined && !setsRamps) {
    const message = 'the program sets no Acc, so it is taken to be 100000 units/s²';
    compiler.notices.push({ file: source.file, line: compiler.firstMoveLine, message });
  }
  return {
    ...compiler.finish(),
    powerUp: (rack) => powerUp(rack, declared),
    generate(context) {
      if (context.state.camsEdited && context.rack.axes.some(isCamming)) buildEdited(context);
    },
    scan: (context) => scan(context, declared),
    trap: (context, task, error, line) => error instanceof BasicError && trap(context, task, declared, error, line),
    variables: variableLister(declared),
    variableSetter: (name) => variableSetter(declared, name),
    compileSent(text, base) {
      const sent = new Compiler(undefined, declared, base, compiler);
      let axes: number[] = [];
      sent.emit(({ rack }) => {
        for (const index of axes) useAxis(rack, index);
      });
      compileLines(sent, readLines(text));
      const { code, uses } = sent.finish();
      axes = uses.axes;
      return code;
    },
  };
}

export const SOFTMC: Language = {
  dialect: 'softmc',
  title: 'Servotronix softMC',
  statementsPerTick: 100,
  commands: COMMANDS,
  compile: (source) => compile(source) as Program,
};
